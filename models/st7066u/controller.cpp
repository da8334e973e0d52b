#include "controller.hpp"

#include <lcdsim/models/character/rules.hpp>

#include "limits.hpp"

namespace lcdsim::st7066u {
namespace {

using character::rules::start_up_wait;

constexpr character::Durations module_durations{270_kHz, 39_us, 1530_us, 43_us};
constexpr character::Durations chip_durations{270_kHz, 37_us, 1520_us, 37_us};

bool is_hitachi(const Setup& setup) { return setup.display().chip == "hd44780"; }

character::Profile profile_for(const Setup& setup) {
  const bool hitachi = is_hitachi(setup);
  character::Profile profile{};
  profile.screen.glass = setup.glass();
  profile.screen.rom = &character::rom_for(setup, hitachi ? "A00" : "0A");
  profile.screen.split = setup.option("layout") == "split" && profile.screen.glass.rows == 1;
  profile.durations = hitachi || setup.limits == LimitSet::Chip ? chip_durations : module_durations;
  profile.reset_time = hitachi ? 10_ms : 40_ms;
  profile.blink_clocks = 102'400;
  profile.limits = {&parallel_limits, (hitachi ? 2U : 0U) + (setup.at_five_volts() ? 0U : 1U)};
  profile.power_limits = {&power_limits, profile.limits.column};
  profile.limits = setup.on_the_bus(profile.limits);
  profile.wake_up = character::hitachi_flow;
  profile.wake_up.severity = hitachi ? Severity::Warning : Severity::Note;
  profile.has_early_nibble = !hitachi;
  profile.address_lag_clocks = hitachi ? 1.5 : 0;
  profile.alternates_in_each_line = hitachi;
  profile.has_contrast_pin = true;
  return profile;
}

}  // namespace

Controller::Controller(const Setup& setup) : character::Controller(setup, profile_for(setup)) {}

void Controller::accepted(const Word& word) {
  if (!is_hitachi(setup()) || !operation().name.empty() || operation().seen_finished) return;
  const Measurement wait{word.at - operation().began,
                         setup().start_up_supply().volts >= 4.5 ? 15_ms : 40_ms};
  checker().waited(start_up_wait, word.at, wait, [&](Finding& finding) {
    finding.message = fmt::format("the first write came {} after power-on; the flow waits {}",
                                  wait.text(), to_string(wait.limit));
    finding.fix = "wait 40 ms before the first instruction";
  });
}

}  // namespace lcdsim::st7066u
