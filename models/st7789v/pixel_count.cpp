#include "pixel_count.hpp"

#include "rules.hpp"

namespace lcdsim::st7789v {

void PixelCount::begin(const Pointer& pointer, int depth) {
  count_ = 0;
  width_ = pointer.width();
  height_ = pointer.height();
  depth_ = depth;
}

std::string PixelCount::own_hint() const {
  const auto window = static_cast<std::uint64_t>(width_) * height_;
  const bool too_few = depth_ == 18 && count_ == window * 2 / 3,
             too_many = depth_ == 16 && count_ == window * 3 / 2;
  // In a small window, any count is near such a share.
  if (window < 16 || !(too_few || too_many)) return {};
  return fmt::format(
      "a {}x{} window got {} of its pixels, as {}-bit data does with COLMOD at {} bits", width_,
      height_, too_few ? "2/3" : "3/2", too_few ? 16 : 18, depth_);
}

std::string PixelCount::hint() const { return earlier_hint_.empty() ? own_hint() : earlier_hint_; }

void PixelCount::judge(const Unpacker& unpacker, Time now, bool is_over, Checker& checker) const {
  const auto window = static_cast<std::uint64_t>(width_) * height_;
  if (const std::string share = own_hint(); !share.empty()) {
    checker.report(rules::pixel_count, now, "{}", share);
  } else if (is_over && unpacker.has_unused_transfer()) {
    checker.report(rules::pixel_count.with(Effect::Lost), now,
                   "the data ended inside pixel {}; COLMOD is at {} bits a pixel", count_ + 1,
                   depth_);
  } else if (window > 0 && count_ > window && count_ % window != 0 &&
             (is_over || count_ < 2 * window)) {
    checker.report(rules::pixel_count.with(Effect::Taken), now,
                   "a {}x{} window got {} pixels; the last {} wrapped round to its start", width_,
                   height_, count_, count_ % window);
  }
}

void PixelCount::end(const Unpacker& unpacker, Time now, Checker& checker) {
  judge(unpacker, now, true, checker);
  earlier_hint_ = hint();
  count_ = 0;
}

}  // namespace lcdsim::st7789v
