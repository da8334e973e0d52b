#include "frame_memory.hpp"

#include <algorithm>

namespace lcdsim::st7789v {
namespace {

/// The counters have nine bits, so a window that starts after its end runs the long way round.
constexpr int counter_range = 512;

}  // namespace

FrameMemory::FrameMemory(std::uint32_t seed)
    : pixels(noise(std::size_t{ram_columns} * ram_rows, seed, 18)), written(pixels.size(), never) {}

void Pointer::configure(const Registers& registers) {
  orientation_ = registers.orientation();
  x_start_ = registers[XS] % counter_range;
  y_start_ = registers[YS] % counter_range;
  x_end_ = std::min(registers[XE], (orientation_.exchange ? ram_rows : ram_columns) - 1);
  y_end_ = std::min(registers[YE], (orientation_.exchange ? ram_columns : ram_rows) - 1);
}

void Pointer::rewind() {
  x_ = x_start_;
  y_ = y_start_;
  wrapped_ = false;
}

Pointer::Run Pointer::run(int max) const {
  const auto [mirror_rows, mirror_columns, exchange, bottom_up, bgr] = orientation_;
  const int x_size = exchange ? ram_rows : ram_columns, y_size = exchange ? ram_columns : ram_rows;
  const int stop = x_ <= x_end_ ? x_end_ + 1 : x_ < x_size ? x_size : counter_range;
  Run result{std::min(max, stop - x_), std::nullopt, 0};
  if (x_ >= x_size || y_ >= y_size) return result;
  const int column = exchange ? y_ : x_, row = exchange ? x_ : y_;
  result.address = (mirror_rows ? ram_rows - 1 - row : row) * ram_columns +
                   (mirror_columns ? ram_columns - 1 - column : column);
  result.stride = exchange ? (mirror_rows ? -ram_columns : ram_columns) : (mirror_columns ? -1 : 1);
  return result;
}

void Pointer::advance(int count) {
  const bool ends_line = x_ + count == x_end_ + 1;
  x_ = ends_line ? x_start_ : (x_ + count) % counter_range;
  if (!ends_line) return;
  wrapped_ = wrapped_ || y_ == y_end_;
  y_ = y_ == y_end_ ? y_start_ : (y_ + 1) % counter_range;
}

}  // namespace lcdsim::st7789v
