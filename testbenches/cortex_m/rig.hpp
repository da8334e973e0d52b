#pragma once

#include <lcdsim/models/mcu/cortex_m/system_control.hpp>

#include "support/catch.hpp"
#include "support/shell.hpp"

#define NEEDS_CLANG() \
  SKIP_UNLESS(has_program("clang") && has_program("ld.lld"), "there is no clang or lld")

namespace lcdsim::test {

using namespace mcu;
using namespace mcu::cortex_m;

constexpr Word flash_base = 0x08000000, flash_size = 0x100000, ram_base = 0x20000000,
               ram_size = 0x4000;

/// Builds a program for an M4 that starts at `main` and ends at a BKPT. The vector table has the
/// handlers `fault`, `svc`, `pend_sv`, `tick`, `irq0` and `irq1`.
Program assembled(const std::string& lines);
Program compiled(const std::string& source, const std::string& flags = "-O1");

/// A core with memory and nothing else.
class Rig final : Cpu::Bus {
 public:
  explicit Rig(Program code, CpuSpeed speed = CpuSpeed::Typical, Core core = Core::M4);

  /// Up to the BKPT, which must come within a simulated second or so.
  void run();
  /// The words at the start of RAM.
  std::vector<Word> results(std::size_t count);

  Program program;
  Memory memory;
  Cpu cpu;
  Scheduler scheduler{cpu, Clock(0, {}, 72_MHz)};
  SystemControl system{cpu, scheduler, [](const std::string& what) { FAIL(what); }};
  std::vector<std::string> faults;
  std::optional<ProgramPoint> end;  ///< at the BKPT
  Cycle cycles = 0;                 ///< before it

 private:
  Word read(Word address, Word size) override;
  void write(Word address, Word size, Word value) override;
  void on_fault(const Fault& fault) override;
};

}  // namespace lcdsim::test
