// Steps do what they say.

#include "support/catch.hpp"
#include "support/rigs.hpp"

namespace lcdsim::test {

TEST_CASE("fill covers the glass in every rotation") {
  for (const char* display : {"240x320", "240x240", "135x240"}) {
    for (const int madctl : {0x00, 0x60, 0xA0, 0xC0}) {
      passes(fmt::format(
          "{{display: st7789v-{}, steps: [init, command: 0x36, data: {}, fill: {{colour: red}}],"
          " expect: {{pixels: {{colour: red}}, findings: []}}}}",
          display, madctl));
    }
  }
}

TEST_CASE("the bus clock is set by its frequency") {
  CHECK(play("{display: st7032-16x2, steps: [clock: 100kHz, init]}")
            .verdict.margin("st7032.fSCL")
            ->worst.measured == 10_us);
  CHECK(play("{display: rw1063-8x2, steps: [timing: {tSCYC: 2MHz}, init]}")
            .verdict.margin("rw1063.tSCYC")
            ->worst.measured == 500_ns);
}

TEST_CASE("overrides that contradict each other are refused with the reason") {
  CHECK_THROWS_WITH(play("{display: st7032-16x2, steps: [timing: {fSCL: 1us, tLOW: 2us}, init]}"),
                    "test.yaml:1: the timing fSCL = 1 us and tLOW = 2 us cannot be kept: one phase "
                    "fills the whole cycle");
}

TEST_CASE("read and sample show what they got") {
  const std::string report = passes(R"(display: st7066u-16x2
steps:
  - {init: 8, text: Hi, command: 0x80, read: {count: 2}}
  - {wait: 1ms, pins: {RS: 0, RW: 1, DB: z}}
  - {wait: 1us, pins: {E: 1}}
  - {wait: 1us, sample: DB})");
  CHECK_HAS(report, "test.yaml:3: read 48h 69h\ntest.yaml:6: read 02h");
}

TEST_CASE("a wait that the default pace lengthens gets a note") {
  const std::string yaml =
      "{{display: st7066u-16x2, steps: [init, command: 1, wait: {}, text: A]}}";
  CHECK_HAS(passes(fmt::format(yaml, "1ms")), "'pace: none' turns that off");
  CHECK(play(fmt::format(yaml, "3ms")).input_notes.empty());
}

}  // namespace lcdsim::test
