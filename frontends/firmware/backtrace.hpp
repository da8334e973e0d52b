#pragma once

#include <map>
#include <memory>

#include <lcdsim/buses/checks/findings.hpp>

#include "program.hpp"

struct Dwarf;
struct Elf;

namespace lcdsim::firmware {

/// What a backtrace needs of the CPU.
struct CpuState {
  Address pc = 0;
  std::vector<std::uint8_t> stack;  ///< from its top
  int address_size = 2;
};

/// Names source lines from DWARF, and finds the callers on the stack.
class Backtracer {
 public:
  explicit Backtracer(Program& program);
  Origin trace(const CpuState& cpu);

 private:
  /// The line at `pc`, then the lines that it is inlined into.
  const Origin& lines_at(Address pc);
  std::optional<Address> caller(const Function& callee, const CpuState& cpu,
                                std::size_t& depth) const;
  bool leads_to(Address target, const Function& callee, int jumps) const;

  const Program& program_;
  std::unique_ptr<Elf, int (*)(Elf*)> elf_;
  std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf_;
  std::map<Address, Origin> known_;
};

}  // namespace lcdsim::firmware
