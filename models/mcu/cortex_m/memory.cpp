#include "memory.hpp"

namespace lcdsim::mcu::cortex_m {

std::uint8_t* Memory::writable(Word address, Word size) {
  for (Region* region : {&ram, &more_ram}) {
    if (region->holds(address, size)) return &region->bytes[address - region->base];
  }
  return nullptr;
}

const std::uint8_t* Memory::readable(Word address, Word size) {
  if (const std::uint8_t* in_ram = writable(address, size)) return in_ram;
  const Word aliased = address < flash.base ? address + flash.base : address;
  return flash.holds(aliased, size) ? &flash.bytes[aliased - flash.base] : nullptr;
}

}  // namespace lcdsim::mcu::cortex_m
