#include "family.hpp"
#include "limits.hpp"

namespace lcdsim::st7789v {
namespace {

Examples host_timing(const LimitTable& table, Bus bus) {
  return timing_examples({&table}, {fmt::format("bus: {}", bus.name)}, {},
                         {"command: 0x36", "data: 0x48", "command: 0x2e", "read: {count: 3}",
                          "command: 0x0b", "read: {count: 1}", "command: 0x00"});
}

}  // namespace

Examples examples() {
  Examples list = {
      {"tchw", {"timing: {tchw: 39ns}", "command: [0x00, 0x00]"}, {"bus: spi3"}},
      {"tcsf",
       {"{wait: 1us, pins: {CS: 0, DB: 0}}", "{wait: 1us, pins: {WR: 0}}",
        "{wait: 1us, pins: {WR: 1}}", "{wait: 1us, pins: {CS: 1}}",
        "{wait: 9ns, pins: {CS: 0, WR: 0}}"},
       {"bus: 8080-8"}},
      {"supply", {"init"}, {"vdd: 3.6"}},
      {"late-read",
       {"command: 0x0a", "{wait: 1us, pins: {CS: 0, DC: 1, DB: z}}", "{wait: 1us, pins: {RD: 0}}",
        "{wait: 1us, pins: {RD: 1}}", "{wait: 1us, sample: DB}"},
       {"bus: 8080-8"}},
      {"unwritten", {"init", "fill: {colour: red, region: [0, 0, 240, 240]}"}},
      {"pixel-count", {"init", "{command: 0x2c, data: [0xf8, 0x00, 0xf8]}"}},
      {"unavailable-mode", {"init", "{command: 0xb0, data: [0x02, 0xf0]}", "command: 0x12"}},
      {"not-modelled",
       {"init", "{command: 0xbb, data: 0x35}", "fill: {colour: red, region: [0, 0, 8, 8]}"}},
      {"contention",
       {"{wait: 1us, pins: {CS: 0, DB: 0x55}}", "{wait: 1us, pins: {RD: 0}}", "wait: 1us"},
       {"bus: 8080-8"}},
      {"stray-strobe",
       {"{pins: {CS: 0, WR: 0, DB: 0}, wait: 1ms}", "pins: {WR: 1}"},
       {"bus: 8080-8"}},
      {"undefined-level",
       {"{wait: 1us, pins: {CS: 0, WR: 0}}", "{wait: 1us, pins: {WR: 1}}"},
       {"bus: 8080-8"}},
      {"tRT", {"reset: 10us", "pace: 1ms", "command: 0x29"}},
      {"busy", {"pace: 1ms", "command: [0x11, 0x29]"}},
      {"sleep-wait", {"pace: 10ms", "command: [0x01, 0x11]"}},
      {"reset-spike", {"reset: 2us"}},
      {"unknown-command", {"command: 0xb6"}},
      {"surplus-data", {"{command: 0x36, data: [0x00, 0x00]}"}},
      {"missing-data", {"{command: 0x2a, data: [0, 239]}", "command: 0x2b"}},
      {"no-effect", {"{command: 0x44, data: [1, 144]}"}},
      {"undefined-read", {"command: 0x45", "read: {count: 2}"}},
      {"power-off", {"init", "power-cycle: 1s"}},
      {"module-pins",
       {"init", "{command: 0x35, data: 0}", "edge: {TE: rises}"},
       {},
       "MCT024N0TW240320PMLIPS"},
      {"parameter", {"{command: 0xb2, data: [0x8c, 0x0c, 0x00, 0x33, 0x33]}"}},
      {"window", {"{command: 0x2a, data: [0, 0, 0, 240]}", "command: 0x2c"}},
      {"scroll-area",
       {"{command: 0x33, data: [0, 0, 0, 240, 0, 0]}", "{command: 0x37, data: [0, 8]}"}},
      {"pixel-format", {"{command: 0x3a, data: 0x03}", "command: 0x2c"}, {"bus: 8080-9"}},
      {"read-overrun", {"command: 0x0a", "read: {count: 2}"}},
      {"rgb-porch",
       {"init", "{command: 0xb0, data: [0x11, 0xf0]}", "rgb: {colour: red, hback: 2}"}},
      {"vsync-period",
       {"init", "{command: 0xb0, data: [0x02, 0xf0]}",
        "repeat: {times: 8, steps: [wait: 10ms, pins: {VSYNC: 0}, wait: 10us, pins: {VSYNC: 1}]}"}},
      {"blank", {"fill: {colour: red, region: [0, 0, 8, 8]}"}},
      {"negative", {"command: [0x11, 0x29]", "fill: {colour: red, region: [0, 0, 8, 8]}"}},
      {"off-glass",
       {"init", "{command: 0x36, data: 0xc0}", "fill: {colour: red, region: [0, 0, 240, 240]}"},
       {},
       "st7789v-240x240"},
      {"tearing", {"init", "fill: {colour: red}", "fill: {colour: blue}"}},
      {"tRW", {"reset: 9999ns"}},
      {"spi-mode", {"spi: {mode: 2}", "init"}, {"bus: spi4"}},
      {"partial-word", {R"(spi: {bits: "1010"})"}, {"bus: spi4"}},
      {"framing",
       {"wait: 40ms", R"(spi: {bits: "1", deselect: false})",
        "spi: {command: 0x00, data: 0x41, select: false}"},
       {"bus: spi4"}},
  };
  list += host_timing(parallel_limits, Bus::I8080Bits8);
  list += host_timing(three_line_limits, Bus::Spi3);
  list += host_timing(four_line_limits, Bus::Spi4);
  list += timing_examples({&rgb_limits}, {}, {"init", "{command: 0xb0, data: [0x11, 0xf0]}"},
                          {"rgb: {colour: red}"});
  list += common_examples();
  list += module_examples({}, {"init", "command: 0x0a", "read: {count: 1}"});
  return list;
}

}  // namespace lcdsim::st7789v
