#include "times.hpp"

#include <algorithm>
#include <charconv>
#include <ctime>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::capture {
namespace {

constexpr Named<long double> time_units[] = {
    {"s", 1e12L}, {"sec", 1e12L},         {"second", 1e12L}, {"seconds", 1e12L},
    {"ms", 1e9L}, {"milliseconds", 1e9L}, {"us", 1e6L},      {"µs", 1e6L},
    {"μs", 1e6L}, {"microseconds", 1e6L}, {"ns", 1e3L},      {"nanoseconds", 1e3L},
    {"ps", 1},    {"picoseconds", 1}};

std::optional<long double> unit_named(std::string_view name) {
  for (const auto& unit : time_units) {
    if (same_name(unit.name, name)) return unit.value;
  }
  return std::nullopt;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<Stamp> parse_number(std::string_view text, long double unit) {
  std::size_t at = 0;
  const bool negative = starts_with(text, "-") || starts_with(text, "−");
  if (negative || starts_with(text, "+")) at = text[0] < 0 ? std::string_view("−").size() : 1;
  long double digits = 0;
  int count = 0, significant = 0, exponent = 0;
  bool has_fraction = false;
  for (; at < text.size() && count < 40; ++at) {
    if (is_digit(text[at])) {
      digits = digits * 10 + (text[at] - '0');
      ++count;
      significant += digits > 0 ? 1 : 0;
      exponent -= has_fraction ? 1 : 0;
    } else if ((text[at] != '.' && text[at] != ',') || std::exchange(has_fraction, true)) {
      break;
    }
  }
  if (count == 0) return std::nullopt;
  if (at + 1 < text.size() && (text[at] == 'e' || text[at] == 'E')) {
    int power = 0;
    const auto result = std::from_chars(&text[at + (text[at + 1] == '+' ? 2 : 1) - 1] + 1,
                                        text.data() + text.size(), power);
    if (result.ec != std::errc() || power < -99 || power > 99) return std::nullopt;
    exponent += power;
    has_fraction = true;
    at = result.ptr - text.data();
  }
  const auto suffix = trimmed(text.substr(at));
  const auto own_unit = suffix.empty() ? unit : unit_named(suffix);
  if (!own_unit) return std::nullopt;
  long double last_digit = *own_unit;
  for (; exponent < 0; ++exponent) last_digit /= 10;
  for (; exponent > 0; --exponent) last_digit *= 10;
  return Stamp{0, (negative ? -digits : digits) * last_digit, last_digit,
               has_fraction || !suffix.empty(), significant};
}

/// 2026-01-30T14:05:59.980000000+00:00
std::optional<Stamp> parse_iso(std::string_view text) {
  constexpr std::size_t seconds_at = 17;
  std::tm calendar{};
  const std::string start(text.substr(0, seconds_at));
  const char* const rest =
      strptime(start.c_str(), start[10] == 'T' ? "%Y-%m-%dT%H:%M:" : "%Y-%m-%d %H:%M:", &calendar);
  const auto zone_at = std::min(text.find_first_of("Z+-", seconds_at), text.size());
  auto stamp = parse_number(text.substr(seconds_at, zone_at - seconds_at), 1e12L);
  if (rest == nullptr || *rest != '\0' || !stamp) return std::nullopt;
  stamp->seconds = timegm(&calendar);
  stamp->has_fraction = true;
  if (zone_at == text.size()) return stamp;
  const std::string zone(text.substr(zone_at));
  const char* const after_zone = strptime(zone.c_str(), "%z", &calendar);
  if (after_zone == nullptr || *after_zone != '\0') return std::nullopt;
  stamp->seconds -= calendar.tm_gmtoff;
  return stamp;
}

}  // namespace

std::optional<Stamp> parse_stamp(std::string_view text, long double unit) {
  const bool is_date = text.size() > 18 && text[4] == '-' && text[7] == '-';
  return is_date ? parse_iso(text) : parse_number(text, unit);
}

std::optional<double> parse_decimal(std::string_view text) {
  const auto number = text.empty() || text.back() > '9' ? std::nullopt : parse_number(text, 1);
  return number ? std::optional(static_cast<double>(number->rest)) : std::nullopt;
}

std::optional<long double> unit_in_heading(std::string_view heading) {
  heading = heading.substr(0, heading.find_last_not_of(")] ") + 1);
  return unit_named(heading.substr(heading.find_last_of("([ _/") + 1));
}

}  // namespace lcdsim::capture
