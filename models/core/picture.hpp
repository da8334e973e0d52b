#pragma once

#include <cstdint>
#include <vector>

namespace lcdsim {

struct Rgb {
  std::uint8_t red = 0, green = 0, blue = 0;
};
constexpr bool operator==(Rgb a, Rgb b) {
  return a.red == b.red && a.green == b.green && a.blue == b.blue;
}
constexpr bool operator!=(Rgb a, Rgb b) { return !(a == b); }

/// From six bits each of red, green and blue, with red on top.
constexpr Rgb from_rgb666(std::uint32_t pixel) {
  const auto channel = [&](int shift) {
    const std::uint32_t level = pixel >> shift & 0x3F;
    return static_cast<std::uint8_t>(level << 2 | level >> 4);
  };
  return {channel(12), channel(6), channel(0)};
}

/// How monochrome dots are written down, whatever the glass makes of them.
constexpr Rgb dot_on{0, 0, 0};
constexpr Rgb dot_off{255, 255, 255};

struct Rectangle {
  int x = 0, y = 0, width = 0, height = 0;
};

struct Image {
  int width = 0;
  int height = 0;
  std::vector<Rgb> pixels;

  Image() = default;
  Image(int columns, int rows, Rgb fill = {})
      : width(columns), height(rows), pixels(static_cast<std::size_t>(columns) * rows, fill) {}

  Rgb& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * width + x]; }
  Rgb at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * width + x]; }
};
inline bool operator==(const Image& a, const Image& b) {
  return a.width == b.width && a.pixels == b.pixels;
}

/// What a controller puts on its glass.
struct Picture {
  Image dots;
  std::vector<bool> icons;  ///< one for each dot column, on glass that has an icon row
  double drive = 1;         ///< the drive voltage, as a fraction of what the glass needs
  double gamma = 2.2;
  bool backlight = true;
  /// For each row of characters: whether it shows as dark blocks, as before initialisation.
  std::vector<bool> dark_rows = {};
  /// For each row of dots: whether no common scans it. Empty if all are scanned.
  std::vector<bool> unscanned = {};
  double brightness = 1;  ///< of the backlight while it is on, as PWM's duty cycle
  /// What each of the 64 levels of a colour shows as, from 0 to 63. Empty if each shows as itself.
  std::vector<float> greys = {};
};

enum class Moment : std::uint8_t {
  Settled,  ///< once the scan has caught up with RAM and the registers
  Scanned,  ///< as far as the scan has come
};

}  // namespace lcdsim
