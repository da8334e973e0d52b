#pragma once

#include "glass.hpp"
#include "part.hpp"
#include "vocabulary.hpp"

namespace lcdsim {

struct Family;
class Registry;

struct SupplyRange {
  Voltage min, max;

  bool has(Voltage supply) const { return supply.volts >= min.volts && supply.volts <= max.volts; }
};

struct OscillatorRange {
  Frequency slow, typical, fast;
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

  /// Named after the chip and the size, as in "st7066u-16x2".
  static Display of(std::string_view chip, Voltage supply, const Glass& glass);
  Display with_sheet(std::string_view number, SupplyRange range) const;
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
    "v0", "", "volts on the contrast pin V0 (default: what gives the best contrast)",
    accepted_by<parse_voltage>};
inline constexpr Option glass_option{
    "glass", "", "the finish in pictures: yellow-green, blue or white (default: the module's)",
    accepted_by<find_monochrome_finish>};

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

}  // namespace lcdsim
