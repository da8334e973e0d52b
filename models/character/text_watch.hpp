#pragma once

#include "screen.hpp"

namespace lcdsim::character {

/// Follows where text goes, to say at the end of a run why it cannot be seen.
class TextWatch {
 public:
  /// Call it before `core` takes the byte.
  void write(const Core& core, const Screen& screen, const Core::Transfer& data);
  /// The registers may have changed.
  void follow(const Core& core);
  void conclude(const Core& core, const Screen& screen, Checker& checker) const;

 private:
  /// The first of some writes, and how many there were.
  struct Writes {
    Time at = never;
    std::uint8_t address = 0;
    int count = 0;

    void add(const Rule& rule, std::uint8_t to, const Core::Transfer& data);
  };

  Writes all_, unscanned_, hidden_;
  Time last_at_ = never;
  bool ever_on_ = false, ever_shifted_ = false;
};

}  // namespace lcdsim::character
