#include "vcd_writer.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace lcdsim::report {
namespace {

/// Letters only, since some readers stumble over codes that start with # or $.
std::string code_of(std::size_t signal) {
  constexpr std::size_t letters = 26;
  const char letter = static_cast<char>('A' + signal % letters);
  if (signal < letters) return {letter};
  return signal < 2 * letters ? std::string{static_cast<char>(letter - 'A' + 'a')}
                              : letter + std::to_string(signal / letters);
}

InputError spool_error() {
  return InputError("the waveform's temporary file cannot be written: {}", std::strerror(errno));
}

/// Calls `visit` with the name, value and width of each signal of the scan but the segments.
template <class Visit>
void for_each_signal(const ScanState& state, DriveLines lines, Visit&& visit) {
  if (lines.commons == 0) {
    visit("scan_line", state.line, 10);
    visit("ram_x", state.ram_x, 9);
    return visit("ram_y", state.ram_y, 9);
  }
  visit("OSC", state.osc, 1);
  visit("CL1", state.cl1, 1);
  visit("M", state.m, 1);
  visit("COM", state.com, lines.commons);
}

}  // namespace

VcdWriter::VcdWriter(const std::string& path, std::optional<Window> scan)
    : file_(path), spool_(std::tmpfile(), std::fclose), scan_(scan) {
  if (!spool_) throw spool_error();
}

void VcdWriter::declare(const std::string& name, int bits) {
  for (int bit = bits - 1; bit >= 0; --bit) {
    declarations_ += fmt::format("$var wire 1 {} {}{} $end\n", code_of(values_.size() + bit), name,
                                 bits > 1 ? fmt::format("[{}]", bit) : "");
  }
  values_.append(bits, ' ');
}

void VcdWriter::follow(const Device& display) {
  set_device(display);
  pins_ = display.port().pins.list();
  for (const Pin pin : pins_) declare(to_string(pin), 1);
  declarations_ += "$scope module state $end\n";
  for (const Field& field : display.fields()) declare(field.name, field.bits);
  declarations_ += "$upscope $end\n";
  follow_fields();
  if (!scan_) return;

  first_scan_signal_ = values_.size();
  declarations_ += "$scope module scan $end\n";
  for_each_signal(
      {}, display.drive_lines(),
      [&](const char* name, std::uint32_t /*value*/, int bits) { declare(name, bits); });
  declare("SEG", display.drive_lines().segments);
  declarations_ += "$upscope $end\n";
  follow_scan(*scan_, true);
}

void VcdWriter::put(Time at, std::size_t signal, char value) {
  if (std::exchange(values_[signal], value) == value) return;
  while (signal < pins_.size() && at % timescale_ != 0_ps) timescale_ /= 10;
  const Change change{at.count(), static_cast<std::uint32_t>(signal), value};
  if (std::fwrite(&change, sizeof change, 1, spool_.get()) != 1) throw spool_error();
}

std::size_t VcdWriter::put(Time at, std::size_t first_signal, std::uint32_t value, int bits) {
  for (int bit = 0; bit < bits; ++bit) put(at, first_signal + bit, "01"[value >> bit & 1]);
  return first_signal + bits;
}

void VcdWriter::on_wires(Time at, const Levels& levels) {
  const Levels shown = levels | Levels{{}, {}, device().port().pulled_up & (Pin::SCL | Pin::SDA)};
  for (std::size_t index = 0; index < pins_.size(); ++index)
    put(at, index, to_char(shown[pins_[index]]));
  Tracer::on_wires(at, levels);
}

void VcdWriter::on_fields(Time at, const std::vector<Field>& fields) {
  std::size_t signal = pins_.size();
  fields_.resize(fields.size());
  for (std::size_t index = 0; index < fields.size(); signal += fields[index++].bits) {
    const Field& field = fields[index];
    if (std::exchange(fields_[index], field.value) != field.value)
      put(at, signal, field.value, field.bits);
  }
}

void VcdWriter::on_scan(Time at, const ScanState& state, const Segments& segments) {
  std::size_t signal = first_scan_signal_;
  for_each_signal(state, device().drive_lines(),
                  [&](const char* /*name*/, std::uint32_t value, int bits) {
                    signal = put(at, signal, value, bits);
                  });
  if (std::exchange(segments_, segments) == segments) return;
  for (std::size_t bit = 0; signal + bit < values_.size(); ++bit)
    put(at, signal + bit, segments[bit] ? '1' : '0');
}

void VcdWriter::on_scan_end(Time at) {
  for (std::size_t signal = first_scan_signal_; signal < values_.size(); ++signal)
    put(at, signal, 'x');
}

std::string VcdWriter::header() const {
  const Setup& setup = device().setup();
  std::string text = fmt::format("$version lcdsim $end\n$comment {} --powered-for {}ps $end\n",
                                 setup.display().name, setup.powered_for.count());
  if (device().resolution() > 0_ps) {
    text += fmt::format("$comment {} --sample-rate {}Hz $end\n", setup.display().name,
                        1 / in_seconds(device().resolution()));
  }
  return text +
         fmt::format(
             "$timescale {} $end\n$scope module lcd $end\n{}$upscope $end\n$enddefinitions $end\n",
             timescale_ == 1_ns ? "1 ns" : fmt::format("{} ps", timescale_.count()), declarations_);
}

void VcdWriter::commit() {
  sample();
  if (std::fflush(spool_.get()) != 0) throw spool_error();
  std::rewind(spool_.get());

  std::string text = header();
  std::int64_t tick = -1;
  for (Change change{}; std::fread(&change, sizeof change, 1, spool_.get()) == 1;) {
    if (change.at / timescale_.count() > tick)
      text += fmt::format("#{}\n", tick = change.at / timescale_.count());
    text += change.value + code_of(change.signal) + '\n';
    if (text.size() < 65536) continue;
    file_.write(text);
    text.clear();
  }
  file_.write(text + fmt::format("#{}\n", std::max(tick + 1, device().now() / timescale_)));
  file_.commit();
}

}  // namespace lcdsim::report
