#include "controller.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/character/rules.hpp>

#include "limits.hpp"

namespace lcdsim::rw1063 {
namespace {

constexpr Rule mode_zero =
    bus_rules::spi_mode.as(Severity::Note).worded("SPI mode 0", "use mode 3");

constexpr Rule after_poll{
    "after-poll",
    Kind::Busy,
    Severity::Warning,
    "write right after the busy flag cleared",
    "The RW1063 needs half an oscillator clock more after its busy flag clears. The model accepts "
    "the write.",
    "wait 4 us after the poll that reads BF = 0",
    Effect::Taken};

// The module's sheet gives its times at 210 kHz, which is outside the chip's own range.
constexpr character::Durations module_durations{210_kHz, 48_us, 1980_us, 48_us};
constexpr character::Durations chip_durations{540_kHz, 18500_ns, 760_us, 18500_ns};

const character::Durations& durations_for(const Setup& setup) {
  return setup.limits == LimitSet::Chip ? chip_durations : module_durations;
}

OscillatorRange oscillator_for(const Setup& setup) {
  // The module's figure is already slower than the slowest chip.
  return setup.limits == LimitSet::Chip ? OscillatorRange{380_kHz, 540_kHz, 700_kHz}
                                        : OscillatorRange{210_kHz, 210_kHz, 700_kHz};
}

character::Profile profile_for(const Setup& setup) {
  character::Profile profile{};
  profile.screen.glass = setup.glass();
  profile.screen.rom = &character::rom("0A-001");
  profile.durations = durations_for(setup);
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
  const auto address = setup.option("address");
  profile.i2c_address =
      static_cast<std::uint8_t>(address.empty() ? 0x3C : parse_integer(address, 0x3C, 0x3F));
  return profile;
}

Port port_for(const Setup& setup) {
  if (setup.bus == Bus::I2c) return i2c_port(setup.bus);
  return setup.bus == Bus::Spi ? spi_port() : character::pulled_up_parallel_port;
}

}  // namespace

const Family& family() {
  static const Family instance{
      "rw1063",
      "RW1063",
      2.7_V,
      5.5_V,
      {Bus::Spi, Bus::I2c, Bus::Parallel},
      {{"address", "", "the I2C address that SA1 and SA0 give: 3Ch to 3Fh (default 3Ch)"},
       v0_option},
      {&spi_limits, &i2c_limits, &parallel_limits, &power_limits},
      character::shared_rules(
          "rw1063", {&character::rules::serial_width, &character::rules::i2c_read,
                     &character::rules::control_byte, &bus_rules::partial_word, &bus_rules::framing,
                     &bus_rules::not_addressed, &bus_rules::spi_mode,
                     &character::rules::held_status, &after_poll}),
      port_for,
      oscillator_for,
      make<Controller>,
      character::consequences,
  };
  return instance;
}

Controller::Controller(const Setup& setup) : character::Controller(setup, profile_for(setup)) {}

void Controller::accepted(const Word& word) {
  if (spi() != nullptr && !spi()->clock_idles_high()) {
    checker().report(mode_zero, word.at, "SCL was low as CS fell; the datasheet shows only mode 3");
  }
  if (!operation().seen_finished) return;
  const Measurement wait{word.at - busy_until(), frequency().period() / 2};
  checker().waited(after_poll, word.at, wait, [&](Finding& finding) {
    finding.message = fmt::format("the write came {} after BF cleared; half a clock is {}",
                                  to_string(wait.measured), to_string_rounded_up(wait.limit));
  });
}

}  // namespace lcdsim::rw1063
