#include "writers.hpp"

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

}  // namespace

void LogWriter::on_traffic(Time at, const std::string& description) {
  file_.write(fmt::format("{:14.6f} ms  {}\n", in_seconds(at) * 1e3, description));
}

void LogWriter::on_finding(const Finding& finding) {
  if (finding.undecided) return;
  on_traffic(finding.at, fmt::format("{} [{}]: {}", to_string(finding.severity), finding.rule,
                                     finding.message));
}

VcdWriter::VcdWriter(const std::string& path) : file_(path), spool_(std::tmpfile(), std::fclose) {
  if (!spool_) throw spool_error();
}

void VcdWriter::follow(const Device& device) {
  device_ = &device;
  pins_ = device.port().pins.list();
  fields_ = device.fields();
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    if (fields_[index].is_busy_flag) busy_flag_ = pins_.size() + index;
  }
  values_.assign(pins_.size() + fields_.size(), ~0U);
}

void VcdWriter::put(Time at, std::size_t signal, std::uint32_t value) {
  if (std::exchange(values_[signal], value) == value) return;
  while (signal < pins_.size() && at % timescale_ != 0_ps) timescale_ /= 10;
  const Change change{at.count(), static_cast<std::uint32_t>(signal), value};
  if (std::fwrite(&change, sizeof change, 1, spool_.get()) != 1) throw spool_error();
}

void VcdWriter::put_state(Time at) {
  const auto fields = device_->fields();
  for (std::size_t index = 0; index < fields.size(); ++index)
    put(at, pins_.size() + index, fields[index].value);
  busy_until_ = device_->busy_until() > at ? device_->busy_until() : forever;
}

void VcdWriter::clear_busy_flag(Time by) {
  if (busy_flag_ && busy_until_ <= by) put(std::exchange(busy_until_, forever), *busy_flag_, 0);
}

void VcdWriter::on_wires(Time at, const Levels& levels) {
  clear_busy_flag(at);
  const Levels shown = levels | Levels{{}, {}, device_->port().pulled_up & (Pin::SCL | Pin::SDA)};
  for (std::size_t index = 0; index < pins_.size(); ++index)
    put(at, index, to_char(shown[pins_[index]]));
  // Half a byte changes the state too, though it makes no line of traffic.
  const bool strobed = device_->passive_pins().empty() || device_->busy_until() > at;
  if (std::exchange(state_may_differ_, false) || strobed) put_state(at);
}

std::string VcdWriter::header(Time timescale) const {
  const Setup& setup = device_->setup();
  std::string text = fmt::format("$version lcdsim $end\n$comment {} --powered-for {}ps $end\n",
                                 setup.display().name, setup.powered_for.count());
  if (device_->resolution() > 0_ps) {
    text += fmt::format("$comment {} --sample-rate {}Hz $end\n", setup.display().name,
                        1 / in_seconds(device_->resolution()));
  }
  text += fmt::format("$timescale {} $end\n$scope module lcd $end\n",
                      timescale == 1_ns ? "1 ns" : fmt::format("{} ps", timescale.count()));
  for (std::size_t index = 0; index < pins_.size(); ++index) {
    text += fmt::format("$var wire 1 {} {} $end\n", code_of(index), to_string(pins_[index]));
  }
  text += "$scope module state $end\n";
  std::size_t signal = pins_.size();
  for (const Field& field : fields_) {
    // A bit at a time, as sigrok reads no vectors; GTKWave joins them again.
    for (int bit = field.bits - 1; bit >= 0; --bit) {
      text += fmt::format("$var wire 1 {} {}{} $end\n", code_of(signal + bit), field.name,
                          field.bits > 1 ? fmt::format("[{}]", bit) : "");
    }
    signal += field.bits;
  }
  return text + "$upscope $end\n$upscope $end\n$enddefinitions $end\n";
}

void VcdWriter::commit() {
  const Time end = device_->now();
  clear_busy_flag(end);
  put_state(end);
  if (std::fflush(spool_.get()) != 0) throw spool_error();
  std::rewind(spool_.get());

  std::vector<std::size_t> first_bits = {pins_.size()};
  for (const Field& field : fields_) first_bits.push_back(first_bits.back() + field.bits);
  std::vector<std::optional<std::uint32_t>> written(fields_.size());
  std::string text = header(timescale_);
  std::int64_t tick = -1;
  for (Change change{}; std::fread(&change, sizeof change, 1, spool_.get()) == 1;) {
    if (change.at / timescale_.count() > tick)
      text += fmt::format("#{}\n", tick = change.at / timescale_.count());
    if (change.signal < pins_.size()) {
      text += static_cast<char>(change.value) + code_of(change.signal) + '\n';
    } else {
      const std::size_t index = change.signal - pins_.size();
      const std::uint32_t moved = written[index] ? *written[index] ^ change.value : ~0U;
      written[index] = change.value;
      for (int bit = 0; bit < fields_[index].bits; ++bit) {
        if ((moved >> bit & 1) != 0)
          text += "01"[change.value >> bit & 1] + code_of(first_bits[index] + bit) + '\n';
      }
    }
    if (text.size() < 65536) continue;
    file_.write(text);
    text.clear();
  }
  file_.write(text + fmt::format("#{}\n", std::max(tick + 1, end / timescale_)));
  file_.commit();
}

}  // namespace lcdsim::report
