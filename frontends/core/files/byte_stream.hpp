#pragma once

#include <memory>
#include <string>

namespace lcdsim {

/// A stream of bytes. Every failure throws InputError.
class ByteStream {
 public:
  virtual ~ByteStream() = default;

  /// Gives fewer bytes than `count` only at the end.
  virtual std::size_t read(char* into, std::size_t count) = 0;
  /// Whether the end came too early.
  virtual bool cut_off() const { return false; }
};

/// What messages call a path, of which "-" is standard input.
std::string name_of_input(const std::string& path);
/// After request_stop(), a pipe that has nothing to give ends.
std::unique_ptr<ByteStream> open_stream(const std::string& path);
/// The same bytes, but unpacked if they are gzip.
std::unique_ptr<ByteStream> gunzipped(std::unique_ptr<ByteStream> source, const std::string& name);

}  // namespace lcdsim
