#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lcdsim::firmware {

/// A byte address in flash.
using Address = std::uint32_t;

struct Function {
  std::string name;
  Address start, end;
};

/// What an ELF or Intel HEX file holds.
struct Program {
  std::string name;
  std::vector<std::uint8_t> flash, eeprom;
  Address entry = 0;                ///< the lowest address with code
  std::string mcu;                  ///< that it was built for, if the file says
  std::vector<Function> functions;  ///< by address
  std::string elf;                  ///< the file itself, for its DWARF

  std::uint16_t word_at(Address address) const {
    return address + 1 < flash.size() ? flash[address] | flash[address + 1] << 8 : 0xFFFF;
  }
  const Function* function_at(Address address) const;
};

/// These throw InputError.
Program load_program(const std::string& path);
Program parse_program(const std::string& name, std::string bytes);

}  // namespace lcdsim::firmware
