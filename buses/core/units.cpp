#include "units.hpp"

#include <charconv>
#include <cmath>

#include "names.hpp"
#include "span.hpp"

namespace lcdsim {
namespace {

using Unit = Named<long double>;
constexpr Unit time_units[] = {{"ps", 1},   {"ns", 1e3}, {"us", 1e6},    {"µs", 1e6},   {"μs", 1e6},
                               {"ms", 1e9}, {"s", 1e12}, {"min", 60e12}, {"h", 3600e12}};
constexpr Unit frequency_units[] = {{"", 1}, {"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}};
constexpr Unit voltage_units[] = {{"", 1}, {"V", 1}, {"mV", 1e-3L}};
constexpr Unit temperature_units[] = {{"", 1}, {"C", 1}, {"°C", 1}};
constexpr Unit resistance_units[] = {{"", 1},    {"R", 1},      {"ohm", 1}, {"Ω", 1},
                                     {"k", 1e3}, {"kohm", 1e3}, {"kΩ", 1e3}};
constexpr Unit capacitance_units[] = {{"p", 1}, {"pF", 1}, {"n", 1e3}, {"nF", 1e3}};

constexpr Unit shown_times[] = {{"s", 1e12}, {"ms", 1e9}, {"us", 1e6}, {"ns", 1e3}};
constexpr Unit shown_frequencies[] = {{"GHz", 1e9}, {"MHz", 1e6}, {"kHz", 1e3}, {"Hz", 1}};
constexpr Unit shown_resistances[] = {{"kohm", 1e3}, {"ohm", 1}};

std::string with_unit(double value, Span<Unit> units, int digits) {
  const Unit* unit = units.begin();
  while (unit != &units.back() && std::abs(value) < unit->value) ++unit;
  return fmt::format("{:.{}g} {}", value / static_cast<double>(unit->value), digits, unit->name);
}

long double parse_quantity(std::string_view text, Span<Unit> units, std::string_view example) {
  const auto number = trimmed(text);
  const char* const end = number.data() + number.size();
  long double value = 0;
  const auto [rest, error] = std::from_chars(number.data(), end, value);
  if (error == std::errc() && std::isfinite(value)) {
    const auto suffix = trimmed({rest, static_cast<std::size_t>(end - rest)});
    for (const auto& unit : units) {
      if (same_name(unit.name, suffix)) return value * unit.value;
    }
    if (value == 0 && suffix.empty()) return 0;
  }
  throw InputError("{} is not {}", quote(text), example);
}

/// Schematics put one of `letters` in the place of the decimal point: 4k7, 3V3.
std::string with_point(std::string_view text, std::string_view letters) {
  constexpr std::string_view digits = "0123456789";
  std::string plain(trimmed(text));
  const std::size_t at = plain.find_first_not_of(digits);
  if (at == 0 || at != plain.find_last_not_of(digits) || at + 1 >= plain.size() ||
      at == plain.npos || letters.find(plain[at]) == letters.npos)
    return plain;
  return plain.substr(0, at) + "." + plain.substr(at + 1) + plain[at];
}

double within(long double value, double min, double max, std::string_view text,
              std::string_view range) {
  if (value < min || value > max) throw InputError("{} is outside {}", quote(text), range);
  return static_cast<double>(value);
}

}  // namespace

Time Frequency::period() const { return Time(std::llround(1e12 / hertz)); }

Time scaled(Time time, double factor) {
  return Time(std::llround(static_cast<double>(time.count()) * factor));
}

std::string to_string(Time interval) {
  return with_unit(static_cast<double>(interval.count()), shown_times, 4);
}

std::string to_string(Time interval, Time limit) {
  const auto with_digits = [](Time time, int digits) {
    return with_unit(static_cast<double>(time.count()), shown_times, digits);
  };
  int digits = 4;
  while (interval != limit && with_digits(interval, digits) == with_digits(limit, digits) &&
         digits < 17)
    ++digits;
  return with_digits(interval, digits);
}

std::string to_string_rounded_up(Time interval) {
  Time step = 1_ps;
  while (interval > 1000 * step) step *= 10;
  return to_string((interval + step - 1_ps) / step * step);
}

std::string timestamp(Time instant) { return fmt::format("{:.3f} ms", in_seconds(instant) * 1e3); }

std::string to_string(Frequency frequency) {
  return with_unit(frequency.hertz, shown_frequencies, 4);
}

std::string to_string(Voltage voltage) { return fmt::format("{:.3g} V", voltage.volts); }

std::string to_string(Temperature temperature) {
  return fmt::format("{:g} C", temperature.celsius);
}

std::string to_string(Resistance resistance) {
  return with_unit(resistance.ohms, shown_resistances, 4);
}

std::string to_string(Capacitance capacitance) {
  return fmt::format("{:g} pF", capacitance.picofarads);
}

Time parse_interval(std::string_view text) {
  const auto picoseconds = parse_quantity(text, time_units, "a time with its unit, such as 40ms");
  if (std::abs(picoseconds) > static_cast<long double>(longest_run.count())) {
    throw InputError("{} is longer than the longest run, 10 days", quote(text));
  }
  return Time(std::llround(picoseconds));
}

Time parse_time(std::string_view text) {
  const Time time = parse_interval(text);
  if (time < 0_ps) throw InputError("{} is negative; time only runs forwards", quote(text));
  return time;
}

Frequency parse_frequency(std::string_view text) {
  const auto hertz = parse_quantity(text, frequency_units, "a frequency, such as 24MHz");
  return {within(hertz, 1, 1e12, text, "1 Hz to 1000 GHz")};
}

Voltage parse_voltage(std::string_view text) {
  return {static_cast<double>(
      parse_quantity(with_point(text, "vV"), voltage_units, "a voltage, such as 3.3"))};
}

Temperature parse_temperature(std::string_view text) {
  const auto celsius = parse_quantity(text.substr(starts_with(text, "+") ? 1 : 0),
                                      temperature_units, "a temperature in Celsius, such as -20C");
  return {within(celsius, -100, 200, text, "-100 to 200 C")};
}

Resistance parse_resistance(std::string_view text) {
  const auto ohms =
      parse_quantity(with_point(text, "kK"), resistance_units, "a resistance, such as 4.7k");
  return {within(ohms, 100, 1e6, text, "100 ohm to 1000 kohm")};
}

Capacitance parse_capacitance(std::string_view text) {
  const auto picofarads = parse_quantity(text, capacitance_units, "a capacitance, such as 200pF");
  return {within(picofarads, 1, 1e5, text, "1 pF to 100 nF")};
}

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max) {
  const auto spelling = lower_case(trimmed(text));
  std::string_view digits = spelling;
  int base = 10;
  if (!digits.empty() && digits.back() == 'h') {
    base = 16;
    digits.remove_suffix(1);
  } else if (starts_with(digits, "0x") || starts_with(digits, "0b")) {
    base = digits[1] == 'x' ? 16 : 2;
    digits.remove_prefix(2);
  }
  std::int64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [rest, error] = std::from_chars(digits.data(), end, value, base);
  if (error == std::errc::invalid_argument || rest != end) {
    throw InputError("{} is not a whole number, such as 65 or 0x41", quote(text));
  }
  if (error != std::errc() || value < min || value > max) {
    throw InputError("{} is outside {} to {}", quote(text), min, max);
  }
  return value;
}

}  // namespace lcdsim
