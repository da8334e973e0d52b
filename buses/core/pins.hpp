#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "units.hpp"

namespace lcdsim {

/// Every pin of every display. The data lines come first, so that DBn is bit n of a PinSet.
enum class Pin : std::uint8_t {
  // clang-format off
  DB0, DB1, DB2, DB3, DB4, DB5, DB6, DB7, DB8, DB9, DB10, DB11, DB12, DB13, DB14, DB15, DB16, DB17,
  VSYNC, HSYNC, DE, DOTCLK,
  RS, A0, DC, RW, E, E1, E2, WR, RD, CS, CS1, CS2,
  SCL, SDA, SDO, RESET, TE, CL, FR, VDD, BL,
  // clang-format on
};
constexpr int pin_count = static_cast<int>(Pin::BL) + 1;

class PinSet {
 public:
  constexpr PinSet() = default;
  constexpr PinSet(Pin pin) : bits_(std::uint64_t{1} << static_cast<int>(pin)) {}
  constexpr explicit PinSet(std::uint64_t bits) : bits_(bits) {}

  constexpr std::uint64_t bits() const { return bits_; }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool any_of(PinSet pins) const { return (bits_ & pins.bits_) != 0; }
  constexpr bool has(Pin pin) const { return any_of(pin); }
  std::vector<Pin> list() const;

 private:
  std::uint64_t bits_ = 0;
};

constexpr PinSet operator|(PinSet a, PinSet b) { return PinSet(a.bits() | b.bits()); }
constexpr PinSet operator|(Pin a, Pin b) { return PinSet(a) | PinSet(b); }
constexpr PinSet operator&(PinSet a, PinSet b) { return PinSet(a.bits() & b.bits()); }
constexpr PinSet operator^(PinSet a, PinSet b) { return PinSet(a.bits() ^ b.bits()); }
constexpr PinSet operator-(PinSet a, PinSet b) { return PinSet(a.bits() & ~b.bits()); }
constexpr PinSet& operator|=(PinSet& a, PinSet b) { return a = a | b; }
constexpr bool operator==(PinSet a, PinSet b) { return a.bits() == b.bits(); }
constexpr bool operator!=(PinSet a, PinSet b) { return a.bits() != b.bits(); }

/// Adjacent pins that carry a number, such as DB4..DB7.
struct Lines {
  Pin lowest;
  int width;

  constexpr PinSet pins() const { return spread(~std::uint32_t{0}); }
  /// The pins that are high when the lines carry `value`.
  constexpr PinSet spread(std::uint32_t value) const {
    return PinSet((value & mask()) << static_cast<int>(lowest));
  }
  constexpr std::uint32_t gather(PinSet high) const {
    return static_cast<std::uint32_t>((high.bits() >> static_cast<int>(lowest)) & mask());
  }
  constexpr std::uint64_t mask() const { return (std::uint64_t{1} << width) - 1; }
};
constexpr Lines db0_7{Pin::DB0, 8};
constexpr Lines db4_7{Pin::DB4, 4};
constexpr Lines db0_17{Pin::DB0, 18};
constexpr PinSet chip_selects = Pin::CS | Pin::CS1 | Pin::CS2;
/// The supply, and the backlight's switch. They are on unless someone drives them low.
constexpr PinSet supplies = Pin::VDD | Pin::BL;
constexpr PinSet video_controls = Pin::VSYNC | Pin::HSYNC | Pin::DE | Pin::DOTCLK;

enum class Protocol : std::uint8_t { M6800, I8080, Spi, I2c };

enum class Level : std::uint8_t { Low, High, Floating, Unknown };

/// What one party does to the pins. A pin in neither `low` nor `high` floats; one in both is X.
struct Levels {
  PinSet low;
  PinSet high;
  PinSet pulled_up;  ///< through a resistor, which any driver overrides

  static constexpr Levels driving(PinSet pins, PinSet ones) {
    return {pins - ones, pins & ones, {}};
  }
  static constexpr Levels all(PinSet pins, Level level) {
    const bool both = level == Level::Unknown;
    return {both || level == Level::Low ? pins : PinSet(),
            both || level == Level::High ? pins : PinSet(),
            {}};
  }

  constexpr PinSet driven() const { return low | high; }
  constexpr PinSet unknown() const { return low & high; }
  /// The pins that read as 1.
  constexpr PinSet ones() const { return (high | pulled_up) - low; }
  constexpr Levels only(PinSet pins) const { return {low & pins, high & pins, pulled_up & pins}; }
  /// These levels, but with `pins` as in `other`.
  constexpr Levels with(PinSet pins, const Levels& other) const {
    return {(low - pins) | (other.low & pins), (high - pins) | (other.high & pins),
            (pulled_up - pins) | (other.pulled_up & pins)};
  }
  constexpr Level operator[](Pin pin) const {
    if (low.has(pin)) return high.has(pin) ? Level::Unknown : Level::Low;
    return ones().has(pin) ? Level::High : Level::Floating;
  }
};

/// Two parties on the same wires.
constexpr Levels operator|(const Levels& a, const Levels& b) {
  return {a.low | b.low, a.high | b.high, a.pulled_up | b.pulled_up};
}
constexpr bool operator==(const Levels& a, const Levels& b) {
  return a.low == b.low && a.high == b.high && a.pulled_up == b.pulled_up;
}
constexpr bool operator!=(const Levels& a, const Levels& b) { return !(a == b); }

/// The host's levels on all pins from `at` on. Pins that change together belong in one edge.
struct Edge {
  Time at;
  Levels levels;
};

std::string to_string(Pin pin);
/// 0, 1, z or x.
char to_char(Level level);
/// "RS RW E DB0..DB7"
std::string to_string(PinSet pins);
/// "RS, RW or E", with the conjunction given.
std::string to_string(PinSet pins, std::string_view conjunction);

}  // namespace lcdsim
