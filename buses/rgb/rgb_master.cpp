#include "rgb_master.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

using I = Interval;

/// Lines that change together, and when in a clock period they do.
struct Group {
  Time offset;
  PinSet pins;
  bool spoils = false;  ///< gives the wrong levels, between a fixed hold and a fixed setup time
};

}  // namespace

void RgbMaster::send_frame(const RgbFormat& format, int width, Span<std::uint32_t> beats) {
  const bool on_falling = format.inverted.has(Pin::DOTCLK);
  const I first = on_falling ? I::Low : I::High, second = on_falling ? I::High : I::Low;
  const struct {
    PinSet pins;
    Interval setup, hold;
  } lines[] = {{Pin::VSYNC | Pin::HSYNC, I::SyncSetup, I::SyncHold},
               {Pin::DE, I::EnableSetup, I::EnableHold},
               {db0_17.pins(), I::DataSetup, I::DataHold}};
  const Timing& t = timing_;
  auto phases = t.phases(I::Cycle, first, second);
  for (const auto& line : lines)
    t.make_room(phases, I::Cycle, first, second, line.setup, line.hold);
  const Time period = phases.period();

  // Offsets count from the sampling edge before. Lines change with the other clock edge if they
  // may.
  std::vector<Group> groups = {{phases.first, Pin::DOTCLK}};
  for (const auto& [pins, setup, hold] : lines) {
    Time at = std::max(std::min(phases.first, period - t[setup]), t[hold]);
    if (t.overridden(I::Cycle)) at = phases.first;
    if (t.overridden(hold)) at = t[hold];
    if (t.overridden(hold) && t.overridden(setup))
      groups.push_back({std::max(at, 1_ps), pins, true});
    if (t.overridden(setup)) at = period - t[setup];
    at = std::clamp(at, 1_ps, period - 1_ps);
    if (at == groups[0].offset && !groups.back().spoils) {
      groups[0].pins |= pins;
    } else {
      groups.push_back({at, pins});
    }
  }
  std::stable_sort(groups.begin(), groups.end(),
                   [](const Group& a, const Group& b) { return a.offset < b.offset; });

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
        driver_.wait_until(start + group.offset);
        driver_.set(group.pins,
                    Levels::driving(group.pins, group.spoils ? driver_.levels().low : ones));
      }
      driver_.wait_until(start + period);
      driver_.set(Pin::DOTCLK, on_falling ? Level::Low : Level::High);
    }
  }
}

}  // namespace lcdsim
