#include "output.hpp"

#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include <lcdsim/buses/core/error.hpp>
#include <unistd.h>

namespace lcdsim {

namespace fs = std::filesystem;

std::string target_of(const std::string& path) {
  constexpr int max_links = 40;
  std::error_code ignored;
  fs::path target = path;
  for (int links = 0; links < max_links && fs::is_symlink(target, ignored); ++links)
    target = target.parent_path() / fs::read_symlink(target, ignored);
  return target.string();
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  std::error_code error;
  // A device or a pipe cannot be replaced, so it is written as it is.
  const bool in_place = fs::exists(path_, error) && !fs::is_regular_file(path_, error);
  if (path_ == "-" || path_ == "/dev/stdout") {
    std::fflush(stdout);
    file_ = fdopen(dup(STDOUT_FILENO), "wb");
  } else if (in_place) {
    file_ = std::fopen(path_.c_str(), "wb");
  } else {
    static std::atomic<int> serial_number;
    target_ = target_of(path_);
    temporary_ = fmt::format("{}.{}-{}.tmp", target_, getpid(), ++serial_number);
    file_ = std::fopen(temporary_.c_str(), "wbx");
  }
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
  if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void OutputFile::fail() const {
  throw InputError("{}: cannot be written: {}", path_, std::strerror(errno));
}

void OutputFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void OutputFile::commit() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace lcdsim
