#pragma once

#include "glass.hpp"
#include "part.hpp"
#include "vocabulary.hpp"

namespace lcdsim {

struct Family;
class Registry;

struct OscillatorRange {
  Frequency slow, typical, fast;
};

/// What a module's sheet says of its pins.
struct Connector {
  std::string_view pins;  ///< from pin 1 on, with commas between
  std::optional<Bus> only_bus = {};
  PinSet lacks = {};  ///< of the pins that the chip has on that bus
};

/// A module: a controller on a piece of glass.
struct Display {
  std::string name;
  std::string_view part_number;
  const Family* family = nullptr;
  std::string_view chip;  ///< the family's name, or that of a variant
  Voltage supply;
  Glass glass;
  std::optional<SupplyRange> module_supply = {};  ///< where the module has a sheet of its own
  const Registry* registry = nullptr;
  const Connector* connector = nullptr;
  bool has_negative_supply = false;  ///< for the contrast potentiometer

  /// Named after the chip and the size, as in "st7066u-16x2".
  static Display of(std::string_view chip, Voltage supply, const Glass& glass);
  Display with_sheet(std::string_view number, SupplyRange range,
                     const Connector* pins = nullptr) const;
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

/// The display's own glass, in the finish that glass_option picks.
Glass monochrome_glass(const Setup& setup);

/// A controller and its variants: everything that the rest of lcdsim knows of it.
struct Family : Part {
  Family() : min_supply(), max_supply() {}

  // The second names are those of release 1.0.
  union {
    Voltage min_supply;
    Voltage least_supply;
  };
  union {
    Voltage max_supply;
    Voltage most_supply;
  };
  std::vector<Bus> buses;  ///< the default first
  std::vector<Display> displays;
  Span<Consequence> consequences;

  OscillatorRange (*oscillator)(const Setup&) = nullptr;
  Glass (*glass)(const Setup&) = monochrome_glass;
  /// The usual start-up, as lcdsim::initialise() describes it.
  void (*initialise)(Host&, bool four_bits) = nullptr;

  /// Without one, wiring cannot be worked out from traffic.
  Vocabulary (*vocabulary)(const Setup&) = nullptr;

  bool takes_adapters() const;
};

inline constexpr Option v0_option{
    "v0", "",
    "volts on the contrast pin V0 (default: the best contrast at 25 C that a potentiometer gives)",
    accepted_by<parse_voltage>};
inline constexpr Option glass_option{
    "glass", "",
    "the finish in pictures: yellow-green, blue, white or reflective (default: the module's)",
    accepted_by<find_monochrome_finish>};
inline constexpr Option io_option{
    "io", "",
    "the high level at the display's pins, after any level shifter; on I2C, the pull-ups' supply",
    accepted_by<parse_voltage>};
inline constexpr Option pullup_option{
    "pullup", "", "on I2C: the pull-up on each line, such as 4.7k", accepted_by<parse_resistance>};
inline constexpr Option capacitance_option{"bus-capacitance", "",
                                           "on I2C: the capacitance of each line, such as 200pF",
                                           accepted_by<parse_capacitance>};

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
/// `more`, and the rules on the levels and edges at the inputs of a chip that has DcLimits.
std::vector<ChipRule> input_rules(std::string_view chip, std::vector<ChipRule> more = {});
/// The same for a controller, with the rules on its module.
std::vector<ChipRule> module_rules(std::string_view chip, std::vector<ChipRule> more);

}  // namespace lcdsim
