#include <lcdsim/models/core/levels.hpp>

#include "support/rigs.hpp"

namespace lcdsim::test {

TEST_CASE("each logic level and temperature is met at its limit, and broken just past it") {
  // Worked out from the datasheets, for the supply in each row.
  const struct {
    const char *display, *bus, *limits, *vdd;
    double vih, highest, vil, lowest, coldest, hottest;
  } rows[] = {{"st7066u-16x2", "parallel", "module", "5", 3.5, 5, 0.6, 0, -20, 70},
              {"st7066u-20x4", "parallel", "module", "4.5", 3.15, 4.5, 0.6, 0, -20, 70},
              {"st7066u-16x2", "parallel", "chip", "5", 2.2, 5.3, 0.6, -0.3, -20, 70},
              {"hd44780-16x2", "parallel", "module", "5", 2.2, 5.3, 0.6, -0.3, -30, 75},
              {"hd44780-16x2", "parallel", "module", "3", 2.1, 3.3, 0.55, -0.3, -30, 75},
              {"st7032-16x2", "i2c", "module", "3.3", 2.31, 3.6, 0.66, -0.3, -20, 70},
              {"st7032-16x2", "i2c", "chip", "3.3", 1.9, 3.6, 0.8, -0.3, -30, 85},
              {"st7032-16x2", "i2c", "chip", "5", 2.7, 5.3, 0.8, -0.3, -30, 85},
              {"rw1063-8x2", "spi", "module", "5", 3.5, 5.3, 1.5, -0.3, -20, 70},
              {"rw1063-8x2", "spi", "chip", "5", 2.5, 5.3, 0.55, -0.3, -40, 90},
              {"rw1063-8x2", "spi", "chip", "3", 2.1, 3.3, 0.6, -0.3, -40, 90},
              {"sbn1661g-122x32", "68", "module", "5", 2, 5, 0.8, 0, -20, 70},
              {"sbn1661g-122x32", "68", "chip", "5", 2.8, 5.3, 0.8, -0.3, -40, 85},
              {"sbn1661g-122x32", "68", "chip", "3", 2, 3.3, 0.8, -0.3, -40, 85},
              {"sed1520-122x32", "68", "module", "5", 2, 5.3, 0.8, -0.3, -30, 85},
              {"st7789v-240x320", "spi4", "module", "3.3", 2.31, 3.8, 0.99, -0.3, -20, 70},
              {"st7789v2-240x240", "spi4", "module", "2.8", 1.96, 3.3, 0.84, -0.3, -30, 85},
              {"hd44780-16x2", "pcf8574", "module", "5", 3.5, 5.5, 1.5, -0.5, -30, 75},
              {"hd44780-16x2", "mcp23008", "module", "5", 4, 5.6, 1, -0.6, -30, 75},
              {"hd44780-16x2", "74hc595", "module", "4.5", 3.15, 5, 1.35, -0.5, -30, 75},
              {"hd44780-16x2", "74hc595", "module", "4", 3, 4.5, 1, -0.5, -30, 75}};
  for (const auto& row : rows) {
    CAPTURE(row.display, row.bus, row.limits, row.vdd);
    const auto fails = [&](const char* rule, const std::string& setting) {
      return severity_of(
                 rule,
                 fmt::format("{{display: {}, bus: {}, limits: {}, vdd: {}, {}, steps: [init]}}",
                             row.display, row.bus, row.limits, row.vdd, setting)) == "error";
    };
    for (const auto& [limit, beyond] : {std::pair{row.vih, -0.001}, {row.highest, 0.001}}) {
      CHECK_FALSE(fails("input-level", fmt::format("options: {{io: {}}}", limit)));
      CHECK(fails("input-level", fmt::format("options: {{io: {}}}", limit + beyond)));
    }
    for (const auto& [limit, beyond] : {std::pair{row.coldest, -0.1}, {row.hottest, 0.1}}) {
      CHECK_FALSE(fails("temperature", fmt::format("temperature: {}", limit)));
      CHECK(fails("temperature", fmt::format("temperature: {}", limit + beyond)));
    }
    const Setup given =
        setup(row.display, {{"bus", row.bus}, {"limits", row.limits}, {"vdd", row.vdd}});
    const auto is_error = [&](double volts) {
      const auto breach = level_breach(given, Level::Low, {volts});
      return breach && breach->severity == Severity::Error;
    };
    for (const auto& [limit, beyond] : {std::pair{row.vil, 0.001}, {row.lowest, -0.001}}) {
      CHECK_FALSE(is_error(limit));
      CHECK(is_error(limit + beyond));
    }
  }
}

TEST_CASE("a level or a temperature that breaks only the second of two sheets is a warning") {
  const std::string graphic = "display: sbn1661g-122x32\nsteps: [init]\n";
  CHECK(severity_of("input-level", graphic + "options: {io: 2.79}") == "warning");
  CHECK(severity_of("input-level", graphic + "options: {io: 2.8}") == "none");
  CHECK(severity_of("temperature", graphic + "limits: chip\ntemperature: -21C") == "warning");
}

TEST_CASE("a display that is read puts its supply on the host's pins") {
  const std::string lcd = "display: hd44780-16x2\n",
                    polls = "steps: [init, read: {from: status}]\n";
  const Outcome outcome =
      play(lcd + "steps: [init, command: 0x81, read: {from: status}]\noptions: {io: 3.3}");
  REQUIRE(outcome.verdict.findings.size() == 1);
  CHECK(to_string(outcome.verdict.findings[0]) ==
        "note: reads put up to 5 V (VOH is at least 2.4 V) on the pins of a 3.3 V host; behind a "
        "level shifter give --set io=5V, or allow this rule if they tolerate it "
        "[st7066u.output-level]");
  CHECK(severity_of("output-level", lcd + polls + "options: {io: 4.69}") == "note");
  CHECK(severity_of("output-level", lcd + polls + "options: {io: 4.7}") == "none");
  CHECK(severity_of("output-level", lcd + "steps: [init]\noptions: {io: 3.3}") == "none");
  // The expander stands between them.
  CHECK(severity_of("output-level", lcd + polls + "bus: pcf8574\noptions: {io: 3.6}") == "none");
}

TEST_CASE("I2C's rise time follows from the pull-up and the capacitance") {
  // UM10204, section 7.1: tr = 0.8473 R C. With 100 pF, 1 us takes 11802 ohm.
  for (const auto& [display, ohms] :
       {std::pair{"st7032-16x2", 3540},
        {"rw1063-16x2\nbus: i2c", 3540},
        {"hd44780-16x2\nbus: pcf8574", 11802},
        {"hd44780-16x2\nbus: mcp23008\nsteps: [clock: 100kHz, init]", 11802},
        {"hd44780-16x2\nbus: mcp23008\nsteps: [clock: 400kHz, init]", 3540},
        {"hd44780-16x2\nbus: mcp23008", 1888}}) {
    CAPTURE(display);
    const auto with = [text = std::string(display)](int pullup, const char* load) {
      return fmt::format("display: {}\noptions: {{pullup: {}, bus-capacitance: {}}}\n{}", text,
                         pullup, load,
                         text.find("steps") == std::string::npos ? "steps: [init]" : "");
    };
    CHECK(severity_of("tr", with(ohms, "100pF")) == "none");
    CHECK(severity_of("tr", with(ohms + 1, "100pF")) == "error");
    CHECK(severity_of("bus-capacitance", with(200, "400pF")) == "none");
    CHECK(severity_of("bus-capacitance", with(200, "401pF")) == "error");
  }
  const std::string lcd = "display: st7032-16x2\nsteps: [init]\n";
  const Outcome slow = play(lcd + "options: {pullup: 10k, bus-capacitance: 200pF}");
  CHECK(in_ns(slow.verdict.margin("st7032.tr")->worst.measured) == Approx(1694.6).margin(0.1));
  CHECK_HAS(slow.verdict.findings.at(0).fix, "1.77 kohm or less");
  // What is half stated, or does not apply, is never passed in silence.
  for (const char* options : {"options: {pullup: 47k}", "options: {bus-capacitance: 10pF}",
                              "bus: spi\noptions: {pullup: 47k, bus-capacitance: 1nF}"})
    CHECK(severity_of("tr", lcd + options) == "note");
}

TEST_CASE("resistances, capacitances and temperatures are read as people write them") {
  for (const char* text : {"4700", "4.7k", "4k7", "4K7", "4.7 kohm", "4.7kΩ", "4700R"})
    CHECK(parse_resistance(text).ohms == Approx(4700));
  for (const char* text : {"200pF", "200p", "0.2 nF"})
    CHECK(parse_capacitance(text).picofarads == Approx(200));
  for (const char* text : {"-20C", "-20", "-20 °C"}) CHECK(parse_temperature(text).celsius == -20);
  CHECK(parse_voltage("3V3").volts == Approx(3.3));
  CHECK(parse_temperature("+70C").celsius == 70);
  CHECK_THROWS_WITH(parse_resistance("4.7"), ContainsSubstring("outside 100 ohm"));
  CHECK_THROWS_WITH(parse_resistance("k7"), ContainsSubstring("not a resistance"));
  CHECK_THROWS_WITH(parse_capacitance("200"), ContainsSubstring("such as 200pF"));
  CHECK_THROWS_WITH(parse_temperature("68F"), ContainsSubstring("in Celsius"));
}

}  // namespace lcdsim::test
