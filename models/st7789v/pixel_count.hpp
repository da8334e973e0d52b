#pragma once

#include "frame_memory.hpp"

namespace lcdsim::st7789v {

/// Compares the pixels of a RAM write with its window.
class PixelCount {
 public:
  void begin(const Pointer& pointer, int depth);
  void add(std::uint64_t pixels) { count_ += pixels; }
  /// `is_over` is false at the end of a run, where the write may only have been cut off.
  void judge(const Unpacker& unpacker, Time now, bool is_over, Checker& checker) const;
  /// Judges it, and keeps its hint.
  void end(const Unpacker& unpacker, Time now, Checker& checker);

  /// What the count of this write or of an earlier one says about COLMOD; empty if nothing.
  std::string hint() const;

 private:
  std::string own_hint() const;

  std::uint64_t count_ = 0;
  int width_ = 0, height_ = 0, depth_ = 0;
  std::string earlier_hint_;
};

}  // namespace lcdsim::st7789v
