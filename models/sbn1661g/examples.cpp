#include "family.hpp"
#include "limits.hpp"

namespace lcdsim::sbn1661g {

Examples examples() {
  Examples list = {
      {"tWHCL",
       {"repeat: {times: 2, steps: [pins: {CL: 1}, wait: 30us, pins: {CL: 0}, wait: 30us]}"},
       {"options: {clock: external}"}},
      {"tWLCL",
       {"repeat: {times: 2, steps: [pins: {CL: 1}, wait: 30us, pins: {CL: 0}, wait: 30us]}"},
       {"options: {clock: external}"}},
      {"tDFR",
       {"{wait: 250us, pins: {CL: 1}}", "{wait: 2us, pins: {FR: 1}}"},
       {"options: {clock: slave}"}},
      {"tDFR-early",
       {"{wait: 250us, pins: {CL: 1}}", "{wait: 250us, pins: {CL: 0}}",
        "{wait: 247us, pins: {FR: 1}}", "{wait: 3us, pins: {CL: 1}}"},
       {"options: {clock: slave}"}},
      {"late-read",
       {"pins: {RW: 1}", "{wait: 1us, pins: {E1: 1}}", "{wait: 1us, pins: {E1: 0}}",
        "{wait: 1us, sample: DB7}"}},
      {"module-pins", {"init"}, {"bus: 8080"}, "MC122032C6W"},
      {"unwritten", {"command: 0xaf"}},
      {"contention", {"init", "read: {from: status}"}},
      {"stray-strobe", {"{pins: {E1: 1, DB: 0xae}, wait: 1ms}", "pins: {E1: 0}"}},
      {"undefined-level", {"{wait: 1us, pins: {E1: 1}}", "{wait: 1us, pins: {E1: 0}}"}},
      {"busy", {"timing: {tCYC: 500ns}", "command: [0xaf, 0xb8]"}},
      {"bus-mode", {"{wait: 1us, pins: {RESET: 0}}", "{wait: 1ms, command: 0xaf}"}},
      {"undefined-command", {"command: 0x81"}},
      {"column", {"command: [0xb8, 0x4f]", "data: [1, 2]"}},
      {"dummy-read", {"init", "chip: 1", "read: {count: 1}"}},
      {"modify-column", {"command: [0xe0, 0x10]"}},
      {"chip-dependent", {"command: 0xe2", "data: 0xff"}},
      {"spoilt-scan", {"init", "{chip: 2, command: 0xa8}"}},
      {"display-off", {"{command: 0xb8, data: 0xff}"}},
      {"no-clock", {"init"}, {"options: {clock: external}"}},
  };
  list += timing_examples({&m68_limits}, {"bus: 68"}, {"init"},
                          {"chip: 1", "data: [0x55, 0xaa]", "read: {count: 2}", "command: 0x00"});
  list += timing_examples({&i8080_limits}, {"bus: 8080"}, {"init"},
                          {"chip: 1", "data: [0x55, 0xaa]", "read: {count: 2}", "command: 0x00"});
  list += common_examples();
  list += module_examples({}, {"chip: 1", "read: {from: status}"});
  list += contrast_pin_examples();
  return list;
}

}  // namespace lcdsim::sbn1661g
