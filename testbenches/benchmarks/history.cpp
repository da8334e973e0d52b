// A minute of TFT traffic without a pause goes into the viewer's history. Then the viewer seeks all
// over it. The cost is the slowest seek, and the process's peak memory.

#include <random>

#include <lcdsim/frontends/outputs/viewer/state.hpp>
#include <lcdsim/models/core/routines.hpp>

#include "measure.hpp"

namespace lcdsim::bench {
namespace {

constexpr int seeks = 200;

Cost slowest_seek(const char* display, const std::function<void(Host&)>& prepare,
                  const std::function<void(Host&, unsigned)>& draw) {
  const auto device = make_device(display);
  DirectLink link(*device);
  history::History history;
  Session session;
  session.add(history);
  device->observe(&session);
  history.connect(link);
  session.connect(history);
  Host& host = session.host();
  initialise(host);
  prepare(host);
  for (unsigned count = 0; host.driver().now() < 60_s; ++count) draw(host, count);

  viewer::State state(session, history);
  std::mt19937 random(1);
  Cost cost{0, 0, in_seconds(history.end())};
  for (int count = 0; count < seeks; ++count) {
    // The last instant of a chapter is the dearest.
    const history::Stretch chapter = history.span_of(random() % history.chapters().size());
    const Time at = std::min(chapter.to - 1_ps, history.end());
    cost.seconds = std::max(cost.seconds, seconds_for([&] { state.seek(at); }));
  }
  Time dropped{};
  for (const auto& [from, to] : history.gaps()) dropped += to - from;
  fmt::print("the history has {} MiB, and only stills for {}\n", history.size_in_bytes() >> 20,
             to_string(dropped));
  std::fflush(stdout);
  return cost;
}

/// No frame repeats, so that nothing compresses.
Cost spi() {
  return slowest_seek(
      "st7789v2-240x320", [](Host& /*host*/) {},
      [](Host& host, unsigned frame) {
        host.canvas().write_pixels({0, 0, 240, 320}, noise(frame).pixels);
      });
}

Cost rgb() {
  return slowest_seek(
      "st7789v-240x320",
      [](Host& host) {
        host.command(0x3A, {0x66});
        host.command(0xB0, {0x11, 0xF0});
      },
      [](Host& host, unsigned frame) { send_rgb_frame(host, noise(frame), rgb_format(host)); });
}

/// As a graphics library draws text and lines: three commands for each pixel.
Cost pixels() {
  std::mt19937 random(2);
  return slowest_seek(
      "st7789v-240x320", [](Host& host) { host.set_clock(8_MHz); },
      [&](Host& host, unsigned count) {
        const Rgb colour{static_cast<std::uint8_t>(count >> 8), 255, 0};
        host.canvas().write_pixels(
            {static_cast<int>(random() % 240), static_cast<int>(count / 50 % 320), 1, 1},
            {&colour, 1});
      });
}

}  // namespace

std::vector<Workload> history_workloads() {
  return {{"history_spi", [] { return in_child(spi); }, 1},
          {"history_rgb", [] { return in_child(rgb); }, 1},
          {"history_pixels", [] { return in_child(pixels); }, 1}};
}

}  // namespace lcdsim::bench
