#pragma once

#include <lcdsim/models/mcu/core/mcu.hpp>
#include <lcdsim/models/mcu/core/scheduler.hpp>

#include "chip.hpp"
#include "cpu.hpp"
#include "io.hpp"

namespace lcdsim::mcu::avr {

struct Cause {
  CpuState state;
  Cycle at = no_cycle;
};

using Scheduler = BasicScheduler<Cpu, Cause>;
using Alarm = Scheduler::Alarm;

/// The AVR's pins: what the port registers and the peripherals make of them, and what they read.
class Gpio {
 public:
  /// What a peripheral makes of a pin.
  enum class Override : std::uint8_t {
    None,
    Low,  ///< if DDR makes it an output
    High,
    DrivenLow,  ///< whatever DDR says
    DrivenHigh,
    Input,
    OpenDrainLow,   ///< as the USI: pulled low if it is an output,
    OpenDrainHigh,  ///< or only if its PORT bit is zero as well
  };
  /// A peripheral's hold on a pin.
  struct Claim {
    Line pin;
    std::string owner;
  };
  /// A peripheral's ear on a pin.
  struct Watcher {
    Line pin;
    std::function<void(bool high, Cycle at)> on_edge;
  };

  Gpio(const Chip& chip, Io& io, Cpu& cpu, Scheduler& scheduler, Board& board);

  /// It reaches the pin with the next put_out().
  void set(const Claim& claim, Override how);
  void put_out(Line pin, Cycle at) {
    if (pin) put_out(ports_[pin.port()], at);
  }
  void drive(const Claim& claim, Override how, Cycle at) {
    set(claim, how);
    put_out(claim.pin, at);
  }

  /// What all parties do to the pin's port. It counts as reading that pin.
  PortDrive sample(Line pin, Cycle at);
  bool is_high(Line pin, Cycle at) { return (sample(pin, at).ones() & pin.mask()) != 0; }
  /// The same for the chip's own use, so that the display does not count it as read.
  PortDrive look(Line pin, Cycle at) {
    return board_.read(scheduler_.clock().time_of(at), pin.port(), 0);
  }
  bool level(Line pin, Cycle at) { return (look(pin, at).ones() & pin.mask()) != 0; }

  void watch(const Watcher& watcher, bool on, Cycle at);
  /// Whether the display or a peripheral would notice the pin move.
  bool is_observed(Line pin) const {
    return pin && ((board_.wired(pin.port()) | ports_[pin.port()].watched) & pin.mask()) != 0;
  }
  /// Whether it is an output that no peripheral listens to.
  bool only_drives(Line pin) const {
    const Port& port = ports_[pin.port()];
    return (port.drive.driven() & ~port.watched & pin.mask()) != 0;
  }
  /// Tells the watchers of the pins that have changed.
  void notify(Cycle at);
  /// Called when is_observed() may have changed.
  std::vector<std::function<void(Cycle)>> on_observed;

  /// Null if the chip lacks the port.
  const PortSpec* spec_of(Line pin) const { return pin ? ports_[pin.port()].spec : nullptr; }
  bool is_output(Line pin) const { return (io_[spec_of(pin)->ddr] & pin.mask()) != 0; }

 private:
  struct Port {
    const PortSpec* spec = nullptr;
    int index = 0;
    std::uint8_t forced_out = 0, forced_in = 0, overridden = 0, ones = 0, open_drain = 0;
    std::array<const Claim*, 8> claims{};
    std::array<int, 8> ignored_writes{};
    std::uint8_t deaf = 0;  ///< whose digital input is disabled
    std::uint8_t watched = 0, seen = 0;
    PortDrive drive;
  };
  /// What the input synchroniser took just before a write, for the read that follows it.
  struct Latched {
    Cycle at = no_cycle;
    std::uint8_t levels = 0;
    bool is_judged = false;
  };

  void define_registers(Port& port);
  void put_out(Port& port, Cycle at);
  void latch_inputs(Cycle at);
  std::uint8_t read(const Port& port, Cycle at);
  void write_jtd(const Write& write);
  void check_taken(Port& port, std::uint8_t changed, Cycle at);
  void check_open(const Port& port, const PortDrive& drive, Time at);
  /// The synchroniser's latch closes half a cycle before the instruction that reads it.
  Time sampling_time(Cycle read) const {
    return scheduler_.clock().time_of(read) - scheduler_.clock().period() / 2;
  }

  const Chip& chip_;
  Io& io_;
  Cpu& cpu_;
  Scheduler& scheduler_;
  Board& board_;
  TimedSequence jtd_sequence_;
  std::array<Port, board::port_count> ports_;
  std::vector<const Watcher*> watchers_;
  Latched latched_;
  Alarm follow_display_{[this](Cycle at) { notify(at); }};
};

}  // namespace lcdsim::mcu::avr
