#pragma once

#include <map>

#include <lcdsim/frontends/core/source_lines/object_file.hpp>

namespace lcdsim::linux {

/// Turns the stacks that the preloaded library sends into source lines.
class Callers {
 public:
  /// What lies in `own_folder` is lcdsim's, and is left out.
  explicit Callers(std::string own_folder) : own_folder_(std::move(own_folder)) {}

  /// Without a line of the user's own, it ends with the process's `command`.
  Origin of(std::string_view stack, const std::string& command);

 private:
  const Origin& machine_code_at(const std::string& file, std::uint64_t address);

  std::string own_folder_;
  std::map<std::string, ObjectFile> files_;
  std::map<std::pair<std::string, std::uint64_t>, Origin> known_;
};

}  // namespace lcdsim::linux
