#include "scope_tables.hpp"

#include <algorithm>

#include "times.hpp"

namespace lcdsim::capture {
namespace {

std::optional<Frequency> rate_for(std::string_view seconds) {
  const auto step = parse_stamp(trimmed(seconds), 1e12L);
  if (!step || step->rest < 1 || step->rest > 1e12L) return std::nullopt;
  return Frequency{static_cast<double>(1e12L / step->rest)};
}

}  // namespace

std::optional<double> volts_in(std::string_view unit) {
  constexpr Named<double> units[] = {{"V", 1}, {"Volt", 1}, {"Volts", 1}, {"mV", 1e-3}};
  unit.remove_prefix(std::min(unit.find_first_not_of("(["), unit.size()));
  for (const auto& [name, volts] : units) {
    if (same_name(name, unit.substr(0, unit.find_first_of(")]")))) return volts;
  }
  return std::nullopt;
}

std::optional<double> take_volts_off(std::string& heading) {
  std::size_t name_end = heading.find_last_of("([");
  std::size_t unit_at = name_end;
  if (const auto in = heading.rfind(" in "); in != std::string::npos) {
    name_end = in;
    unit_at = in + 4;
  } else if (heading.size() == 4 && starts_with(heading, "CH")) {
    name_end = unit_at = 3;
  }
  const auto volts =
      unit_at != std::string::npos ? volts_in(heading.substr(unit_at)) : std::nullopt;
  if (volts && name_end > 0) heading = std::string(trimmed(heading.substr(0, name_end)));
  return volts;
}

std::optional<Frequency> rate_in_setting(std::string_view line) {
  constexpr std::string_view key = "Sample Interval,";
  if (!starts_with(line, key)) return std::nullopt;
  line.remove_prefix(key.size());
  return rate_for(line.substr(0, line.find(',')));
}

bool is_over_range(std::string_view cell) {
  cell.remove_prefix(std::min(cell.find_first_not_of("+-"), cell.size()));
  constexpr std::string_view spellings[] = {"∞", "inf", "Infinity", "9.9E+37"};
  return std::any_of(std::begin(spellings), std::end(spellings),
                     [&](std::string_view each) { return same_name(each, cell); });
}

std::optional<Frequency> take_rate_off(Names& headings, const Cells& units) {
  if (headings.size() < 3) return std::nullopt;
  const std::string& last = headings.back();
  std::optional<Frequency> rate;
  if (same_name(last, "Increment") && units.size() == headings.size()) {
    rate = rate_for(units.back());
    if (rate) headings.front() = "Sample";
  } else if (starts_with(last, "tInc")) {
    rate = rate_for(last.substr(last.find('=') + 1));
  }
  if (rate) headings.resize(headings.size() - 2);
  return rate;
}

}  // namespace lcdsim::capture
