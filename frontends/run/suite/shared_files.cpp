#include <algorithm>

#include <lcdsim/frontends/core/files/input.hpp>

#include "suite.hpp"

namespace lcdsim::suite {
namespace {

using steps::FileUse;

/// Far quicker than to load the scenario.
bool may_take_snapshots(const Task& task) {
  try {
    return !task.file.empty() && !is_stream(task.file) &&
           lower_case(Input(task.file).rest(scenario::largest_file)).find("snapshot") !=
               std::string::npos;
  } catch (const InputError&) {
    return false;  // its run reports that
  }
}

steps::NamedFiles files_of(const Task& task) {
  try {
    return task.file.empty() || is_stream(task.file) ? steps::NamedFiles()
                                                     : task.make(task.corner).files;
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

steps::NamedFiles share_out_files(std::vector<Task>& tasks, bool updates) {
  if (!updates && std::none_of(tasks.begin(), tasks.end(), may_take_snapshots)) return {};
  steps::NamedFiles all;
  // For each file, its uses and the first task with each. The order of FileUse is their priority.
  std::map<std::string, std::map<FileUse, std::size_t>> users;
  std::vector<std::vector<std::string>> files(tasks.size());
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    for (const auto& [path, use] : files_of(tasks[index])) {
      if (is_stream(path)) continue;
      all.emplace(path, use);
      users[files[index].emplace_back(canonical_path(path))].try_emplace(use, index);
    }
  }
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    for (const std::string& file : files[index]) {
      const auto [use, owner] = *users[file].begin();
      if (owner == index) continue;
      tasks[index].corner.files_of_others[file] = tasks[owner].file;
      if (updates && use == FileUse::Golden)
        tasks[index].runs_before = std::max(tasks[index].runs_before, std::min(owner + 1, index));
    }
  }
  return all;
}

}  // namespace lcdsim::suite
