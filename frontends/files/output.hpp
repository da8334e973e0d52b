#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace lcdsim {

/// A file that appears whole or not at all: it is written beside its place and moved there by
/// commit(). "-" is standard output. Every failure throws InputError.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string path_, target_, temporary_;
  std::FILE* file_ = nullptr;
};

/// The file that writing to `path` would replace or make, after any symbolic links.
std::string target_of(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);

}  // namespace lcdsim
