#pragma once

#include <lcdsim/buses/core/span.hpp>

#include "circuit.hpp"
#include "program.hpp"

namespace lcdsim::firmware {

enum class ResetCause : std::uint8_t { Pin, PowerOn };

/// A processor and its peripherals, in a circuit.
class Mcu {
 public:
  virtual ~Mcu() = default;

  /// Moves the circuit's time on to `end`, unless it crashes before.
  virtual void run_until(Time end) = 0;
  /// Whether only an input could make it do anything more.
  virtual bool halted() const = 0;
  /// Moves the circuit's time on until it starts its program again.
  virtual void reset(ResetCause cause) = 0;
  /// Why it has crashed, if it has.
  virtual const std::string& crash() const = 0;

  virtual bool has(McuPin pin) const = 0;
  virtual void inputs_changed() = 0;
  /// The lines on which its hardware has been speaking a protocol, if those are beyond doubt.
  virtual std::map<Pin, McuPin> bus_lines(Protocol /*protocol*/) const { return {}; }

  /// Keeps what is moving the display's pins now, for origin_at().
  virtual void note_edge(Time at) = 0;
  /// The code that moved the pins at a time in the recent past, or that is running now.
  virtual Origin origin_at(Time at) = 0;
  /// As Observer::leeway().
  virtual Time leeway(Time /*from*/, Time /*to*/) { return {}; }
  /// What it has been waiting for, and where; nothing if it is getting on.
  virtual std::optional<std::pair<std::string, Origin>> awaited() = 0;
};

/// A chip, as the request, the board and the program settle it.
struct Target {
  std::string mcu;
  Frequency clock;
  SerialPins serial;
  const Board* board = nullptr;
  CpuSpeed speed = CpuSpeed::Typical;
};

/// A line of microcontrollers. Its functions throw InputError.
struct Platform {
  std::string_view name;
  int elf_machine;
  std::string_view debug_flag;  ///< that makes its compilers write DWARF
  Span<Board> boards;
  Target (*target)(const Request&, const Board* board, const Program&);
  /// It starts at the circuit's present time. The program and the circuit outlive it.
  std::unique_ptr<Mcu> (*make)(const Target&, Program&, Circuit&);
  Time start_up = default_powered_for;  ///< from its supply to its first instruction
};

}  // namespace lcdsim::firmware
