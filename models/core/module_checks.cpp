#include "module_checks.hpp"

#include "condition_rules.hpp"

namespace lcdsim {
namespace {

namespace rules = condition_rules;

void judge_supply(const Setup& setup, Checker& checker) {
  const SupplyRange range = setup.supply_range();
  if (range.has(setup.vdd)) return;
  checker.report(supply_rule, 0_ps, "the supply is {}; this module is made for {} to {}",
                 to_string(setup.vdd), to_string(range.min), to_string(range.max));
}

void judge_temperature(const Setup& setup, Checker& checker) {
  if (setup.is_at_room_temperature()) return;
  const auto report = [&](Severity severity, TemperatureRange range, std::string_view whose) {
    checker.report(rules::temperature.as(severity), 0_ps, "{} is outside {:g} to {} ({})",
                   to_string(setup.temperature), range.min.celsius, to_string(range.max), whose);
  };
  const Glass& glass = setup.display().glass;
  const DcLimits* const limits = setup.dc_limits(setup.limits);
  if (limits != nullptr && !limits->temperature.has(setup.temperature)) {
    report(Severity::Error, limits->temperature, limits->source);
  } else if (!wide_temperature.has(setup.temperature)) {
    report(Severity::Warning, wide_temperature, "the range of this display's glass");
  } else if (!glass.is_rated_by_temperature) {
    checker.report(rules::temperature.inferred(glass.finish->is_colour
                                                   ? "pictures show it at 25 C"
                                                   : "pictures follow the Midas 16x2's sheet"),
                   0_ps, "no sheet has figures for this glass at {}", to_string(setup.temperature));
  }
}

void judge_backlight(const Device& device, Checker& checker) {
  if (!device.use().moved.has(Pin::BL) || device.setup().glass().finish->has_backlight) return;
  checker.report(
      rules::module_pins.inferred("for a module with one, give --set glass=yellow-green"), 0_ps,
      "BL moved, but reflective glass has no backlight");
}

void judge_connector(const Device& device, Checker& checker) {
  const Setup& setup = device.setup();
  const Connector* const connector = setup.display().connector;
  if (connector == nullptr || !setup.is_by_part_number) return;
  if (connector->only_bus && *connector->only_bus != setup.bus) {
    return checker.report(rules::module_pins, 0_ps, "the module brings out only the {} bus, not {}",
                          connector->only_bus->name, setup.bus.name);
  }
  const PinSet lacking = connector->lacks & (device.use().moved | device.use().sampled);
  if (!lacking.empty())
    checker.report(rules::module_pins, 0_ps, "the module has no pin for {}",
                   to_string(lacking, "or"));
}

}  // namespace

void judge_module(const Device& device, Checker& checker) {
  judge_supply(device.setup(), checker);
  // The display behind a backpack speaks for itself.
  if (device.setup().adapter() != nullptr) return;
  judge_temperature(device.setup(), checker);
  judge_connector(device, checker);
  judge_backlight(device, checker);
}

}  // namespace lcdsim
