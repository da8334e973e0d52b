#include "platforms.hpp"

namespace lcdsim::firmware {

bool has_speed_range(const Request& /*request*/) { return false; }

Request attach(const Request& /*request*/, Session& /*session*/) {
  throw InputError("this lcdsim was built without the firmware runner (LCDSIM_FIRMWARE=OFF)");
}

}  // namespace lcdsim::firmware
