#include "controller.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/character/rules.hpp>

#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::rw1063 {
namespace {

constexpr Rule mode_zero =
    bus_rules::spi_mode.as(Severity::Note).worded("SPI mode 0", "use mode 3");

// The module's sheet gives its times at 210 kHz, which is outside the chip's own range.
constexpr character::Durations module_durations{210_kHz, 48_us, 1980_us, 48_us};
constexpr character::Durations chip_durations{540_kHz, 18500_ns, 760_us, 18500_ns};

character::Profile profile_for(const Setup& setup) {
  character::Profile profile{};
  profile.screen.glass = setup.glass();
  profile.screen.rom = &character::rom_for(setup, "0A-001");
  profile.durations = setup.limits == LimitSet::Chip ? chip_durations : module_durations;
  profile.reset_time = 40_ms;
  profile.blink_clocks = 99'900;  // 185 ms at 540 kHz
  const bool is_spi = setup.bus == Bus::Spi;
  profile.limits = {is_spi                  ? &spi_limits
                    : setup.bus == Bus::I2c ? &i2c_limits
                                            : &parallel_limits,
                    setup.at_five_volts() ? 0U : 1U};
  profile.power_limits = {&power_limits, profile.limits.column};
  profile.limits = setup.on_the_bus(profile.limits);
  if (setup.bus == Bus::Parallel) profile.wake_up = character::hitachi_flow;
  profile.i2c_address = setup.option("address", i2c_address_from);
  profile.has_contrast_pin = true;
  return profile;
}

}  // namespace

Controller::Controller(const Setup& setup) : character::Controller(setup, profile_for(setup)) {}

void Controller::accepted(const Word& word) {
  if (spi() != nullptr && !spi()->clock_idles_high()) {
    checker().report(mode_zero, word.at, "SCL was low as CS fell; the datasheet shows only mode 3");
  }
  if (!operation().seen_finished) return;
  const Measurement wait{word.at - busy_until(), frequency().period() / 2};
  checker().waited(rules::after_poll, word.at, wait, [&](Finding& finding) {
    finding.message = fmt::format("the write came {} after BF cleared; half a clock is {}",
                                  wait.text(), to_string_rounded_up(wait.limit));
  });
}

void Controller::conclude(Checker& checker, std::vector<Figure>& figures) const {
  character::Controller::conclude(checker, figures);
  if (!core().reg.display || !screen().is_tall(core()) || setup().option("rom") != "default")
    return;
  // In the HD44780's font, which this one follows, only these reach below the eighth row.
  constexpr std::uint32_t first_tall_code = 0xE0;
  for (std::uint8_t address = 0; address < character::Core::ddram_size; ++address) {
    const Cell& cell = core().ddram_at(address);
    if (cell.value < first_tall_code || !screen().shows(core(), address)) continue;
    return checker.report(rules::tall_rows, cell.written,
                          "the datasheet has no rows 9 and 10 of {:02X}h, so they are left blank",
                          cell.value);
  }
}

}  // namespace lcdsim::rw1063
