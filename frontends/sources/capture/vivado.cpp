#include <algorithm>
#include <charconv>

#include <lcdsim/frontends/core/files/stop.hpp>
#include <lcdsim/frontends/core/files/text.hpp>

#include "csv_lines.hpp"
#include "formats.hpp"

namespace lcdsim::capture {
namespace {

/// The sample's number in the buffer and in its window, and the trigger's mark.
constexpr std::size_t first_probe = 3;
constexpr int widest_probe = 64;
constexpr Named<int> radices[] = {
    {"BINARY", 2}, {"OCTAL", 8}, {"UNSIGNED", 10}, {"SIGNED", 10}, {"HEX", 16}};

/// The table of Vivado's integrated logic analyser: a row for each clock, and a column for each
/// probe, which may be a vector.
class VivadoReader final : public Reader {
 public:
  VivadoReader(Input input, const Hints& hints);
  void read(const std::vector<PinSet>& routes, EdgeSink& sink) override;

 private:
  struct Probe {
    std::string heading;
    std::size_t first_channel;
    int width;
    int radix = 16;  ///< zero for one of text
  };

  void declare(const std::string& heading);
  bool next_row();
  std::optional<std::uint64_t> value_in(std::size_t column, int radix) const;

  Input input_;
  SampleClock clock_;
  Cells cells_;
  std::vector<Probe> probes_;
};

bool VivadoReader::next_row() {
  for (auto line = input_.line(); line; line = input_.line()) {
    split_cells(*line, ',', cells_);
    if (!cells_.empty()) return true;
  }
  return false;
}

/// "top/lcd/data[7:0]"
void VivadoReader::declare(const std::string& heading) {
  const std::size_t slash = heading.rfind('/') + 1;
  std::string scope = heading.substr(0, std::max<std::size_t>(slash, 1) - 1);
  std::replace(scope.begin(), scope.end(), '/', '.');
  const Vector vector = Vector::parse(heading.substr(slash), 1);
  probes_.push_back({heading, channels.size(),
                     vector.width() <= widest_probe ? static_cast<int>(vector.width()) : 0});
  for (int bit = 0; bit < probes_.back().width; ++bit)
    channels.push_back({vector.name_of(bit), scope, channels.size()});
  if (channels.size() > max_channels)
    throw InputError("{}: has more than {} channels", name, max_channels);
}

VivadoReader::VivadoReader(Input input, const Hints& hints) : input_(std::move(input)) {
  name = input_.name();
  if (!hints.sample_rate) {
    throw InputError(
        "{}: is from a Vivado ILA, which does not state its clock; give that with --sample-rate",
        name);
  }
  clock_ = {name, *hints.sample_rate};
  resolution = resolution_of(clock_.rate);
  next_row();
  for (std::size_t column = first_probe; column < cells_.size(); ++column)
    declare(as_utf8(cells_[column]));
}

std::optional<std::uint64_t> VivadoReader::value_in(std::size_t column, int radix) const {
  if (column >= cells_.size() || radix == 0) return std::nullopt;
  const bool is_negative = starts_with(cells_[column], "-");
  const std::string_view digits = cells_[column].substr(is_negative ? 1 : 0);
  std::uint64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [rest, problem] = std::from_chars(digits.data(), end, value, radix);
  if (problem != std::errc() || rest != end) return std::nullopt;
  return is_negative ? ~value + 1 : value;
}

void VivadoReader::read(const std::vector<PinSet>& routes, EdgeSink& sink) {
  std::vector<std::uint64_t> last(probes_.size());
  Levels levels;
  std::uint64_t sample = 0;
  for (; !stop_requested() && next_row(); ++sample) {
    if (sample == 0 && starts_with(cells_[0], "Radix")) {
      for (std::size_t index = 0; index < probes_.size(); ++index) {
        const auto radix = std::find_if(std::begin(radices), std::end(radices), [&](auto& each) {
          return first_probe + index < cells_.size() && each.name == cells_[first_probe + index];
        });
        probes_[index].radix = radix != std::end(radices) ? radix->value : 0;
      }
      if (!next_row()) break;
    }
    if (sample > 0 && value_in(1, 10) == 0) {
      warnings.push_back(fmt::format(
          "{}:{}: another window begins, at an unknown time; only the first was replayed", name,
          input_.line_number()));
      break;
    }
    for (std::size_t index = 0; index < probes_.size(); ++index) {
      const auto& [heading, first_channel, width, radix] = probes_[index];
      const auto value = value_in(first_probe + index, radix);
      for (int bit = 0; bit < width && (sample == 0 || value != last[index]); ++bit) {
        const PinSet pins = routes[first_channel + bit];
        if (!value && pins.empty()) continue;
        if (!value)
          throw input_.error(input_.line_number(), "{} is not a number in its radix", heading);
        const bool is_high = (*value >> bit & 1) != 0;
        if (sample > 0 && is_high != (last[index] >> bit & 1))
          channels[first_channel + bit].toggles = true;
        levels = levels.with(pins, Levels::all(pins, is_high ? Level::High : Level::Low));
      }
      last[index] = value.value_or(0);
    }
    sink.put(clock_.time_of(sample), levels);
  }
  if (sample == 0 && !stop_requested()) throw InputError("{}: has no samples", name);
  if (input_.cut_off()) warn_of_cut(clock_.time_of(sample));
}

}  // namespace

std::unique_ptr<Reader> open_vivado(Input input, const Hints& hints) {
  return std::make_unique<VivadoReader>(std::move(input), hints);
}

}  // namespace lcdsim::capture
