#include "linux.hpp"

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

void set_call_cost(Request& request, const OptionValue& value) {
  request.call_cost = parse_time(value.text);
  if (request.call_cost < 1_ns || request.call_cost > 1_s)
    throw InputError("a call takes from 1 ns to 1 s");
}

void set_i2c_clock(Request& request, const OptionValue& value) {
  request.i2c_clock = parse_frequency(value.text);
  if (request.i2c_clock.hertz < 100 || request.i2c_clock.hertz > 5e6)
    throw InputError("an I2C clock is from 100 Hz to 5 MHz");
}

}  // namespace

OptionTable<Request> options() {
  using O = OptionSpec;
  static constexpr OptionRow<Request> table[] = {
      {{"pin", O::Map, "PIN=LINE", "connect a display pin to a GPIO line, or tie it to 0 or 1",
        O::Anywhere, "pins"},
       store_in<&Request::pins>},
      {{"for", O::Text, "TIME", "end the program at this simulated time"},
       store_in<&Request::duration>},
      {{"call-cost", O::Text, "TIME",
        "the time of a system call (default: an estimate of 5us to 20us)"},
       set_call_cost},
      {{"i2c-clock", O::Text, "RATE", "the I2C clock (default: 100kHz)"}, set_i2c_clock},
      {{"spi-buffer", O::Text, "SIZE", "spidev's bufsiz in bytes (default: 4096)"},
       [](auto& r, auto& v) { r.spi_buffer = parse_integer(v.text, 1, longest_write - 1); }},
      {{"date", O::Text, "DATE", "such as 2030-12-31T23:59:50 (default: now)"},
       [](auto& r, auto& v) { r.date = parse_date(v.text); }},
      {{"input", O::Map, "LINE=VALUE", "0 or 1 on a line"}, store_in<&Request::levels>},
      {{"button", O::Map, "NAME=LINE", "a button that pulls a line low, or with LINE:1 high"},
       store_in<&Request::buttons>},
      {{"i2c-device", O::Map, "ADDRESS[=BYTES]",
        "a chip of 256 registers on I2C, as in 0x68=0x30,0x59"},
       store_in<&Request::i2c_devices>}};
  return table;
}

}  // namespace lcdsim::linux
