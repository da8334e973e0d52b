#pragma once

#include <array>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/models/core/opcode.hpp>
#include <lcdsim/models/core/state.hpp>

namespace lcdsim::character {

enum class Ram : std::uint8_t { Ddram, Cgram, Icon };
enum class Busy : std::uint8_t { Short, Long, Data };

/// The registers and RAM that the HD44780 and its descendants have in common. It knows no bus and
/// no busy time.
struct Core {
  /// An instruction or data byte, with where to report on it.
  struct Transfer {
    std::uint8_t byte;
    Time at;
    Checker& checker;
  };

  struct Instruction {
    Opcode opcode;
    std::string_view name;
    void (Core::*execute)(const Transfer&);
    Busy busy;
  };

  struct Registers {
    std::uint8_t ir = 0, dr = 0, ac = 0;
    Ram selected = Ram::Ddram;
    int shift = 0;                          ///< net shifts to the left, modulo the size of DDRAM
    bool increment = true, shifts = false;  // I/D, S
    bool display = false, cursor = false, blink = false;      // D, C, B
    bool eight_bits = true, two_lines = false, tall = false;  // DL, N, F
    bool dr_is_fresh = false;
    bool double_height = false;  ///< which leaves the one line 40 characters
  };

  static constexpr int ddram_size = 80;
  static const Instruction* decode(std::uint8_t byte);

  explicit Core(std::uint32_t seed);
  void reset();
  void write(const Transfer& data);
  void read(const Transfer& data);
  /// Points the address counter into `ram`.
  void select(Ram ram, std::uint8_t address);

  int line_length() const { return reg.two_lines || reg.double_height ? 40 : ddram_size; }
  /// The address shown at `position` of `line`, with the display shift.
  std::uint8_t address_at(int line, int position) const;
  bool exists(std::uint8_t address) const;
  const Cell& ddram_at(std::uint8_t address) const { return ddram[index_of(address)]; }
  Cell& ddram_at(std::uint8_t address) { return ddram[index_of(address)]; }

  void clear(const Transfer& instruction);
  void home(const Transfer& instruction);
  void entry_mode(const Transfer& instruction);
  void display_control(const Transfer& instruction);
  void shift(const Transfer& instruction);
  void function_set(const Transfer& instruction);
  void set_cgram_address(const Transfer& instruction);
  void set_ddram_address(const Transfer& instruction);

  Registers reg;
  std::array<Cell, ddram_size> ddram;
  std::array<Cell, 64> cgram;
  std::array<Cell, 16> icons;
  int glyph_rows_written = 0;  ///< since the CGRAM address was set; -1 after anything else

 private:
  std::size_t index_of(std::uint8_t address) const;
  std::uint8_t address_of(int index) const;
  Cell& addressed();
  void step(bool up);
  void shift_display(bool left);
  void prefetch();
};

}  // namespace lcdsim::character
