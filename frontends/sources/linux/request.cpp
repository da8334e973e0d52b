#include "exec.hpp"

namespace lcdsim::linux {
namespace {

std::time_t parse_date(const std::string& text) {
  std::tm parts{};
  parts.tm_isdst = -1;
  for (const char* format : {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d"}) {
    std::tm read = parts;
    const char* const end = strptime(text.c_str(), format, &read);
    if (end == nullptr || *end != '\0' || read.tm_year < 80 || read.tm_year >= 200) continue;
    // It moves 31 February, or an hour that summer time skips, to a time that exists.
    const std::tm given = read;
    const std::time_t date = std::mktime(&read);
    if (read.tm_mday != given.tm_mday || read.tm_hour != given.tm_hour ||
        read.tm_sec != given.tm_sec)
      throw InputError("{} is not in the calendar", quote(text));
    return date;
  }
  throw InputError("{} is not a date from 1980 to 2099, such as 2030-12-31T23:59:50", quote(text));
}

}  // namespace

void Request::set(std::string_view name, const std::string& value) {
  if (name == "call-cost") call_cost = parse_time(value);
  if (name == "i2c-clock") i2c_clock = parse_frequency(value);
  if (name == "spi-buffer") spi_buffer = parse_integer(value, 1, longest_write - 1);
  if (name == "date") date = parse_date(value);
  if (call_cost && (*call_cost < 1_ns || *call_cost > 1_s))
    throw InputError("a call takes from 1 ns to 1 s");
  if (i2c_clock.hertz < 100 || i2c_clock.hertz > 5e6)
    throw InputError("an I2C clock is from 100 Hz to 5 MHz");
}

}  // namespace lcdsim::linux
