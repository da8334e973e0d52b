#include "viewer.hpp"

namespace lcdsim::viewer {

std::unique_ptr<Viewer> open() {
  throw InputError(
      "this lcdsim was built without the viewer (LCDSIM_VIEWER=OFF); --png saves the picture");
}

void check_screen() { open(); }

}  // namespace lcdsim::viewer
