#pragma once

#include "host.hpp"

/// What drivers commonly do, built on Host.
namespace lcdsim {

struct Rectangle {
  int x = 0, y = 0, width = 0, height = 0;
};

/// Waits for the power-on reset, and runs the display's usual start-up: it is then on, and blank
/// unless it is a TFT. `four_bits` matters on a character controller's parallel bus.
void initialise(Host& host, bool four_bits = false);

// These need a TFT, and use whatever pixel format and interface its registers hold.
/// The addresses of the whole glass, as MADCTL has turned them.
Rectangle glass_window(Host& host);
void write_pixels(Host& host, Rectangle window, Span<Rgb> colours);
std::vector<Rgb> read_pixels(Host& host, Rectangle window);
/// The blanking that suits the registers.
RgbFormat rgb_format(Host& host);
void send_rgb_frame(Host& host, const Image& image, const RgbFormat& format);

/// Waits until the display's own output `pin` changes to `level`. False if `timeout` passes first.
bool wait_for_edge(Host& host, Pin pin, Level level, Time timeout);

}  // namespace lcdsim
