#pragma once

#include <string>
#include <string_view>

namespace lcdsim::history {

/// Bytes that are kept in less memory.
class Compressed {
 public:
  explicit Compressed(std::string_view bytes);

  std::size_t size_in_bytes() const { return packed_.size(); }
  std::size_t original_size() const { return original_size_; }
  /// `into` must have room for original_size().
  void expand(char* into) const;

 private:
  std::string packed_;
  std::size_t original_size_;
};

}  // namespace lcdsim::history
