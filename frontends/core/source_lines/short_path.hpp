#pragma once

#include <algorithm>
#include <filesystem>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

/// A source file's name for a report: from the present folder, if it lies below that.
inline std::string short_path(std::string name) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  std::replace(name.begin(), name.end(), '\\', '/');  // as it was built on Windows
  const fs::path path = fs::path(name).lexically_normal();
  const std::string relative = path.lexically_relative(fs::current_path(ignored)).string();
  return relative.empty() || starts_with(relative, "..") ? path.string() : relative;
}

}  // namespace lcdsim
