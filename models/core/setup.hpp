#pragma once

#include <map>
#include <variant>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/models/catalogue/catalogue.hpp>

namespace lcdsim {

enum class Corner : std::uint8_t { Slow, Typical, Fast };
enum class LimitSet : std::uint8_t { Module, Chip };

/// How the driver is attached, which decides the words of a fix.
enum class Caller : std::uint8_t { Library, CApi, Program };

/// A display, and the conditions that it runs under.
class Setup {
 public:
  /// Throws InputError if there is no such display.
  Setup(std::string_view display_name);
  Setup(const char* display_name) : Setup(std::string_view(display_name)) {}

  /// Sets anything by its command-line name: bus, vdd, osc, limits, powered-for, overclock, allow,
  /// strict, or one of options(). Throws InputError.
  Setup& set(std::string_view name, std::string_view value);

  const Display& display() const { return *display_; }
  const Family& family() const { return *display_->family; }
  Port port() const;
  Glass glass() const;
  Frequency frequency() const;
  /// Whether the datasheets' 5 V column applies.
  bool at_five_volts() const { return vdd.volts >= 4.5; }

  /// The supply that contrast settings and start-up waits are judged for.
  Voltage start_up_supply() const { return start_up_vdd.value_or(vdd); }
  /// The module's, or the chip's under its own limits.
  SupplyRange supply_range() const;
  /// `limits` as they apply to the host's bus, which the user may have qualified for more.
  Limits on_the_bus(Limits limits) const;

  /// The family's options, and those that every display has.
  std::vector<Option> options() const;
  /// The value given, or else the default, which is empty for a free value.
  std::string_view option(std::string_view name) const;
  /// The drive voltage that a potentiometer on V0 gives, as a fraction of what the glass needs.
  double potentiometer_drive() const;
  /// For what no reset clears.
  std::uint32_t seed() const;

  Bus bus;
  Voltage vdd;
  std::variant<Corner, Frequency> oscillator = Corner::Typical;
  LimitSet limits = LimitSet::Module;
  Time powered_for{};
  Names allowed;  ///< rules that are waived, each perhaps with "@PLACE"
  bool strict = false;
  std::optional<Frequency> overclock;
  /// The supply that the driver was written for, in a corner that tries its timing at another.
  std::optional<Voltage> start_up_vdd;
  Caller caller = Caller::Library;
  bool needs_traffic = true;  ///< or the run gets the finding no-traffic

 private:
  const Display* display_;
  std::map<std::string_view, std::string> options_;
};

}  // namespace lcdsim
