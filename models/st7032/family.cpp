#include "family.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/character/hosts.hpp>
#include <lcdsim/models/character/options.hpp>
#include <lcdsim/models/character/rules.hpp>
#include <lcdsim/models/character/vocabulary.hpp>
#include <lcdsim/models/core/condition_rules.hpp>

#include "controller.hpp"
#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::st7032 {
namespace {

/// From the module's sheet.
Glass mccog21605_glass() {
  Glass glass;
  glass.dot_size = {0.55, 0.65};
  glass.dot_pitch = {0.60, 0.70};
  glass.cell_pitch = {3.55, 5.95};
  glass.margin = {2.40, 1.80};
  glass.finish = &white_finish;
  glass.rise = 250_ms;
  glass.fall = 100_ms;
  glass.drive = 4.5_V;
  // The sheet gives no range. Its own code for 3 V gives 4.95 V at 3.3 V, which must pass.
  glass.drive_range = {3.7_V, 5.5_V};
  return glass.with_cells(16, 2);
}

constexpr Connector mccog21605_connector{"VOUT,CAP1N,CAP1P,VDD,VSS,SDA,SCL,RST (RESET)", Bus::I2c};

Glass glass_for(const Setup& setup) {
  Glass glass = monochrome_glass(setup);
  glass.has_icons = setup.option("icons") == "on";
  return glass;
}

Port port_for(const Setup& setup) {
  if (setup.bus == Bus::I2c) return i2c_port(setup.bus, Pin::RESET);
  if (setup.bus == Bus::Spi) return spi_port(Pin::RESET);
  constexpr PinSet idle_high = Pin::CS | Pin::RESET;
  return {setup.bus, Pin::RS | Pin::RW | Pin::E | db0_7.pins() | idle_high,
          Pin::RS | Pin::E | db4_7.pins(), db0_7.pins(), idle_high};
}

void initialise(Host& host, bool four_bits) {
  const std::uint32_t function_set = character::set_function(host, four_bits, true);
  if (host.setup().option("ext") == "0") {
    // With a gain of 2 and the booster where it is allowed, pick the contrast that gives 4.5 V.
    const double vdd = host.setup().start_up_supply().volts;
    const bool boosted = vdd <= 3.5;
    const double wanted = boosted ? 4.5 : std::min(4.5, vdd - 0.5);
    const auto contrast = static_cast<std::uint32_t>(wanted / (2 * vdd) * 100 - 36 + 1e-6);
    host.write(Register::Command,
               Words{function_set | 1, 0x14, 0x70 | (contrast & 0xF),
                     (boosted ? 0x54 : 0x50) | contrast >> 4, 0x6C, function_set});
  }
  character::switch_on(host);
}

Family describe() {
  Family family;
  family.name = "st7032";
  family.title = "ST7032";
  family.min_supply = 2.7_V;
  family.max_supply = 5.5_V;
  family.buses = {Bus::I2c, Bus::Spi, Bus::Parallel};
  family.displays = {Display::of("st7032", 3.3_V, mccog21605_glass())
                         .with_sheet("MCCOG21605C6W", {3.0_V, 5.0_V}, &mccog21605_connector),
                     Display::of("st7032", 3.3_V, mccog21605_glass().with_cells(8, 2))};
  family.options = {
      {"opr", "00|10|01|11", "straps OPR1 and OPR2: codes below 16, 8, 6 or 0 come from CGRAM"},
      {"shls", "1|0", "strap SHLS: 0 reverses the segments"},
      {"shlc", "1|0", "strap SHLC: 0 reverses the commons"},
      {"ext", "0|1", "strap EXT: 1 leaves out the extended instructions"},
      {"icons", "off|on", "on: the glass has an icon row"},
      character::rom_option("default|FILE"),
      glass_option};
  family.tables = {&i2c_limits, &spi_limits, &parallel_limits, &reset_limits, &power_limits};
  family.rules = character::shared_rules(
      "st7032", {&character::rules::serial_width, &character::rules::i2c_read,
                 &character::rules::control_byte, &bus_rules::partial_word, &bus_rules::framing,
                 &bus_rules::not_addressed, &bus_rules::not_acknowledged, &bus_rules::spi_mode,
                 &rules::contrast, &rules::headroom, &rules::booster, &rules::settling,
                 &rules::function_set, &rules::instruction_table, &rules::undefined_icons,
                 &rules::select_edge, &condition_rules::bus_capacitance});
  family.dc_limits = dc_limits;
  family.consequences = character::consequences;
  family.port = port_for;
  family.oscillator = [](const Setup&) { return oscillator_range; };
  family.glass = glass_for;
  family.make_host = [](DisplayLink& link) { return character::make_host(link, i2c_address); };
  family.initialise = initialise;
  family.vocabulary = character::vocabulary;
  family.examples = examples;
  family.make = make<Controller>;
  return family;
}

}  // namespace

const Family& family() {
  static const Family instance = describe();
  return instance;
}

}  // namespace lcdsim::st7032
