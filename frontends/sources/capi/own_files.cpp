#include "own_files.hpp"

#include <filesystem>
#include <mutex>
#include <set>

#include "settings.hpp"

namespace lcdsim::capi {
namespace {

/// Never destroyed, since a display may be closed as the program exits.
std::set<std::string>& taken = *new std::set<std::string>;
std::mutex taken_mutex;

}  // namespace

OwnFiles::OwnFiles(report::OutputPaths wanted) : paths_(std::move(wanted)) {
  if (paths_.empty()) return;
  const report::OutputPaths of_all = Settings().add_environment().outputs;
  const std::lock_guard lock(taken_mutex);
  for (auto& [kind, path] : paths_) {
    if (is_stream(path)) continue;
    const std::filesystem::path first = path, stem = first.parent_path() / first.stem();
    for (int number = 2; !taken.insert(canonical_path(path)).second; ++number)
      path = fmt::format("{}-{}{}", stem.string(), number, first.extension().string());
    if (path != first)
      notes_.push_back(
          fmt::format("another output has {}, so this display writes {}", first.string(), path));
    if (of_all.count(kind) == 0) to_free_.push_back(canonical_path(path));
  }
}

OwnFiles::~OwnFiles() {
  const std::lock_guard lock(taken_mutex);
  for (const std::string& path : to_free_) taken.erase(path);
}

}  // namespace lcdsim::capi
