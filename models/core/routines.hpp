#pragma once

#include "host.hpp"

namespace lcdsim {

/// Waits for the power-on reset, and runs the display's usual start-up: it is then on, and blank
/// unless it is a TFT. `four_bits` matters on a character controller's parallel bus.
inline void initialise(Host& host, bool four_bits = false) {
  host.setup().family().initialise(host, four_bits);
}

// These need a TFT: see Canvas.
inline Rectangle glass_window(Host& host) { return host.canvas().glass_window(); }
inline void write_pixels(Host& host, Rectangle window, Span<Rgb> colours) {
  host.canvas().write_pixels(window, colours);
}
inline std::vector<Rgb> read_pixels(Host& host, Rectangle window) {
  return host.canvas().read_pixels(window);
}
inline RgbFormat rgb_format(Host& host) { return host.canvas().rgb_format(); }
inline void send_rgb_frame(Host& host, const Image& image, const RgbFormat& format) {
  host.canvas().send_rgb_frame(image, format);
}

/// Waits until the display's own output `pin` changes to `level`. False if `timeout` passes first.
bool wait_for_edge(Host& host, Pin pin, Level level, Time timeout);

}  // namespace lcdsim
