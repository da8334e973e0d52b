#include "throughput.hpp"

namespace lcdsim::st7789v {

void Throughput::add_figures(const Glass& glass, const DisplayPath& path,
                             std::vector<Figure>& figures) const {
  const auto pixels = static_cast<double>(pixels_);
  figures.push_back({"pixels_written", pixels, {}});
  const double refresh = 1 / in_seconds(path.frame_time());
  if (path.sync == Sync::Oscillator) figures.push_back({"refresh_hz", refresh, {}});
  const double seconds = in_seconds(last_ - first_);
  if (seconds == 0) return;
  const double rate = pixels / (glass.width * glass.height) / seconds;
  const double load = in_seconds(busy_) / seconds;
  figures.push_back({"bus_busy", load, {}});
  // A frame rate says nothing of a driver that mostly waits, or has not drawn a frame's worth.
  const bool draws_frames = pixels >= glass.width * glass.height && load >= 0.1;
  const auto sentence = fmt::format(
      "the driver wrote {} pixels, as many as {:.3g} full frames a second, with the bus {:.0f}% "
      "busy",
      pixels_, rate, 100 * load);
  figures.push_back({"frames_per_second", rate, draws_frames ? sentence : ""});
}

}  // namespace lcdsim::st7789v
