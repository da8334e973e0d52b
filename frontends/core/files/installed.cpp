#include "installed.hpp"

#include <dlfcn.h>

namespace lcdsim {

std::optional<std::filesystem::path> installed_library(const char* name) {
  namespace fs = std::filesystem;
  Dl_info own{};
  dladdr(reinterpret_cast<void*>(&installed_library), &own);
  std::error_code ignored;
  for (const fs::path& file :
       {fs::path(own.dli_fname), fs::read_symlink("/proc/self/exe", ignored)}) {
    for (const char* folder : {".", LCDSIM_BIN_TO_LIB}) {
      const fs::path path = file.parent_path() / folder / name;
      if (file.has_parent_path() && fs::exists(path, ignored)) return fs::absolute(path);
    }
  }
  return std::nullopt;
}

}  // namespace lcdsim
