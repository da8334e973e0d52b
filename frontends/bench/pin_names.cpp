#include "pin_names.hpp"

#include <cctype>

namespace lcdsim {
namespace {

/// Where two pins share a name, a port has only one of them.
constexpr struct {
  PinSet pins;
  std::string_view names;
} synonyms[] = {
    {Pin::RS | Pin::A0 | Pin::DC, "rs,dc,a0,ao,cd,dcx,di"},
    {Pin::RW, "rw,rnw"},
    {Pin::E, "en,ena,enable"},
    {Pin::E1, "en1,enable1"},
    {Pin::E2, "en2,enable2"},
    {Pin::WR, "wrx,we,sda2"},
    {Pin::RD, "rdx,oe"},
    {Pin::CS, "csb,csx,ss,ssel,nss,ce,lat,latch,rclk,stcp"},
    {Pin::SCL, "sck,sclk,clk,clock,srclk,shcp"},
    {Pin::SDA, "mosi,si,sid,sdi,din,copi,sda1,dat,ser,ds"},
    {Pin::SDO, "miso,so,dout,cipo"},
    {Pin::RESET, "rst,res,resx,xreset,rstb"},
    {Pin::VSYNC, "vs"},
    {Pin::HSYNC, "hs"},
    {Pin::DE, "enable,den"},
    {Pin::DOTCLK, "pclk,dclk"},
};

std::string bare(std::string_view name) {
  std::string letters;
  for (const char c : lower_case(name)) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) letters += c;
  }
  for (const std::string_view prefix : {"lcd", "tft", "spi", "i2c"}) {
    if (starts_with(letters, prefix)) letters.erase(0, prefix.size());
  }
  return letters;
}

std::optional<Pin> exactly(const std::string& name, const Port& port) {
  for (const Pin pin : port.pins.list()) {
    const std::string own = lower_case(to_string(pin));
    if (name == own) return pin;
    if (db0_17.pins().has(pin) && (name == "d" + own.substr(2) || name == "data" + own.substr(2)))
      return pin;
  }
  for (const auto& [pins, names] : synonyms) {
    if (!pins.any_of(port.pins)) continue;
    for (const auto& synonym : split(names, ',')) {
      if (name == synonym) return (pins & port.pins).list().front();
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Pin> pin_meant_by(std::string_view name, const Port& port) {
  const std::string letters = bare(name);
  if (const auto pin = exactly(letters, port); pin || letters.size() < 3) return pin;
  // nCS and CS_N only say that the pin is active low.
  const auto pin = letters.front() == 'n'  ? exactly(letters.substr(1), port)
                   : letters.back() == 'n' ? exactly(letters.substr(0, letters.size() - 1), port)
                                           : std::nullopt;
  constexpr PinSet active_low = Pin::CS | Pin::CS1 | Pin::CS2 | Pin::WR | Pin::RD | Pin::RESET;
  return pin && active_low.has(*pin) ? pin : std::nullopt;
}

Pin find_pin(std::string_view name, const Port& port) {
  if (const auto pin = pin_meant_by(name, port)) return *pin;
  throw InputError("the {} bus has no pin {}; it has {}", to_string(port.bus), quote(name),
                   to_string(port.pins));
}

Assignment Assignment::parse(std::string_view text, std::string_view usage) {
  const auto equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0 || equals + 1 == text.size()) {
    throw InputError("{}; got {}", usage, quote(text));
  }
  return {std::string(trimmed(text.substr(0, equals))),
          std::string(trimmed(text.substr(equals + 1)))};
}

std::optional<Level> Assignment::tie() const {
  if (source == "0" || same_name(source, "low")) return Level::Low;
  if (source == "1" || same_name(source, "high")) return Level::High;
  return std::nullopt;
}

}  // namespace lcdsim
