#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lcdsim/buses/core/error.hpp>

#include "byte_stream.hpp"

namespace lcdsim {

/// Of the bytes that a user gives a program to read.
constexpr std::size_t largest_piped_input = std::size_t{2} << 20;
constexpr std::string_view zip_signature = "PK\3\4";

/// The one place where files are read. It streams a file or standard input ("-"), unpacks gzip,
/// drops a byte-order mark and turns UTF-16 into UTF-8. Every failure throws InputError.
class Input {
 public:
  static constexpr std::size_t longest_line = std::size_t{1} << 20;
  static constexpr std::uint64_t largest_size = std::uint64_t{16} << 30;

  explicit Input(const std::string& path) : Input(open_stream(path), name_of_input(path)) {}
  Input(std::unique_ptr<ByteStream> source, std::string name);

  const std::string& name() const { return name_; }
  /// The first bytes, which are not consumed.
  std::string_view start() const { return {buffer_.data(), filled_}; }

  /// The next whole lines, valid until the next call. The last line of all may lack its line feed;
  /// one then follows the view in memory. Empty at the end.
  std::string_view lines();
  /// The next line without its ending.
  std::optional<std::string_view> line();
  /// The number of the line that line() gave last.
  std::uint64_t line_number() const { return line_number_; }
  /// All that is left, byte for byte.
  std::string rest(std::size_t max);

  /// Whether the compressed stream stopped short.
  bool cut_off() const { return source_->cut_off(); }

  template <class... Args>
  InputError error(std::uint64_t line, fmt::format_string<Args...> format, Args&&... args) const {
    return InputError("{}:{}: {}", name_, line, fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  enum class Encoding : std::uint8_t { Bytes, Utf16Little, Utf16Big };

  std::size_t read_raw(char* into, std::size_t max);
  bool fill();
  void decode_utf16(std::string_view bytes);

  std::string name_;
  std::unique_ptr<ByteStream> source_;
  Encoding encoding_ = Encoding::Bytes;
  std::vector<char> buffer_;
  std::size_t taken_ = 0, filled_ = 0;
  std::string undecoded_;
  std::string_view unread_lines_;
  std::uint64_t size_ = 0, line_number_ = 0;
  bool ends_lines_with_return_ = false;
};

/// The extension in lower case, of a gzipped file that before ".gz".
std::string extension_of(const std::string& path);
/// A file or standard input as it is, with nothing unpacked or decoded. Throws InputError.
std::string read_bytes(const std::string& path, std::size_t max);
/// The same, but unpacked if it is gzip.
std::string read_unpacked(const std::string& path, std::size_t max);

}  // namespace lcdsim
