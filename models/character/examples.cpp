#include "examples.hpp"

namespace lcdsim::character {

Examples examples(const Limits& parallel) {
  Examples list = {
      {"busy", {"init", "command: 0x01", "pace: 100us", "text: H"}},
      {"power-on", {"wait: 5ms", "command: 0x38"}},
      {"late-read",
       {"{wait: 40ms, pins: {RW: 1}}", "{wait: 1us, pins: {E: 1}}", "{wait: 1us, pins: {E: 0}}",
        "{wait: 1us, sample: DB7}"},
       {"bus: parallel"}},
      {"held-status",
       {"init", "command: 0x01", "{wait: 1us, pins: {RW: 1, DB: z}}", "{wait: 1us, pins: {E: 1}}",
        "wait: 100ms"},
       {"bus: parallel"}},
      {"off-glass", {"init", "command: 0x90", "text: Hi"}},
      {"mispaired-nibbles", {"init: 4", "nibble: 0", "text: H"}, {"bus: parallel"}},
      {"four-bit-entry",
       {"{wait: 40ms, nibble: [3, 2]}", "{pace: none, nibble: 8}"},
       {"bus: parallel"}},
      {"undefined-instruction", {"init", "command: 0x00"}},
      {"ddram-address", {"init", "command: 0xa8"}},
      {"stale-read", {"init", "text: A", "read: {count: 1}"}, {"bus: parallel"}},
      {"text-in-cgram",
       {"init", "command: 0x40", "data: [0, 10, 31, 31, 14, 4, 0, 0]", "text: Hi"}},
      {"undefined-glyph", {"init", "data: 0x00"}},
      {"display-off", {"wait: 40ms", "text: Hi"}},
      {"one-line", {"wait: 40ms", "command: [0x0c, 0xc0]", "text: Hi"}},
      {"contention",
       {"init", "{pins: {RW: 1, DB: 0x55}, wait: 2us}", "{pins: {E: 1}, wait: 1us}"},
       {"bus: parallel"}},
      {"undefined-level",
       {"{wait: 40ms, pins: {DB: x}}", "{wait: 1us, pins: {E: 1}}", "{wait: 1us, pins: {E: 0}}"},
       {"bus: parallel"}},
      {"stray-strobe", {"{pins: {E: 1, DB: 0x30}, wait: 40ms}", "pins: {E: 0}"}, {"bus: parallel"}},
      {"tOFF", {"init", "power-cycle: 500us"}},
      {"start-up-wait", {"{wait: 40ms, pace: 1ms}", "nibble: [3, 3, 3, 2]"}, {"bus: parallel"}},
  };
  list += timing_examples(
      parallel, {"bus: parallel"}, {"init"},
      {"{text: U, wait: 100us}", "read: {from: status, count: 2}", "{pace: none, command: 0x80}"});
  list += common_examples();
  list += module_examples({"bus: parallel"}, {"init", "command: 0x81", "read: {from: status}"});
  list += contrast_pin_examples();
  return list;
}

Examples serial_examples(const Limits& spi, const Limits& i2c, std::uint8_t i2c_address) {
  Examples list = {
      {"spi-mode", {"spi: {mode: 2}", "init"}, {"bus: spi"}},
      {"serial-width", {"wait: 40ms", "command: 0x28"}},
      {"i2c-read",
       {"wait: 40ms", fmt::format("i2c: {{address: {:#04x}, read: 1}}", i2c_address)},
       {"bus: i2c"}},
      {"control-byte",
       {"wait: 40ms", fmt::format("i2c: {{address: {:#04x}, write: 0x38}}", i2c_address)},
       {"bus: i2c"}},
      {"not-addressed", {"i2c: {address: 0x50, write: 0x00}"}, {"bus: i2c"}},
      {"partial-word", {R"(spi: {bits: "1010"})"}, {"bus: spi"}},
      {"framing",
       {"wait: 40ms", R"(spi: {bits: "1", deselect: false})",
        "spi: {command: 0x00, data: 0x41, select: false}"},
       {"bus: spi"}},
  };
  list += i2c_load_examples("i2c");
  list += timing_examples(i2c, {"bus: i2c"}, {"init"},
                          {fmt::format("i2c: {{address: {:#04x}, stop: false}}", i2c_address),
                           fmt::format("i2c: {{address: {:#04x}}}", i2c_address), "text: U"});
  list += timing_examples(spi, {"bus: spi"}, {"init"}, {"text: U"});
  return list;
}

}  // namespace lcdsim::character
