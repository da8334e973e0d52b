#include "plugin.hpp"

namespace lcdsim {

std::string_view version() { return LCDSIM_VERSION; }

}  // namespace lcdsim
