#include <lcdsim/models/character/examples.hpp>

#include "family.hpp"
#include "limits.hpp"

namespace lcdsim::st7032 {

Examples examples() {
  Examples list = {
      {"late-read",
       {"{wait: 40ms, pins: {CS: 0, RW: 1}}", "{wait: 1us, pins: {E: 1}}",
        "{wait: 1us, pins: {E: 0}}", "{wait: 1us, sample: DB7}"},
       {"bus: parallel"}},
      {"contention",
       {"init", "{pins: {CS: 0, RW: 1, DB: 0x55}, wait: 1us}", "{pins: {E: 1}, wait: 1us}"},
       {"bus: parallel"}},
      {"undefined-level",
       {"{wait: 40ms, pins: {CS: 0, RS: z}}", "{wait: 1us, pins: {E: 1}}",
        "{wait: 1us, pins: {E: 0}}"},
       {"bus: parallel"}},
      {"stray-strobe",
       {"{pins: {CS: 0, E: 1, DB: 0x30}, wait: 40ms}", "pins: {E: 0}"},
       {"bus: parallel"}},
      {"undefined-icons",
       {"wait: 40ms", "command: [0x39, 0x74, 0x5c, 0x6f, 0x0c]"},
       {R"(options: {icons: "on"})"}},
      {"tCYC", {"init: 4", "timing: {tCYC: 399ns}", "text: U"}, {"bus: parallel"}},
      {"contrast", {"wait: 40ms", "command: [0x39, 0x79, 0x50, 0x6c, 0x0c]"}},
      {"headroom", {"wait: 40ms", "command: [0x39, 0x7d, 0x50, 0x6c, 0x0c]"}, {"vdd: 5"}},
      {"booster", {"wait: 40ms", "command: [0x39, 0x54]"}, {"vdd: 5"}},
      {"settling", {"wait: 40ms", "pace: 30us", "command: [0x39, 0x74, 0x54, 0x6f, 0x0c]"}},
      {"function-set", {"wait: 40ms", "command: 0x3c"}},
      {"instruction-table",
       {"init", "command: [0x39, 0x50]", "data: [0, 10, 31, 31, 14, 4, 0, 0]"}},
      {"select-edge",
       {"{pins: {CS: 0}, wait: 40ms}", "spi: {command: 0x38, select: false, deselect: false}"},
       {"bus: spi"}},
      {"lcd-supply", {"wait: 40ms", "command: [0x39, 0x57, 0x6f]"}, {"vdd: 5"}},
      {"module-pins", {"init"}, {"bus: spi"}, "MCCOG21605C6W"},
      {"tRW", {"reset: 99999ns"}},
  };
  list += character::serial_examples(column_at(3.3_V, spi_limits), column_at(3.3_V, i2c_limits),
                                     i2c_address);
  list += character::examples(column_at(3.3_V, parallel_limits));
  return list;
}

}  // namespace lcdsim::st7032
