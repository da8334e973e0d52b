#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

struct Dwarf;

namespace lcdsim::mcu {

/// A byte address.
using Address = std::uint32_t;
/// An instruction, and then the calls that led to it.
using Backtrace = std::vector<Address>;
constexpr std::size_t max_frames = 12;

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
  std::shared_ptr<Dwarf> dwarf;     ///< null if the file has no debug information

  /// Null if the symbols do not say.
  const Function* function_at(Address address) const {
    const auto after = std::partition_point(functions.begin(), functions.end(),
                                            [&](auto& known) { return known.start <= address; });
    return after != functions.begin() && address < after[-1].end ? &after[-1] : nullptr;
  }
};

}  // namespace lcdsim::mcu
