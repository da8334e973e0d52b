#include <lcdsim/models/character/examples.hpp>

#include "family.hpp"
#include "limits.hpp"

namespace lcdsim::st7066u {

Examples examples() {
  Examples list = {
      {"tOFF", {"init", "power-cycle: 500us"}, {}, "hd44780-16x2"},
      {"start-up-wait", {"wait: 12ms", "command: 0x38"}, {}, "hd44780-16x2"},
      {"module-pins", {"init", "{wait: 1ms, pins: {BL: 0}}"}},
  };
  list += character::examples({&parallel_limits});
  return list;
}

}  // namespace lcdsim::st7066u
