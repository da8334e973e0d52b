#include "pins.hpp"

#include "lookup.hpp"
#include "names.hpp"

namespace lcdsim {

std::vector<Pin> PinSet::list() const {
  std::vector<Pin> pins;
  for (int index = 0; index < pin_count; ++index) {
    if (has(static_cast<Pin>(index))) pins.push_back(static_cast<Pin>(index));
  }
  return pins;
}

std::string to_string(Pin pin) {
  if (db0_17.pins().has(pin)) return fmt::format("DB{}", static_cast<int>(pin));
  return lookup<const char*>(
      pin,
      {{Pin::VSYNC, "VSYNC"}, {Pin::HSYNC, "HSYNC"}, {Pin::DE, "DE"},   {Pin::DOTCLK, "DOTCLK"},
       {Pin::RS, "RS"},       {Pin::A0, "A0"},       {Pin::DC, "DC"},   {Pin::RW, "RW"},
       {Pin::E, "E"},         {Pin::E1, "E1"},       {Pin::E2, "E2"},   {Pin::WR, "WR"},
       {Pin::RD, "RD"},       {Pin::CS, "CS"},       {Pin::CS1, "CS1"}, {Pin::CS2, "CS2"},
       {Pin::SCL, "SCL"},     {Pin::SDA, "SDA"},     {Pin::SDO, "SDO"}, {Pin::RESET, "RESET"},
       {Pin::TE, "TE"},       {Pin::CL, "CL"},       {Pin::FR, "FR"},   {Pin::VDD, "VDD"},
       {Pin::BL, "BL"}});
}

char to_char(Level level) {
  return lookup<char>(
      level,
      {{Level::Low, '0'}, {Level::High, '1'}, {Level::Floating, 'z'}, {Level::Unknown, 'x'}});
}

std::string to_string(PinSet pins) {
  Names names;
  for (const Pin pin : (pins - db0_17.pins()).list()) names.push_back(to_string(pin));
  const auto data = db0_17.gather(pins);
  for (int first = 0; first < db0_17.width; ++first) {
    if ((data >> first & 1) == 0) continue;
    int last = first;
    while ((data >> (last + 1) & 1) != 0) ++last;
    names.push_back(last > first ? fmt::format("DB{}..DB{}", first, last)
                                 : fmt::format("DB{}", first));
    first = last;
  }
  return joined(names, " ");
}

std::string to_string(PinSet pins, std::string_view conjunction) {
  return listed(split(to_string(pins), ' '), conjunction);
}

}  // namespace lcdsim
