#include "firmware.hpp"

namespace lcdsim::firmware {

Corners corners_of(const Request& /*request*/) { return {}; }

std::vector<Assignment> attach(const Request& /*request*/, Session& /*session*/) {
  throw InputError("this lcdsim was built without the firmware runner (LCDSIM_FIRMWARE=OFF)");
}

}  // namespace lcdsim::firmware
