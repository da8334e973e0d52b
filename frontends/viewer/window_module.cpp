#include "window_module.hpp"

#include <filesystem>

#include <dlfcn.h>

namespace lcdsim::viewer {

/// The module lies beside the library or the program, or where installing the program puts it.
const WindowModule& window_module() {
  namespace fs = std::filesystem;
  Dl_info own{};
  dladdr(reinterpret_cast<void*>(&window_module), &own);
  std::error_code ignored;
  for (const fs::path& file :
       {fs::path(own.dli_fname), fs::read_symlink("/proc/self/exe", ignored)}) {
    for (const char* folder : {".", LCDSIM_BIN_TO_LIB}) {
      const fs::path path = file.parent_path() / folder / LCDSIM_WINDOW_MODULE;
      if (!file.has_parent_path() || !fs::exists(path, ignored)) continue;
      void* const module = dlopen(path.c_str(), RTLD_NOW);
      void* const entry = module != nullptr ? dlsym(module, "lcdsim_window_module") : nullptr;
      if (entry != nullptr) return *static_cast<const WindowModule*>(entry);
      throw InputError("the viewer cannot be loaded ({}); --png FILE saves the picture instead",
                       dlerror());
    }
  }
  throw InputError("the viewer's " LCDSIM_WINDOW_MODULE
                   " is not installed; --png FILE saves the picture instead");
}

}  // namespace lcdsim::viewer
