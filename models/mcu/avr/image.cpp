#include "image.hpp"

#include <algorithm>

#include <lcdsim/buses/core/error.hpp>

namespace lcdsim::mcu::avr {
namespace {

constexpr Address largest_flash = 1 << 20;
// Where avr-ld puts the other memories.
constexpr Address ram_base = 0x800000, eeprom_base = 0x810000, fuse_base = 0x820000;

}  // namespace

Image::Image(const Program& program) : name(program.name) {
  for (const auto& [start, bytes] : program.segments) {
    const bool is_eeprom = start >= eeprom_base && start < fuse_base;
    if (start >= ram_base && !is_eeprom) continue;
    auto& memory = is_eeprom ? eeprom : flash;
    const Address address = is_eeprom ? start - eeprom_base : start;
    if (address + bytes.size() > largest_flash)
      throw InputError("{}: has data at {:#x}, past any AVR's memory", name, address);
    if (!is_eeprom && (memory.empty() || address < entry)) entry = address;
    memory.resize(std::max(memory.size(), address + bytes.size()), 0xFF);
    std::copy(bytes.begin(), bytes.end(), memory.begin() + address);
  }
  if (flash.empty()) throw InputError("{}: holds no code", name);
}

}  // namespace lcdsim::mcu::avr
