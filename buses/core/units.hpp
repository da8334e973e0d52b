#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace lcdsim {

/// An instant or an interval, in whole picoseconds.
using Time = std::chrono::duration<std::int64_t, std::pico>;

/// The longest run. Far below the range of Time, so that sums of a few times cannot overflow.
constexpr Time longest_run = std::chrono::hours(24 * 10);
/// The time of something that has not happened; earlier than any other.
constexpr Time never = -4 * longest_run;
/// The time of something that is not going to happen; later than any other.
constexpr Time forever = 4 * longest_run;

struct Frequency {
  double hertz = 0;
  Time period() const;
};

struct Voltage {
  double volts = 0;
};

struct Temperature {
  double celsius = 0;
};

struct Resistance {
  double ohms = 0;
};

struct Capacitance {
  double picofarads = 0;
};

inline namespace literals {
constexpr Time operator""_ps(unsigned long long n) { return Time(static_cast<std::int64_t>(n)); }
constexpr Time operator""_ns(unsigned long long n) { return 1000 * operator""_ps(n); }
constexpr Time operator""_us(unsigned long long n) { return 1000 * operator""_ns(n); }
constexpr Time operator""_ms(unsigned long long n) { return 1000 * operator""_us(n); }
constexpr Time operator""_s(unsigned long long n) { return 1000 * operator""_ms(n); }
constexpr Frequency operator""_kHz(unsigned long long n) { return {static_cast<double>(n) * 1e3}; }
constexpr Frequency operator""_kHz(long double n) { return {static_cast<double>(n * 1e3L)}; }
constexpr Frequency operator""_MHz(unsigned long long n) { return {static_cast<double>(n) * 1e6}; }
constexpr Voltage operator""_V(long double n) { return {static_cast<double>(n)}; }
constexpr Temperature operator""_C(unsigned long long n) { return {static_cast<double>(n)}; }
}  // namespace literals

constexpr Voltage operator-(Voltage above_ground) { return {-above_ground.volts}; }
constexpr Temperature operator-(Temperature above_zero) { return {-above_zero.celsius}; }

constexpr double in_seconds(Time time) { return std::chrono::duration<double>(time).count(); }
constexpr double in_ns(Time time) { return static_cast<double>(time.count()) / 1e3; }
Time scaled(Time time, double factor);

/// An interval in its natural unit, with up to four digits: "139 ns", "65.03 ms".
std::string to_string(Time interval);
/// The same, with as many more digits as tell it from `limit`.
std::string to_string(Time interval, Time limit);
/// An interval rounded up to three digits, so that waiting this long is enough.
std::string to_string_rounded_up(Time interval);
/// A point in a run: "42.310 ms".
std::string timestamp(Time instant);
std::string to_string(Frequency frequency);
std::string to_string(Voltage voltage);
std::string to_string(Temperature temperature);
std::string to_string(Resistance resistance);
std::string to_string(Capacitance capacitance);

// These throw InputError.
Time parse_interval(std::string_view text);  ///< "40ms", "1.5 us", "-1ns"
Time parse_time(std::string_view text);      ///< the same, but not negative
Frequency parse_frequency(std::string_view text);
Voltage parse_voltage(std::string_view text);
Temperature parse_temperature(std::string_view text);
Resistance parse_resistance(std::string_view text);  ///< "4700", "4.7k" or "4k7"
Capacitance parse_capacitance(std::string_view text);
/// Decimal, 0x41, 41h or 0b101.
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);

}  // namespace lcdsim
