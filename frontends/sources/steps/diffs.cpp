#include <dirent.h>
#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <sys/file.h>

#include "steps.hpp"

namespace lcdsim::steps {

std::string write_diffs(const std::filesystem::path& stem, const std::string& owner,
                        const Mismatch& pictures) {
  namespace fs = std::filesystem;
  std::error_code left_to_the_write;
  const fs::path folder = stem.has_parent_path() ? stem.parent_path() : ".";
  fs::create_directories(folder, left_to_the_write);
  // The runs of a suite are processes that choose their names at the same time.
  const std::unique_ptr<DIR, int (*)(DIR*)> lock(opendir(folder.c_str()), closedir);
  if (lock) flock(dirfd(lock.get()), LOCK_EX);

  const std::string comment = printable(owner);
  const auto is_taken = [&](const std::string& path) {
    const std::string other =
        fs::is_regular_file(path, left_to_the_write) ? comment_of_png(path) : "";
    return !other.empty() && other != comment;
  };
  std::string name = stem.string();
  for (int number = 2; is_taken(name + ".diff.png"); ++number)
    name = fmt::format("{}-{}", stem.string(), number);
  write_file(name + ".wanted.png", encode_png(pictures.wanted));
  write_file(name + ".got.png", encode_png(pictures.got));
  write_file(name + ".diff.png", encode_png(pictures.difference, comment));
  return name + ".diff.png";
}

}  // namespace lcdsim::steps
