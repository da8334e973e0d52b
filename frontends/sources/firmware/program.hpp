#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lcdsim::firmware {

/// A byte address.
using Address = std::uint32_t;

struct Function {
  std::string name;
  Address start, end;
};

struct Segment {
  Address address;
  std::string bytes;
};

/// What an ELF, Intel HEX or BIN file holds, for any processor.
struct Program {
  std::string name;
  std::vector<Segment> segments;
  int machine = 0;  ///< ELF's number for the processor; zero if the file does not say
  std::string mcu;  ///< that it was built for, if the file says
  std::vector<Function> functions;  ///< by address
  bool is_raw = false;              ///< a BIN file, which does not say its address
  std::string elf;                  ///< the file itself, for its DWARF

  const Function* function_at(Address address) const;
};

/// These throw InputError.
Program load_program(const std::string& path);
Program parse_program(const std::string& name, std::string bytes);

}  // namespace lcdsim::firmware
