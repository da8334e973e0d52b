#pragma once

#include <map>
#include <memory>

#include <lcdsim/buses/checks/findings.hpp>

#include "program.hpp"

struct Dwarf;
struct Elf;

namespace lcdsim::firmware {

constexpr std::size_t max_frames = 12;

/// Names the source lines of a program's addresses, from its DWARF.
class SourceLines {
 public:
  explicit SourceLines(Program& program);

  /// The line at `pc`, then the lines that it is inlined into.
  const Origin& at(Address pc);
  /// Null if the program has none.
  Dwarf* dwarf() const { return dwarf_.get(); }

 private:
  const Program& program_;
  std::unique_ptr<Elf, int (*)(Elf*)> elf_;
  std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf_;
  std::map<Address, Origin> known_;
};

}  // namespace lcdsim::firmware
