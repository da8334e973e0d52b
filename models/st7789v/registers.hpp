#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/span.hpp>

namespace lcdsim::st7789v {

/// The opcodes that the model treats specially. The command table has all of them.
enum Op : std::uint8_t {
  // clang-format off
  NOP = 0x00, SWRESET = 0x01, RDDID = 0x04, RDDST = 0x09, RDDPM = 0x0A, RDDMADCTL = 0x0B,
  RDDCOLMOD = 0x0C, RDDIM = 0x0D, RDDSM = 0x0E, RDDSDR = 0x0F, SLPIN = 0x10, SLPOUT = 0x11,
  PTLON = 0x12, NORON = 0x13, INVOFF = 0x20, INVON = 0x21, GAMSET = 0x26, DISPOFF = 0x28,
  DISPON = 0x29, CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C, RAMRD = 0x2E, PTLAR = 0x30,
  VSCRDEF = 0x33, TEOFF = 0x34, TEON = 0x35, MADCTL = 0x36, VSCSAD = 0x37, IDMOFF = 0x38,
  IDMON = 0x39, COLMOD = 0x3A, WRMEMC = 0x3C, RDMEMC = 0x3E, STE = 0x44, GSCAN = 0x45,
  WRDISBV = 0x51, RDDISBV = 0x52, WRCTRLD = 0x53, RDCTRLD = 0x54, WRCACE = 0x55, RDCABC = 0x56,
  WRCABCMB = 0x5E, RDCABCMB = 0x5F, RDABCSDR = 0x68, RDID1 = 0xDA, RDID2 = 0xDB, RDID3 = 0xDC,
  RAMCTRL = 0xB0, RGBCTRL = 0xB1, PORCTRL = 0xB2, FRCTRL1 = 0xB3, PARCTRL = 0xB5, LCMCTRL = 0xC0,
  IDSET = 0xC1, FRCTRL2 = 0xC6, CMD2EN = 0xDF, GATECTRL = 0xE4, SPI2EN = 0xE7, VCOMS = 0xBB,
  VDVS = 0xC4, VCMOFSET = 0xC5, DGMEN = 0xBA, DGMLUTR = 0xE2, DGMLUTB = 0xE3,
  // clang-format on
};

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
  void set_byte(Op op, std::uint8_t value) { values_[op][0] = value; }
  void set_word(Op op, std::size_t index, int value);

  std::uint8_t byte(std::uint8_t op, std::size_t index = 0) const { return values_[op][index]; }
  /// Bits `high` down to `low` of a parameter.
  int field(Op op, std::size_t index, int high, int low) const {
    return byte(op, index) >> low & ((2 << (high - low)) - 1);
  }
  bool flag(Op op, std::size_t index, int number) const {
    return field(op, index, number, number) != 0;
  }
  /// The 16-bit parameter number `index`.
  int word(Op op, std::size_t index = 0) const {
    return byte(op, 2 * index) << 8 | byte(op, 2 * index + 1);
  }

  Orientation orientation() const;
  /// LCMCTRL as it differs from its default, which ordinary glass is wired to cancel.
  bool overridden(int lcmctrl_bit) const {
    return ((byte(LCMCTRL) ^ 0x2C) >> lcmctrl_bit & 1) != 0;
  }
  int gamma_curve() const;
  int common_millivolts() const {
    return 100 + 25 * (byte(VCOMS) + byte(VCMOFSET) - 32 + byte(VDVS) - 32);
  }
  /// The commands that are only stored, and whose values are not the defaults.
  Names unmodelled_settings() const;
  /// What a read command gives; empty if `opcode` is none.
  std::vector<std::uint8_t> reply(std::uint8_t opcode, int scan_line) const;

  struct Modes {
    bool awake = false, on = false, partial = false, scrolling = false, idle = false;
    bool inverted = false, tearing_effect = false, self_test = false;
  } modes;

 private:
  bool is_v2_;
  std::array<std::array<std::uint8_t, 64>, 256> values_{};
};

}  // namespace lcdsim::st7789v
