#pragma once

#include <map>
#include <variant>

#include <lcdsim/buses/core/names.hpp>

#include "option_table.hpp"
#include "registry.hpp"

namespace lcdsim {

enum class Corner : std::uint8_t { Slow, Typical, Fast };
enum class LimitSet : std::uint8_t { Module, Chip };

/// How the driver is attached, which decides the words of a fix.
enum class Caller : std::uint8_t { Library, CApi, Program, Simulator };

/// A display, and the conditions that it runs under.
class Setup {
 public:
  explicit Setup(const Display& display);
  /// From the catalogue, which defines this. Throws InputError if there is no such display.
  Setup(std::string_view display_name);
  Setup(const char* display_name) : Setup(std::string_view(display_name)) {}

  /// Sets one of display_options() or options() by its name. Throws InputError.
  Setup& set(std::string_view name, std::string_view value);

  const Display& display() const { return display_; }
  const Family& family() const { return *display_.family; }
  /// The family's buses, then its adapters'.
  std::vector<Bus> buses() const;
  /// The adapter that the bus stands for, or null.
  const Adapter* adapter() const;
  /// The chip that the host's wires reach.
  const Part& front() const;
  /// The display as the adapter sees it.
  Setup behind_adapter() const;
  bool is_behind_adapter() const { return upstream_ != nullptr; }
  /// A short name is the rule of the chip that can break it on this bus. Throws InputError.
  const RuleEntry& find_rule(std::string_view name) const;
  Port port() const;
  Glass glass() const;
  Frequency frequency() const;
  /// Whether the datasheets' 5 V column applies.
  bool at_five_volts() const { return vdd.volts >= 4.5; }

  /// The supply that contrast settings, logic levels and start-up waits are judged for.
  Voltage start_up_supply() const { return start_up_vdd.value_or(vdd); }
  /// The module's, or the chip's under its own limits.
  SupplyRange supply_range() const;
  /// Of the chip that the host's wires reach, or of its module. Null if it has none.
  const DcLimits* dc_limits(LimitSet set) const;
  bool is_at_room_temperature() const { return temperature.celsius == room_temperature.celsius; }
  /// `limits` as they apply to the host's bus, which the user may have qualified for more.
  Limits on_the_bus(Limits limits) const;

  /// The family's options, its adapters', and those that every display has.
  std::vector<Option> options() const;
  const std::map<std::string_view, std::string>& given_options() const { return options_; }
  /// The value given, or else the default, which is empty for a free value.
  std::string_view option(std::string_view name) const;
  /// What `parse` makes of option(). Its InputError gets the option's name.
  template <class Parse>
  auto option(std::string_view name, Parse&& parse) const {
    try {
      return parse(option(name));
    } catch (const InputError& problem) {
      throw InputError("option {}: {}", name, problem.what());
    }
  }
  /// The same, for an option that has no default.
  template <class Value>
  std::optional<Value> given(const Option& wanted, Value (*parse)(std::string_view)) const {
    return option(wanted.name).empty() ? std::nullopt : std::optional(option(wanted.name, parse));
  }
  /// Whether that value of an option is the name of a file.
  bool names_a_file(std::string_view name, std::string_view value) const;
  std::optional<Voltage> io_level() const { return given(io_option, parse_voltage); }
  /// VDD - V0, of a module with a contrast pin.
  Voltage contrast_pin_drive() const;
  /// The same, as a fraction of what the glass needs.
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
  Rotation rotation = Rotation::None;
  std::optional<Frequency> overclock;
  /// The supply that the driver was written for, in a corner that tries its timing at another.
  std::optional<Voltage> start_up_vdd;
  Caller caller = Caller::Library;
  bool needs_traffic = true;          ///< or the run gets the finding no-traffic
  bool is_whole_program = false;      ///< has no effect; released programs may set it
  bool is_powered_for_given = false;  ///< by the user, and not the source's default
  Temperature temperature = room_temperature;
  bool is_by_part_number = false;  ///< so it is that very module, and not any with its chip

 private:
  std::vector<const Adapter*> adapters() const;
  void set_option(std::string_view name, std::string_view value);

  Display display_;
  const Adapter* upstream_ = nullptr;
  std::map<std::string_view, std::string> options_;
};

/// What can be set of any display.
OptionTable<Setup> display_options();

}  // namespace lcdsim
