#include "output.hpp"

#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include <lcdsim/buses/core/error.hpp>
#include <lcdsim/buses/core/names.hpp>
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

std::string canonical_path(const std::string& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(target_of(path), ignored), ignored);
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  const bool is_descriptor = path == "-" || starts_with(path, "/dev/std") ||
                             starts_with(path, "/dev/fd/") || starts_with(path, "/proc/self/fd/");
  return is_descriptor || fs::is_other(path, ignored);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  std::error_code ignored;
  if (path_ == "-" || path_ == "/dev/stdout") {
    std::fflush(stdout);
    file_ = fdopen(dup(STDOUT_FILENO), "wb");
  } else if (is_stream(path_) || fs::is_directory(path_, ignored)) {
    file_ = std::fopen(path_.c_str(), "ab");
  } else {
    target_ = target_of(path_);
    // Only a trial, so that a run which is killed leaves nothing behind.
    file();
    discard();
    return;
  }
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() { discard(); }

std::FILE* OutputFile::file() {
  if (file_ != nullptr) return file_;
  static std::atomic<int> serial_number;
  temporary_ = fmt::format("{}.{}-{}.tmp", target_, getpid(), ++serial_number);
  file_ = std::fopen(temporary_.c_str(), "wbxe");
  if (file_ == nullptr) fail();
  return file_;
}

void OutputFile::discard() {
  if (file_ != nullptr) std::fclose(std::exchange(file_, nullptr));
  if (!temporary_.empty()) std::remove(std::exchange(temporary_, {}).c_str());
}

void OutputFile::fail() const {
  throw InputError("{}: cannot be written: {}", path_, std::strerror(errno));
}

void OutputFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file()) != bytes.size()) fail();
}

void OutputFile::commit() {
  file();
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
