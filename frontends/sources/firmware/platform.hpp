#pragma once

#include <lcdsim/models/mcu/core/mcu.hpp>

#include "firmware.hpp"

namespace lcdsim::firmware {

using board::Line;
using mcu::Program, mcu::Target;

/// A development board, which settles the chip, its clock and the names of its pins.
struct DevBoard {
  std::string_view name, mcu;
  Frequency clock;
  Voltage supply;
  std::string_view pins = {};  ///< port and bit of Arduino pin 0, 1, 2 and so on
  int first_analog = 0;
};

/// A line of microcontrollers, and the habits of its users. Its functions throw InputError.
struct Platform {
  std::string_view
      name;  ///< with which --mcu starts, if it is to choose this for a HEX or BIN file
  int elf_machine;
  std::string_view debug_flag;  ///< that makes its compilers write DWARF
  Span<DevBoard> boards;
  Corners corners;
  Time reset_time;                ///< from RESET to the first instruction
  std::optional<Voltage> supply;  ///< of a bare chip, if it has a usual one
  Target (*target)(const Request&, const DevBoard* board, const Program&);
  board::SerialLines (*serial_lines)(const Target&);
  std::unique_ptr<mcu::Mcu> (*make)(const Target&, const Program&, board::Board&);
  /// Sets SourceLine::in_library.
  void (*mark_libraries)(Origin&);
};

extern const Platform avr_platform, stm32_platform;

/// A program, and the chip and board that it is to run on.
struct Firmware {
  /// Throws InputError, also for an ELF file that is not for the platform `expected`, if one is
  /// named.
  explicit Firmware(Request given, std::string_view expected = {});

  std::optional<Voltage> supply() const {
    return dev_board != nullptr ? dev_board->supply : platform.supply;
  }

  const Request request;
  const Program program;
  const Platform& platform;
  const DevBoard* const dev_board;  ///< null for a bare chip
  const Target target;
  const board::Pinout pinout;
};

}  // namespace lcdsim::firmware
