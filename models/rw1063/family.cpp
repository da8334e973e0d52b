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

namespace lcdsim::rw1063 {
namespace {

/// From the module's sheet.
Glass mc20805_glass() {
  Glass glass;
  glass.dot_size = {0.56, 0.66};
  glass.dot_pitch = {0.60, 0.70};
  glass.cell_pitch = {3.55, 5.94};
  glass.margin = {5.095, 2.25};
  glass.finish = &blue_finish;
  glass.rise = 250_ms;
  glass.fall = 250_ms;
  glass.drive = 4.5_V;
  glass.drive_range = {4.1_V, 5.0_V};
  return glass.with_cells(8, 2);
}

constexpr Connector mc20805_connector{"LED+,LED-,VSS,VDD,SCLK (SCL),SID (SDA),V0,/CSB (CS),RS,NC",
                                      Bus::Spi};

OscillatorRange oscillator_for(const Setup& setup) {
  // The module's figure is already slower than the slowest chip.
  return setup.limits == LimitSet::Chip ? OscillatorRange{380_kHz, 540_kHz, 700_kHz}
                                        : OscillatorRange{210_kHz, 210_kHz, 700_kHz};
}

Port port_for(const Setup& setup) {
  if (setup.bus == Bus::I2c) return i2c_port(setup.bus);
  return setup.bus == Bus::Spi ? spi_port() : character::pulled_up_parallel_port;
}

std::unique_ptr<Host> host_for(DisplayLink& link) {
  return character::make_host(link, i2c_address_from(link.look(0_ps).setup().option("address")));
}

void initialise(Host& host, bool four_bits) {
  character::set_function(host, four_bits, host.setup().glass().rows > 1);
  character::switch_on(host);
}

Family describe() {
  Family family;
  family.name = "rw1063";
  family.title = "RW1063";
  family.min_supply = 2.7_V;
  family.max_supply = 5.5_V;
  family.buses = {Bus::Spi, Bus::I2c, Bus::Parallel};
  family.displays = {Display::of("rw1063", 5.0_V, mc20805_glass())
                         .with_sheet("MC20805A6W", {4.5_V, 5.5_V}, &mc20805_connector),
                     Display::of("rw1063", 5.0_V, mc20805_glass().with_cells(16, 1)),
                     Display::of("rw1063", 5.0_V, mc20805_glass().with_cells(16, 2)),
                     Display::of("rw1063", 5.0_V, mc20805_glass().with_cells(20, 4))};
  family.options = {
      {"address", "", "the I2C address that SA1 and SA0 give: 3Ch to 3Fh (default 3Ch)",
       accepted_by<i2c_address_from>},
      character::rom_option("default|0A|FILE"),
      character::cell_option,
      v0_option,
      glass_option};
  family.tables = {&spi_limits, &i2c_limits, &parallel_limits, &power_limits};
  family.rules = character::shared_rules(
      "rw1063", {&character::rules::serial_width, &character::rules::i2c_read,
                 &character::rules::control_byte, &bus_rules::partial_word, &bus_rules::framing,
                 &bus_rules::not_addressed, &bus_rules::not_acknowledged, &bus_rules::spi_mode,
                 &character::rules::held_status, &rules::after_poll, &rules::tall_rows,
                 &condition_rules::contrast, &condition_rules::bus_capacitance});
  family.dc_limits = dc_limits;
  family.glass = character::glass_with_cells;
  family.consequences = character::consequences;
  family.port = port_for;
  family.oscillator = oscillator_for;
  family.make_host = host_for;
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

}  // namespace lcdsim::rw1063
