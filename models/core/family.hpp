#pragma once

#include <memory>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/checks/limits.hpp>

namespace lcdsim {

class Device;
class Setup;

enum class Bus : std::uint8_t {
  Parallel,
  Pcf8574,
  I2c,
  Spi,
  M68,
  I8080,
  Spi4,
  Spi3,
  I8080Bits8,
  I8080Bits9,
  I8080Bits16,
  I8080Bits18,
};
std::string_view to_string(Bus bus);

/// The pins of one bus of a display.
struct Port {
  Bus bus;
  PinSet pins;
  PinSet needed;     ///< strobes and clocks, without which there is nothing to decode
  PinSet pulled_up;  ///< by the chip or the board
  PinSet idle_high;  ///< inputs that rest high between transfers
  PinSet outputs = {};

  /// What the inputs in `absent` are tied to, if a capture or a testbench leaves them out.
  Levels ties(PinSet absent) const;
  /// A host at rest.
  Levels idle() const;
};

/// SDA and SCL with the board's pull-ups, and `more` inputs that rest high.
constexpr Port i2c_port(Bus bus, PinSet more = {}) {
  constexpr PinSet lines = Pin::SCL | Pin::SDA;
  return {bus, lines | more, lines, lines, lines | more};
}

/// The write-only, 4-line SPI of the character controllers, and `more` inputs that rest high.
constexpr Port spi_port(PinSet more = {}) {
  constexpr PinSet lines = Pin::SCL | Pin::SDA | Pin::RS;
  return {Bus::Spi, lines | Pin::CS | more, lines, {}, Pin::CS | Pin::SCL | more};
}

/// A strap, or another choice that is made when a module is built.
struct Option {
  std::string_view name;
  std::string_view choices;  ///< "a|b", the default first; empty if the value is free
  std::string_view meaning;
};

inline constexpr Option v0_option{
    "v0", "", "volts on the contrast pin V0 (default: what gives the best contrast)"};

struct OscillatorRange {
  Frequency slow, typical, fast;
};

/// Says that findings of the rules in `effects` come of a finding of `cause`. Names are short ones.
struct Consequence {
  enum class Relation : std::uint8_t {
    SameCause,
    SameEvent,  ///< the same cause, if both first happened at the same instant
    After,      ///< they follow from it, if they first happened later
    During,     ///< they follow from it, if they first happened while it lasted
  };
  std::string_view cause;
  Relation relation;
  std::string_view effects;  ///< with spaces between
};

/// A controller and its variants: everything that the catalogue and the manual know of it.
struct Family {
  std::string_view name;  ///< which its rules begin with
  std::string_view title;
  Voltage least_supply, most_supply;
  std::vector<Bus> buses;  ///< the default first
  std::vector<Option> options;
  std::vector<const LimitTable*> tables;
  std::vector<ChipRule> rules;
  Port (*port)(const Setup&);
  OscillatorRange (*oscillator)(const Setup&);
  std::unique_ptr<Device> (*make)(const Setup&);
  Span<Consequence> consequences = {};
};

/// For Family::make.
template <class Controller>
std::unique_ptr<Device> make(const Setup& setup) {
  return std::make_unique<Controller>(setup);
}

inline constexpr Rule supply_rule{
    "supply",
    Kind::Advice,
    Severity::Note,
    "supply outside the module's range",
    "The controller has limits for this supply, and the model uses them. The module's own sheet "
    "does not allow it, so its glass or its backlight may not work.",
    "use a supply in the module's range, or a display that is made for this one"};

/// The rules that every display has.
std::vector<ChipRule> common_rules(std::string_view chip);

/// For Family::rules.
std::vector<ChipRule> rules_of(std::string_view chip, std::initializer_list<const Rule*> rules,
                               std::vector<ChipRule> more = {});

}  // namespace lcdsim
