#pragma once

#include <lcdsim/models/core/device.hpp>

#include "pixel_response.hpp"
#include "rotation.hpp"

namespace lcdsim::render {

/// Draws a module as a person sees it, to the dimensions of its sheet.
class Renderer {
 public:
  /// `dot_pixels` is the width of one dot pitch in the picture.
  Renderer(const Glass& glass, double dot_pixels);
  /// At a size that suits a document.
  explicit Renderer(const Glass& glass);

  /// The picture's size for a `dot_pixels` of one.
  static std::pair<double, double> size_in_dot_pitches(const Glass& glass);

  int width() const {
    return static_cast<int>((swaps_axes(glass_.rotation) ? down_ : across_).size());
  }
  int height() const {
    return static_cast<int>((swaps_axes(glass_.rotation) ? across_ : down_).size());
  }
  Image draw(const PixelResponse& response) const;
  /// The same, into an earlier picture since which only so much has moved.
  void redraw(Image& image, const PixelResponse& response, const Moved& moved) const;
  /// The dot under a pixel of the picture.
  std::optional<std::pair<int, int>> dot_at(int x, int y) const;

 private:
  /// The dot that a row or column of pixels crosses, and how much of the pixel it covers.
  struct Crossing {
    int dot = 0;
    float cover = 0;
  };
  using Axis = std::vector<Crossing>;

  Axis cross(const std::vector<double>& dot_starts, int first_dot, double dot_size, int pixels,
             double shift) const;
  void paint_frames();
  void paint_dots(Image& image, const PixelResponse& response, Rectangle area) const;

  Glass glass_;
  double scale_;  ///< pixels a millimetre
  Millimetres view_;
  double bezel_;
  Axis across_, down_, shadow_across_, shadow_down_;
  std::array<Image, 2> frames_;  ///< without dots: unlit and lit
};

}  // namespace lcdsim::render
