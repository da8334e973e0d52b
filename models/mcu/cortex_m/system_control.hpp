#pragma once

#include <map>
#include <memory>

#include <lcdsim/models/mcu/core/scheduler.hpp>

#include "unwinder.hpp"

namespace lcdsim::mcu::cortex_m {

/// Where the program was as it did something, and how much later the slow end would have been.
struct ProgramPoint {
  Snapshot snapshot;
  Cycle slack;

  explicit ProgramPoint(Cpu& cpu) : snapshot(cpu), slack(cpu.slack) {}
};

using Cause = std::shared_ptr<const ProgramPoint>;
using Scheduler = BasicScheduler<Cpu, Cause>;
using Alarm = Scheduler::Alarm;

/// The registers of the private peripheral bus: SysTick, the NVIC, the System Control Block and
/// DWT's cycle counter. See the ARMv7-M Architecture Reference Manual, B3 and C1.8.
class SystemControl {
 public:
  static constexpr bool holds(Word address) { return address >> 20 == 0xE00; }

  SystemControl(Cpu& cpu, Scheduler& scheduler,
                std::function<void(const std::string&)> not_modelled)
      : cpu_(cpu), scheduler_(scheduler), not_modelled_(std::move(not_modelled)) {}

  /// Of whole words; a write has only the bits of `mask`.
  Word read(Word address);
  void write(Word address, Word value, Word mask);
  static std::string name_of(Word address);

  /// Whether it is a register of SysTick, and that counts.
  bool is_running_clock(Word address) const;
  bool wants_reset() const { return wants_reset_; }

 private:
  Nvic::Set* interrupt_bits(Word address);
  std::uint8_t* priority_bytes(Word address);
  Word* plain_register(Word address);
  Word read_icsr() const;
  void write_icsr(Word value);
  Word read_shcsr() const;

  Cycle tick() const;
  Word tick_value() const;
  /// Counts down from `value` on, if it is enabled.
  void start_ticks(Word value, Cycle at);
  void on_tick_zero(Cycle at);

  bool counts_cycles() const;
  Word cycle_count() const;

  Cpu& cpu_;
  Scheduler& scheduler_;
  std::function<void(const std::string&)> not_modelled_;

  Word tick_control_ = 0, tick_reload_ = 0, tick_held_ = 0;
  Cycle tick_reloads_at_ = 0;  ///< before which it stays at 0
  bool has_ticked_ = false;
  Alarm tick_zero_{[this](Cycle at) { on_tick_zero(at); }};

  Word dwt_control_ = 0, demcr_ = 0, count_ = 0;
  Cycle counted_at_ = 0;
  std::map<Word, Word> others_;
  bool wants_reset_ = false;
};

}  // namespace lcdsim::mcu::cortex_m
