#include "contrast.hpp"

#include "condition_rules.hpp"

namespace lcdsim {
namespace {

// As shares of the best drive voltage: where lit dots vanish, and where unlit ones show and are
// as dark as lit ones.
constexpr double blank_below = 0.6, dark_above = 1.25, black_above = 1.4;

std::string_view look_at(double share) {
  if (share < 1) return share < blank_below ? "blank" : "faint";
  return share < black_above ? "dark" : "black";
}

std::string at_temperature(const Setup& setup) {
  return setup.is_at_room_temperature() ? "" : " at " + to_string(setup.temperature);
}

}  // namespace

std::optional<ContrastFault> contrast_fault(const Setup& setup, Voltage drive) {
  const Glass glass = setup.glass();
  if (!glass.drive_range) return std::nullopt;
  const double share = drive.volts / glass.drive.volts;
  const bool is_in_range = glass.drive_range->has(drive);
  if (is_in_range && share <= dark_above) return std::nullopt;
  const bool is_doubtful =
      !glass.is_rated_by_temperature && setup.display().glass.drive_range.value().has(drive);
  return ContrastFault{
      is_in_range || is_doubtful ? Severity::Note : Severity::Warning,
      is_in_range ? "dark background" : condition_rules::contrast.title,
      fmt::format("the glass needs about {}{} ({:.3g} to {}), and would be {}",
                  to_string(glass.drive), at_temperature(setup), glass.drive_range->min.volts,
                  to_string(glass.drive_range->max), look_at(share))};
}

bool breaks_lcd_supply(const Setup& setup, Voltage drive, Time at, Checker& checker) {
  const DcLimits* const limits = setup.dc_limits(setup.limits);
  if (limits == nullptr || !limits->lcd_supply || limits->lcd_supply->has(drive)) return false;
  checker.report(condition_rules::lcd_supply, at,
                 "the drive voltage is {:.4g} V; it must stay within {:g} to {} ({})", drive.volts,
                 limits->lcd_supply->min.volts, to_string(limits->lcd_supply->max), limits->source);
  return true;
}

void judge_contrast_pin(const Setup& setup, Time on_at, Checker& checker) {
  const Voltage drive = setup.contrast_pin_drive(), needed = setup.glass().drive;
  if (breaks_lcd_supply(setup, drive, 0_ps, checker) || on_at == never) return;
  const auto fault = contrast_fault(setup, drive);
  const double best_v0 = setup.start_up_supply().volts - needed.volts;
  if (setup.given(v0_option, parse_voltage)) {
    if (!fault) return;
    const std::string fix = fmt::format("set V0 to about {:.2g} V{}", best_v0,
                                        best_v0 < 0 ? ", from a negative supply" : "");
    const Rule& rule = condition_rules::contrast;
    return checker.report(rule.as(fault->severity).worded(fault->title, fix), on_at,
                          "VDD - V0 is {}; {}", to_string(drive), fault->text);
  }
  const bool is_at_ground = drive.volts < setup.display().glass.drive.volts;
  if (!fault && !(is_at_ground && drive.volts < needed.volts)) return;
  const std::string how = fmt::format("if V0 is {}, give --set v0={:.2g}V",
                                      best_v0 < 0 ? "below ground" : "set for that", best_v0);
  checker.report(condition_rules::contrast.inferred(how), on_at,
                 "a potentiometer {} gives {}, and the glass needs {}{}",
                 is_at_ground ? "at ground" : "that is set for 25 C", to_string(drive),
                 to_string(needed), at_temperature(setup));
}

}  // namespace lcdsim
