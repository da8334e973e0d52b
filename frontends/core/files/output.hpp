#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace lcdsim {

/// A file that appears whole or not at all: from the first write() on it lies beside its place, and
/// commit() moves it there. "-" is standard output. Every failure throws InputError.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  std::FILE* file();
  void discard();
  [[noreturn]] void fail() const;

  std::string path_, target_, temporary_;
  std::FILE* file_ = nullptr;
};

/// The file that writing to `path` would replace or make, after any symbolic links.
std::string target_of(const std::string& path);
/// The same for every spelling of a path, whether or not the file exists.
std::string canonical_path(const std::string& path);
/// Whether a path is "-", an open descriptor, a pipe or a device, and so no file to be replaced.
bool is_stream(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);

}  // namespace lcdsim
