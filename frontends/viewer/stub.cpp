#include "viewer.hpp"

namespace lcdsim::viewer {

void check_screen() {
  throw InputError(
      "this lcdsim was built without the viewer (LCDSIM_VIEWER=OFF); --png saves the picture");
}

void show(Session& /*session*/, History& /*history*/) { check_screen(); }

}  // namespace lcdsim::viewer
