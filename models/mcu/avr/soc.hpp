#pragma once

#include <lcdsim/models/mcu/core/poll_watch.hpp>

#include "gpio.hpp"
#include "interrupts.hpp"

namespace lcdsim::mcu::avr {

/// Hardware behind some registers. It sets itself up in its constructor, and a reset makes it anew.
class Peripheral {
 public:
  Peripheral() = default;
  Peripheral(const Peripheral&) = delete;
  Peripheral& operator=(const Peripheral&) = delete;
  virtual ~Peripheral() = default;

  /// The CPU goes to sleep, or wakes.
  virtual void sleep(SleepMode /*mode*/, Cycle /*at*/) {}
  /// As Mcu::timing_tolerance(), for an interval of this length that has just ended.
  virtual Time timing_tolerance(Time /*length*/) const { return {}; }
  /// The user has changed something on the board.
  virtual void inputs_changed(Cycle /*at*/) {}
};

/// A chip from one reset to the next: its CPU, and the registers and the peripherals around that.
class Soc final : public Cpu::Bus {
 public:
  /// Where a register is polled.
  struct PollSite {
    CpuState state;
    std::uint8_t tested = 0;
  };

  Soc(const Chip& model, Cpu& core, Board& its_board, const Clock& clock);

  Time time_of(Cycle cycle) const { return scheduler.clock().time_of(cycle); }
  void not_modelled(Cycle at, const std::string& what) { board.not_modelled(time_of(at), what); }
  void differs(Cycle at, const std::string& how) { board.differs(time_of(at), how); }
  void blame(Cause& cause, Cycle at) const {
    cpu.save(cause.state);
    cause.at = at;
  }
  /// Rings the alarms, and brings the pins up to date as well.
  void settle(Cycle at) {
    for (scheduler.ring_until(at); put_out_late_edges; scheduler.ring_until(at))
      std::exchange(put_out_late_edges, nullptr)();
  }
  /// Calls `action` after each write to the register.
  void on_write(int address, std::function<void(const Write&)> action) {
    io.define(address).after.push_back(std::move(action));
  }
  template <class Hardware, class... Args>
  void add(Args&&... args) {
    peripherals.push_back(std::make_unique<Hardware>(*this, std::forward<Args>(args)...));
  }

  const Chip& chip;
  Cpu& cpu;
  Board& board;
  Scheduler scheduler;
  Io io;
  Interrupts interrupts{io};
  Gpio gpio;
  std::vector<std::unique_ptr<Peripheral>> peripherals;
  PollWatch<PollSite> polls;
  /// The latest read that `polls` needs more of, so that it must not be skipped.
  Cycle new_poll_at = 0;
  std::function<void()> on_wdr, on_spm;
  /// Set by hardware that keeps its edges back for as long as nothing could tell.
  std::function<void()> put_out_late_edges;
  /// Set by the watchdog.
  bool wants_reset = false;

 private:
  std::uint8_t read(const Cpu::Access& access) override;
  void write(const Cpu::Access& access, std::uint8_t value) override;
  bool requests_interrupt() const override { return interrupts.pending() != nullptr; }
  void wdr() override { on_wdr(); }
  void spm() override { on_spm(); }

  Register& reach(const Cpu::Access& access, bool only_reads);
};

}  // namespace lcdsim::mcu::avr
