#include <lcdsim/models/st7789v/gamma.hpp>

#include "tft.hpp"

namespace lcdsim::test::tft {
namespace {

std::string after_init(const std::string& steps, const std::string& settings = {}) {
  return fmt::format("display: st7789v-240x320\nsteps: [init, {}]\n{}", steps, settings);
}

}  // namespace

TEST_CASE("ST7789V settings pass at their limits, and get a remark just past them") {
  const struct {
    const char *rule, *severity, *right, *wrong, *settings = "";
  } rows[] = {
      {"missing-data", "note", "{command: 0x2a, data: [0, 0, 0, 9]}, command: 0",
       "{command: 0x2a, data: [0, 0, 0]}, command: 0"},
      {"missing-data", "note", "command: [0x35, 0]", "command: [0x3a, 0]"},
      {"no-effect", "note", "{command: 0x44, data: [1, 87]}", "{command: 0x44, data: [1, 88]}"},
      {"no-effect", "note", "{command: 0xb0, data: [0, 0xf0]}, command: 0x2c",
       "{command: 0xb0, data: [0, 0xf8]}, command: 0x2c", "bus: 8080-16"},
      {"no-effect", "note", "{command: 0xb0, data: [0, 0xf8]}, command: 0x2c",
       "{command: 0xe7, data: 0x10}, command: 0x2c"},
      {"undefined-read", "note", "{command: 0x3a, data: 0x66}, command: 0x2e",
       "{command: 0x3a, data: 0x55}, command: 0x2e"},
      {"undefined-read", "note", "command: 0x45", "command: [0x10, 0x45]"},
      {"power-off", "note", "command: 0x10, power-cycle: 1s", "power-cycle: 1s"},
      {"power-off", "note", "pins: {RESET: 0}, wait: 120ms, pins: {VDD: 0}",
       "pins: {RESET: 0}, wait: 119ms, pins: {VDD: 0}"},
      {"parameter", "warning", "{command: 0x36, data: 0x03}", "{command: 0x35, data: 0x02}"},
      {"parameter", "warning", "{command: 0xc6, data: 0xef}", "{command: 0xc6, data: 0xcf}"},
      {"parameter", "warning", "{command: 0xc6, data: 0x0f}", "{command: 0xc6, data: 0x2f}"},
      {"parameter", "warning", "{command: 0xc8, data: 0x08}", "{command: 0xc8, data: 0x09}"},
      {"parameter", "warning", "{command: 0xca, data: 0x0f}", "{command: 0xca, data: 0x0e}"},
      {"parameter", "warning", "{command: 0xd2, data: 0x4c}", "{command: 0xd2, data: 0x4d}"},
      {"parameter", "note", "{command: 0x3a, data: 0x05}", "{command: 0x3a, data: 0x75}"},
      {"parameter", "warning", "{command: 0xe4, data: [0x1d, 10, 0x10]}",
       "{command: 0xe4, data: [0x1d, 11, 0x10]}"},
      {"parameter", "warning", "{command: 0xb3, data: [0, 0xef, 0x0f]}",
       "{command: 0xb3, data: [0, 0x0f, 0x2f]}"},
      // VAP reaches 6.4 V and VAN -4.6 V, then VAP 4.45 V and VAN -2.65 V.
      {"parameter", "note", "{command: 0xc3, data: 0x27}",
       "{command: 0xc3, data: 0x27}, {command: 0xbb, data: 0x21}"},
      {"parameter", "note", "{command: 0xc3, data: 0x27}",
       "{command: 0xc3, data: 0x27}, {command: 0xbb, data: 0x1f}"},
      {"parameter", "note", "{command: 0xc3, data: 0}",
       "{command: 0xc3, data: 0}, {command: 0xbb, data: 0x1f}"},
      {"parameter", "note", "{command: 0xc3, data: 0}",
       "{command: 0xc3, data: 0}, {command: 0xbb, data: 0x21}"},
      // VAP is 5.5 V and VCOM's 0.9 V, against an AVDD of 6.4 V.
      {"parameter", "warning", "{command: 0xc3, data: 0x27}, {command: 0xd0, data: [0xa4, 1]}",
       "{command: 0xc3, data: 0x27}, {command: 0xd0, data: [0xa4, 1]}, {command: 0xbb, data: "
       "0x21}"},
      // VCOM is 1.675 V and a step more, until a reset.
      {"parameter", "warning",
       "{command: 0xc3, data: 0x12}, {command: 0xbb, data: 0x3f}, wait: 5s, reset: 1ms",
       "{command: 0xbb, data: 0x3f}, {command: 0xc5, data: 0x21}, wait: 5s, reset: 1ms"},
      {"parameter", "warning",
       "{command: 0xc3, data: 0x12}, {command: 0xbb, data: 0x3f}, {command: 0xc5, data: 0x21}, "
       "wait: 10ms, {command: 0xc4, "
       "data: 0x1f}",
       "{command: 0xbb, data: 0}, {command: 0xc4, data: 0x1f}"}};
  for (const auto& [rule, severity, right, wrong, settings] : rows) {
    INFO(wrong);
    CHECK(severity_of(rule, after_init(right, settings)) == "none");
    CHECK(severity_of(rule, after_init(wrong, settings)) == severity);
  }
}

TEST_CASE("ST7789V settings that are only stored are named") {
  for (const auto& [command, name] : {std::pair{"0xe4, data: [0x27, 0, 0x14]", "GATECTRL's SM is"},
                                      {"0xc6, data: 0xef", "FRCTRL2's NLA is"},
                                      {"0xb5, data: 0x01", "PARCTRL's ISC is"},
                                      {"0xc7, data: 0x01", "CABCCTRL is"},
                                      {"0xe8, data: 0x83", "PWCTRL2 is"}}) {
    const Outcome outcome =
        play(after_init(fmt::format("{{command: {}}}, fill: {{colour: red}}", command)));
    CHECK_HAS(outcome.verdict.finding("st7789v.not-modelled")->message, name);
  }
}

TEST_CASE("only CMD2EN's own key locks and unlocks the ST7789V's second table") {
  Fixture fixture(on_bus("spi4", {{"extc", "0"}}));
  const auto id_after = [&](const Words& cmd2en, std::uint32_t id) {
    fixture.host().command(0xDF, cmd2en);
    fixture.host().command(0xC1, {id, 0, 0});
    return ask(fixture.host(), 0xDA).front();
  };
  CHECK(id_after({0x5A, 0x69, 0x03, 1}, 1) == 0x85);
  CHECK(id_after({0x5A, 0x69, 0x02, 1}, 2) == 2);
  CHECK(id_after({0x00, 0x00, 0x00, 0}, 3) == 3);
  CHECK(id_after({0x5A, 0x69, 0x02, 0}, 4) == 3);
}

TEST_CASE("the first pulse of TE after STE is at its line of the next frame") {
  Fixture fixture(on_bus("8080-8"));
  Host& host = fixture.host();
  switch_on(host);
  for (const Time phase : {1_ms, 10_ms, 16500_us}) {
    host.command(0x34);
    fixture.pins().wait(40_ms + phase);
    const Words now = ask(host, 0x45, 2);
    const Time sent = fixture.pins().now();
    host.command(0x44, {0, 100});
    REQUIRE(wait_for_edge(host, Pin::TE, Level::High, 40_ms));
    // A frame has 344 lines of 49 us.
    CHECK(in_seconds(fixture.pins().now() - sent) / 49e-6 ==
          Approx(344 - (now[0] * 256 + now[1]) + 100).margin(1.1));
    CHECK(ask(host, 0x45, 2) == Words{0, 100});
  }
}

TEST_CASE("the ST7789V's gamma curve follows the datasheet's formulas") {
  // Worked out from pages 141 to 143, for the reset values on page 294.
  const std::pair<int, double> levels[] = {
      {0, 1.0},     {1, 0.9922},  {2, 0.9767},  {3, 0.9500},  {4, 0.9160},  {6, 0.8310},
      {8, 0.7657},  {13, 0.6792}, {16, 0.6506}, {20, 0.6124}, {27, 0.5705}, {36, 0.5240},
      {43, 0.4961}, {50, 0.4612}, {52, 0.4511}, {57, 0.4171}, {58, 0.4047}, {59, 0.3938},
      {61, 0.3566}, {62, 0.3178}, {63, 0.0775}};
  const auto curve = st7789v::gamma_curve(st7789v::Registers(false), st7789v::PVGAMCTRL);
  for (const auto& [level, share] : levels) {
    INFO(level);
    CHECK(curve[level] == Approx(share).margin(1e-4));
  }
}

TEST_CASE("the gamma tables move a grey to the one that had its voltage, and leave the dots") {
  // V20 gets the voltage that V43 had.
  const std::string tables =
      "fill: {colour: '#808080'}, "
      "{command: 0xe0, data: [0xd0, 0, 2, 7, 0x0b, 0x1a, 0x40, 0x54, 0x40, 0x29, 0x12, 0x12, 0x12, "
      "0x17]}, "
      "{command: 0xe1, data: [0xd0, 0, 2, 7, 0x05, 0x25, 0x44, 0x44, 0x44, 0x1c, 0x18, 0x16, 0x1c, "
      "0x1d]}";
  const Outcome plain = play(after_init("fill: {colour: '#808080'}")),
                ips = play(after_init(tables));
  CHECK(plain.device->picture(Moment::Settled).greys.empty());
  CHECK((ips.device->dots() == plain.device->dots()));
  CHECK(ips.verdict.findings.empty());
  CHECK(play(after_init(tables, "options: {gamma: off}"))
            .device->picture(Moment::Settled)
            .greys.empty());
  CHECK(ips.device->picture(Moment::Settled).greys.at(63 - 20) == Approx(63 - 43));
  CHECK(play(after_init(tables, "options: {glass: tn}"))
            .device->picture(Moment::Settled)
            .greys.at(20) == Approx(43));
}

}  // namespace lcdsim::test::tft
