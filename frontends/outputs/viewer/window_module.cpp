#include "window_module.hpp"

#include <dlfcn.h>
#include <lcdsim/frontends/core/files/installed.hpp>

namespace lcdsim::viewer {

const WindowModule& window_module() {
  const auto path = installed_library(LCDSIM_WINDOW_MODULE);
  if (!path)
    throw InputError("the viewer's " LCDSIM_WINDOW_MODULE
                     " is not installed; --png FILE saves the picture instead");
  void* const module = dlopen(path->c_str(), RTLD_NOW);
  void* const entry = module != nullptr ? dlsym(module, "lcdsim_window_module") : nullptr;
  if (entry != nullptr) return *static_cast<const WindowModule*>(entry);
  throw InputError("the viewer cannot be loaded ({}); --png FILE saves the picture instead",
                   dlerror());
}

}  // namespace lcdsim::viewer
