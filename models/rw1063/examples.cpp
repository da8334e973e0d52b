#include <lcdsim/models/character/examples.hpp>

#include "family.hpp"
#include "limits.hpp"

namespace lcdsim::rw1063 {

Examples examples() {
  Examples list = {
      {"after-poll",
       {"{wait: 40ms, command: 0x38}", "wait: 48us", "read: {from: status}", "pace: none",
        "command: 0x0c"},
       {"bus: parallel"}},
      {"tall-rows", {"init", "data: 0xe7"}, {"options: {cell: 5x11}"}, "rw1063-16x1"},
      {"module-pins", {"init"}, {"bus: i2c"}, "MC20805A6W"},
  };
  list += character::serial_examples({&spi_limits}, {&i2c_limits}, i2c_address_from(""));
  list += character::examples({&parallel_limits});
  return list;
}

}  // namespace lcdsim::rw1063
