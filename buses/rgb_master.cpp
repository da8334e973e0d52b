#include "rgb_master.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

using I = Interval;

/// Lines that change together, and when in a clock period they do.
struct Group {
  Time offset;
  PinSet pins;
};

}  // namespace

void RgbMaster::send_frame(const RgbFormat& format, int width, Span<std::uint32_t> beats) {
  const bool on_falling = format.inverted.has(Pin::DOTCLK);
  const auto phases = on_falling ? timing_.phases(I::Cycle, I::Low, I::High)
                                 : timing_.phases(I::Cycle, I::High, I::Low);
  const Time period = phases.period();
  // Offsets count from the sampling edge before. Lines change with the other clock edge if they
  // may.
  const auto offset = [&](Interval setup, Interval hold) {
    Time at = std::max(std::min(phases.first, period - timing_[setup]), timing_[hold]);
    if (timing_.overridden(I::Cycle)) at = phases.first;
    if (timing_.overridden(setup)) at = period - timing_[setup];
    if (timing_.overridden(hold)) at = timing_[hold];
    return std::clamp(at, 1_ps, period);
  };
  Group groups[] = {{phases.first, Pin::DOTCLK},
                    {offset(I::SyncSetup, I::SyncHold), Pin::VSYNC | Pin::HSYNC},
                    {offset(I::EnableSetup, I::EnableHold), Pin::DE},
                    {offset(I::DataSetup, I::DataHold), db0_17.pins()}};
  std::stable_sort(std::begin(groups), std::end(groups),
                   [](const Group& a, const Group& b) { return a.offset < b.offset; });
  for (std::size_t index = std::size(groups) - 1; index > 0; --index) {
    if (groups[index].offset != groups[index - 1].offset) continue;
    groups[index - 1].pins |= std::exchange(groups[index].pins, {});
  }

  const int clocks = format.clocks_a_pixel;
  const int left = (format.hsync + format.hback) * clocks, right = left + width * clocks;
  const int top = format.vsync + format.vback;
  const int bottom = top + static_cast<int>(beats.size()) / (width * clocks);
  const std::uint32_t* next = beats.begin();
  for (int line = 0; line < bottom + format.vfront; ++line) {
    for (int clock = 0; clock < right + format.hfront * clocks; ++clock) {
      const bool active = line >= top && line < bottom && clock >= left && clock < right;
      PinSet ones = active ? db0_17.spread(*next++) : PinSet();
      if (line >= format.vsync) ones |= Pin::VSYNC;
      if (clock >= format.hsync * clocks) ones |= Pin::HSYNC;
      if (active && format.uses_enable) ones |= Pin::DE;
      ones = ones ^ format.inverted;
      const Time start = driver_.now();
      for (const auto& group : groups) {
        if (group.pins.empty()) continue;
        driver_.wait_until(start + group.offset);
        driver_.set(group.pins, Levels::driving(group.pins, ones));
      }
      driver_.wait_until(start + period);
      driver_.set(Pin::DOTCLK, on_falling ? Level::Low : Level::High);
    }
  }
}

}  // namespace lcdsim
