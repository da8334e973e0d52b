#pragma once

#include <filesystem>
#include <optional>

namespace lcdsim {

/// One of lcdsim's own, which lies beside this code or where installing the program puts it.
std::optional<std::filesystem::path> installed_library(const char* name);

}  // namespace lcdsim
