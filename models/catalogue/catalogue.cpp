#include "catalogue.hpp"

#include <lcdsim/models/adapters/hc595.hpp>
#include <lcdsim/models/adapters/mcp23008.hpp>
#include <lcdsim/models/adapters/pcf8574.hpp>
#include <lcdsim/models/core/setup.hpp>
#include <lcdsim/models/rw1063/family.hpp>
#include <lcdsim/models/sbn1661g/family.hpp>
#include <lcdsim/models/st7032/family.hpp>
#include <lcdsim/models/st7066u/family.hpp>
#include <lcdsim/models/st7789v/family.hpp>

namespace lcdsim {

Registry& catalogue() {
  static Registry registry(
      {
          &st7066u::family(),
          &st7032::family(),
          &rw1063::family(),
          &sbn1661g::family(),
          &st7789v::family(),
      },
      {
          &pcf8574::adapter(),
          &mcp23008::adapter(),
          &hc595::adapter(),
      });
  return registry;
}

Setup::Setup(std::string_view display_name) : Setup(find_display(display_name)) {
  is_by_part_number = !same_name(display_name, display_.name);
}

}  // namespace lcdsim
