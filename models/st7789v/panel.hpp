#pragma once

#include <lcdsim/models/core/state.hpp>

#include "scan.hpp"
#include "throughput.hpp"

namespace lcdsim::st7789v {

/// The frame memory, and the glass that is scanned from it.
class Panel {
 public:
  Panel(const Glass& glass, std::uint32_t seed) : glass_(glass), ram_(seed) {}

  void catch_up(Time now) { scan_.catch_up(now, ram_); }
  /// As a loss of power does.
  void lose_contents(std::uint32_t seed) { ram_ = FrameMemory(seed); }

  /// The pixels from now on belong to one picture, which the scan can tear.
  void begin_update() {
    update_frame_.reset();
    update_torn_ = false;
  }
  /// Pixels that come `spacing` apart.
  void store(Pointer& pointer, Span<Pixel> pixels, Time first_at, Time spacing, bool stops_at_end,
             Checker& checker);
  void poke(int address, Pixel pixel, Time now);

  const Glass& glass() const { return glass_; }
  const FrameMemory& ram() const { return ram_; }
  Scan& scan() { return scan_; }
  const Scan& scan() const { return scan_; }
  Throughput& throughput() { return throughput_; }
  const Throughput& throughput() const { return throughput_; }

  LargeArrays large_arrays() { return {{&ram_.pixels, &scan_.panel()}, {&ram_.written}}; }

  Image dots(Moment moment) const;
  /// With the cells from `first` on, and at most `count` of them.
  Memory memory(std::size_t first = 0, std::size_t count = SIZE_MAX) const;
  std::optional<Location> locate(int x, int y) const;
  /// Reports what was never written. `hint` may say why.
  void judge_coverage(const Registers& registers, const std::string& hint, Time now,
                      Checker& checker) const;

 private:
  bool check_tearing(int address, Time at, Checker& checker);

  Glass glass_;
  FrameMemory ram_;
  Scan scan_;
  Throughput throughput_;
  std::optional<std::int64_t> update_frame_;  ///< in which the update first shows
  bool update_torn_ = false;
};

}  // namespace lcdsim::st7789v
