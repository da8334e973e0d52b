#include "family.hpp"

#include <lcdsim/models/core/bus_hosts.hpp>
#include <lcdsim/models/core/condition_rules.hpp>

#include "controller.hpp"
#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::sbn1661g {
namespace {

constexpr Consequence consequences[] = {
    {"tCYC", Consequence::Relation::SameEvent, "busy"},
    {"write-ignored", Consequence::Relation::SameEvent, "tAH"},
    {"busy", Consequence::Relation::After, "unwritten display-off"},
    {"bus-mode", Consequence::Relation::After, "unwritten display-off"},
};

/// From the module's sheet.
Glass mc122032_glass() {
  Glass glass;
  glass.width = 122;
  glass.height = 32;
  glass.dot_size = {0.345, 0.345};
  glass.dot_pitch = {0.375, 0.375};
  glass.margin = {3.14, 1.515};
  glass.finish = &yellow_green_finish;
  glass.rise = 100_ms;
  glass.fall = 100_ms;
  glass.drive = 4.35_V;
  glass.drive_range = {4.2_V, 4.5_V};
  return glass;
}

constexpr Connector mc122032_connector{
    "NC,VSS,VDD,V0,A0,E1,E2,DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7,RW,VEE,NC", Bus::M68,
    Pin::RESET | Pin::CL | Pin::FR};

OscillatorRange oscillator_for(const Setup& setup) {
  if (setup.at_five_volts()) {
    return is_epson(setup) ? OscillatorRange{15_kHz, 18_kHz, 21_kHz}
                           : OscillatorRange{17.6_kHz, 21.5_kHz, 25.9_kHz};
  }
  return is_epson(setup) ? OscillatorRange{11_kHz, 16_kHz, 21_kHz}
                         : OscillatorRange{15.7_kHz, 19.1_kHz, 22.8_kHz};
}

Port port_for(const Setup& setup) {
  const auto clock = setup.option("clock");
  PinSet pins = Pin::A0 | Pin::RESET | db0_7.pins();
  if (clock != "internal") pins |= Pin::CL | Pin::FR;
  const PinSet outputs = clock == "external" ? PinSet(Pin::FR) : PinSet();
  const PinSet needed = pins - Pin::RESET - Pin::FR;
  if (setup.bus == Bus::M68) {
    constexpr PinSet strobes = Pin::E1 | Pin::E2;
    return {setup.bus, pins | strobes | Pin::RW, needed | strobes, {}, Pin::RESET, outputs};
  }
  constexpr PinSet strobes = Pin::RD | Pin::WR | Pin::CS1 | Pin::CS2;
  return {setup.bus, pins | strobes, needed | Pin::WR, {}, strobes, outputs};
}

class TwoChipHost final : public ParallelHost {
 public:
  explicit TwoChipHost(DisplayLink& link)
      : ParallelHost(link, strobe_pins(link.look(0_ps).setup().bus, true, true)) {}

 private:
  void select_chips(bool left, bool right) override {
    master().use(strobe_pins(setup().bus, left, right));
  }

  void write_words(Register target, Span<std::uint32_t> words) override {
    master().write(target, db0_7, words[0]);
  }

  Words read_words(Register source, std::size_t /*count*/,
                   std::optional<int> /*dummies*/) override {
    return {master().read(source, db0_7)};
  }
};

void initialise(Host& host, bool /*four_bits*/) {
  host.select_chips(true, true);
  host.write(Register::Command, Words{0xA4, 0xA9, 0xA0, 0xC0});
  for (std::uint32_t page = 0; page < ram_pages; ++page) {
    host.write(Register::Command, Words{0xB8 + page, 0x00});
    host.write(Register::Data, Words(ram_columns));
  }
  host.write(Register::Command, Words{0xB8, 0x00, 0xAF});
}

Vocabulary vocabulary(const Setup& /*setup*/) {
  Vocabulary words;
  Vocabulary::add(words.commands,
                  {0x00, 0xA0, 0xA4, 0xA9, 0xAF, 0xB8, 0xB9, 0xBA, 0xBB, 0xC0, 0xE2}, 40);
  Vocabulary::add(words.commands, {0xA1, 0xAE, 0xE0, 0xEE}, 10);
  Vocabulary::add_range(words.commands, 0x01, ram_columns - 1, 1);
  Vocabulary::add_range(words.commands, 0xC1, 0xDF, 0.5);
  Vocabulary::add_range(words.data, 0x00, 0xFF, 1);
  Vocabulary::add(words.data, {0x00, 0xFF}, 30);
  return words;
}

Family describe() {
  Family family;
  family.name = "sbn1661g";
  family.title = "SBN1661G and SED1520";
  family.min_supply = 2.7_V;
  family.max_supply = 5.5_V;
  family.buses = {Bus::M68, Bus::I8080};
  family.displays = {Display::of("sbn1661g", 5.0_V, mc122032_glass())
                         .with_sheet("MC122032C6W", {4.75_V, 5.25_V}, &mc122032_connector),
                     Display::of("sed1520", 5.0_V, mc122032_glass())};
  family.displays.front().glass.finish = &reflective_finish;
  family.displays.front().has_negative_supply = true;
  family.options = {{"clock", "internal|external|slave",
                     "external: CL is an input and FR an output; slave: both are inputs"},
                    v0_option,
                    glass_option};
  family.tables = {&m68_limits, &i8080_limits, &clock_limits};
  family.rules =
      rules_of("sbn1661g",
               {&rules::busy, &rules::bus_mode, &rules::undefined_command, &rules::column,
                &rules::dummy_read, &rules::modify_column, &rules::chip_dependent,
                &rules::spoilt_scan, &rules::display_off, &rules::no_clock, &rules::unwritten,
                &condition_rules::contrast, &condition_rules::lcd_supply},
               module_rules("sbn1661g", common_rules("sbn1661g")));
  family.dc_limits = dc_limits;
  family.consequences = consequences;
  family.port = port_for;
  family.oscillator = oscillator_for;
  family.make_host = make_host<TwoChipHost>;
  family.initialise = initialise;
  family.vocabulary = vocabulary;
  family.examples = examples;
  family.make = make<Controller>;
  return family;
}

}  // namespace

bool is_epson(const Setup& setup) { return setup.display().chip == "sed1520"; }

const Family& family() {
  static const Family instance = describe();
  return instance;
}

}  // namespace lcdsim::sbn1661g
