#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/span.hpp>

#include "fields.hpp"

namespace lcdsim::st7789v {

/// Parameter bytes as the datasheet prints them: "0C 0C 00 33 33".
struct HexBytes {
  std::string_view text;

  constexpr HexBytes(const char* hex = "") : text(hex) {}
  constexpr std::size_t size() const { return (text.size() + 1) / 3; }
  constexpr std::uint8_t operator[](std::size_t index) const {
    const auto digit = [](char c) { return c <= '9' ? c - '0' : c - 'A' + 10; };
    return static_cast<std::uint8_t>(digit(text[3 * index]) << 4 | digit(text[3 * index + 1]));
  }
};

struct Command {
  std::uint8_t opcode;
  std::string_view name;
  HexBytes masks = {};  ///< the bits of each parameter that exist
  HexBytes defaults = {};
  std::size_t table_length = 0;  ///< for a look-up table, whose entry i starts as 4 i

  constexpr std::size_t length() const { return masks.size() + table_length; }
  constexpr bool in_table_two() const {
    return opcode >= RAMCTRL && (opcode < RDID1 || opcode > RDID3);
  }
};

Span<Command> commands();
const Command* find_command(std::uint8_t opcode, bool is_v2);

/// MADCTL's bits, after LCMCTRL has had its say.
struct Orientation {
  bool mirror_rows, mirror_columns, exchange, bottom_up, bgr;
};

/// Every command's parameters, and the modes that commands without parameters switch.
class Registers {
 public:
  explicit Registers(bool is_v2) : is_v2_(is_v2) { reset(); }
  void reset();
  /// Keeps MADCTL and COLMOD.
  void software_reset();

  /// Stores a parameter, and warns of what does not fit.
  void store(const Command& command, std::size_t index, std::uint8_t value, Time at,
             Checker& checker);
  void clear(Flag flag) { values_[flag.op][flag.parameter] &= ~(1U << flag.bit); }
  void clear(Wide field) {
    values_[field.op][field.parameter] = values_[field.op][field.parameter + 1] = 0;
  }

  std::uint8_t byte(std::uint8_t op, std::size_t index = 0) const { return values_[op][index]; }
  bool operator[](Flag flag) const { return (byte(flag.op, flag.parameter) >> flag.bit & 1) != 0; }
  int operator[](Bits field) const {
    return byte(field.op, field.parameter) >> field.low & ((2 << (field.high - field.low)) - 1);
  }
  int operator[](Wide field) const {
    return byte(field.op, field.parameter) << 8 | byte(field.op, field.parameter + 1);
  }

  Orientation orientation() const;
  /// For the flags of LCMCTRL, whose defaults ordinary glass is wired to cancel.
  bool differs_from_default(Flag flag) const;
  /// Whether its first `count` parameters are as after a reset.
  bool has_defaults(const Command& command, std::size_t count) const;
  int gamma_curve() const;
  int common_millivolts() const {
    return 100 + 25 * (byte(VCOMS) + byte(VCMOFSET) - 32 + byte(VDVS) - 32);
  }
  /// The commands and fields that are only stored, and whose values are not the defaults.
  Names unmodelled_settings() const;
  /// What a read command gives; empty if `opcode` is none.
  std::vector<std::uint8_t> reply(std::uint8_t opcode, int scan_line) const;

  [[deprecated("use operator[]")]] bool flag(Op op, std::size_t index, int number) const {
    return (*this)[Flag{op, index, number}];
  }
  [[deprecated("use operator[]")]] int field(Op op, std::size_t index, int high, int low) const {
    return (*this)[Bits{op, index, high, low}];
  }
  [[deprecated("use operator[]")]] int word(Op op, std::size_t index = 0) const {
    return (*this)[Wide{op, 2 * index}];
  }
  [[deprecated("use differs_from_default()")]] bool overridden(int lcmctrl_bit) const {
    return differs_from_default({LCMCTRL, 0, lcmctrl_bit});
  }
  [[deprecated("use store()")]] void set_word(Op op, std::size_t index, int value) {
    values_[op][2 * index] = static_cast<std::uint8_t>(value >> 8);
    values_[op][2 * index + 1] = static_cast<std::uint8_t>(value);
  }

  struct Modes {
    bool awake = false, on = false, partial = false, scrolling = false, idle = false;
    bool inverted = false, tearing_effect = false, self_test = false;
    bool unlocked = false;  ///< table 2, by CMD2EN
  } modes;

 private:
  bool is_v2_;
  std::array<std::array<std::uint8_t, 64>, 256> values_{};
};

}  // namespace lcdsim::st7789v
