#include "renderer.hpp"

#include <algorithm>
#include <cmath>

namespace lcdsim::render {
namespace {

constexpr Rgb bezel_colour{34, 35, 39};
constexpr Rgb bezel_edge{92, 95, 103};
/// Dots float above the reflector, and cast a shadow on it.
constexpr double shadow_offset = 0.13;
constexpr float shadow_depth = 0.2F;

std::uint8_t mix(std::uint8_t from, std::uint8_t to, float share) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround is slow here
  return static_cast<std::uint8_t>(static_cast<float>(from) +
                                   static_cast<float>(to - from) * share + 0.5F);
}

Rgb mix(Rgb from, Rgb to, float share) {
  return {mix(from.red, to.red, share), mix(from.green, to.green, share),
          mix(from.blue, to.blue, share)};
}

float unit(double value) { return static_cast<float>(std::clamp(value, 0.0, 1.0)); }

double bezel_of(const Glass& glass) { return glass.finish->is_colour ? 1.6 : 2.6; }

bool is_negative(const Finish& finish) { return finish.ink.green > finish.background.green; }

std::vector<double> dot_starts(int dots, int per_cell, double pitch, double cell_pitch,
                               double first) {
  std::vector<double> starts;
  for (int dot = 0; dot < dots; ++dot) {
    const int cell = cell_pitch > 0 ? dot / per_cell : 0;
    starts.push_back(first + cell * cell_pitch + (dot - cell * per_cell) * pitch);
  }
  return starts;
}

}  // namespace

Renderer::Renderer(const Glass& glass)
    : Renderer(glass, glass.finish->is_colour                    ? 2
                      : glass.columns == 0 || glass.columns > 20 ? 6
                                                                 : 8) {}

Renderer::Renderer(const Glass& glass, double dot_pixels)
    : glass_(glass), scale_(dot_pixels / glass.dot_pitch.x), bezel_(bezel_of(glass)) {
  // Dots that start on whole pixels stay sharp.
  const auto snapped = [&](double at) { return std::round(at * scale_) / scale_; };
  auto xs = dot_starts(glass.width, cell_width, glass.dot_pitch.x, glass.cell_pitch.x,
                       snapped(bezel_ + glass.margin.x));
  auto ys = dot_starts(glass.height, glass.cell_rows, glass.dot_pitch.y, glass.cell_pitch.y,
                       snapped(bezel_ + glass.margin.y));
  view_ = {xs.back() + glass.dot_size.x + glass.margin.x - bezel_,
           ys.back() + glass.dot_size.y + glass.margin.y - bezel_};
  if (glass.has_icons) ys.insert(ys.begin(), ys.front() - 1.6 * glass.dot_pitch.y);
  const int first_row = glass.has_icons ? -1 : 0;
  const int columns = static_cast<int>(std::lround((view_.x + 2 * bezel_) * scale_));
  const int rows = static_cast<int>(std::lround((view_.y + 2 * bezel_) * scale_));
  across_ = cross(xs, 0, glass.dot_size.x, columns, 0);
  down_ = cross(ys, first_row, glass.dot_size.y, rows, 0);
  shadow_across_ = cross(xs, 0, glass.dot_size.x, columns, shadow_offset);
  shadow_down_ = cross(ys, first_row, glass.dot_size.y, rows, shadow_offset);
  frames_.fill(Image(columns, rows));
  paint_frames();
}

std::pair<double, double> Renderer::size_in_dot_pitches(const Glass& glass) {
  const double last_x =
      dot_starts(glass.width, cell_width, glass.dot_pitch.x, glass.cell_pitch.x, 0).back();
  const double last_y =
      dot_starts(glass.height, glass.cell_rows, glass.dot_pitch.y, glass.cell_pitch.y, 0).back();
  const double across =
      (last_x + glass.dot_size.x + 2 * (glass.margin.x + bezel_of(glass))) / glass.dot_pitch.x;
  const double down =
      (last_y + glass.dot_size.y + 2 * (glass.margin.y + bezel_of(glass))) / glass.dot_pitch.x;
  return swaps_axes(glass.rotation) ? std::pair(down, across) : std::pair(across, down);
}

Renderer::Axis Renderer::cross(const std::vector<double>& dot_starts, int first_dot,
                               double dot_size, int pixels, double shift) const {
  Axis axis(pixels);
  std::vector<float> largest(pixels);
  for (std::size_t index = 0; index < dot_starts.size(); ++index) {
    const double from = (dot_starts[index] + shift) * scale_, to = from + dot_size * scale_;
    for (int pixel = static_cast<int>(from); pixel < to && pixel < pixels; ++pixel) {
      const float cover = unit(std::min<double>(to, pixel + 1) - std::max<double>(from, pixel));
      axis[pixel].cover = std::min(axis[pixel].cover + cover, 1.0F);
      if (cover <= largest[pixel]) continue;
      largest[pixel] = cover;
      axis[pixel].dot = first_dot + static_cast<int>(index);
    }
  }
  return axis;
}

void Renderer::paint_frames() {
  /// What depends on the distance from an edge, which most pixels share with a neighbour.
  struct Falloff {
    double inside = NAN, shade = 0, rim = 0;
  };
  const Finish& finish = *glass_.finish;
  const int columns = frames_[0].width, rows = frames_[0].height;
  const double radius = finish.is_colour ? 0.2 : 0.9;
  std::vector<double> outer_rim(std::min(columns, rows));
  for (std::size_t index = 0; index < outer_rim.size(); ++index)
    outer_rim[index] = 0.7 * std::exp(-static_cast<double>(index) / scale_ / 0.14);
  // From the middle of the view area, in its size; and how far past the start of its rounded edge.
  const auto place_of = [&](int pixel, double size) {
    const double offset = (pixel + 0.5) / scale_ - bezel_ - size / 2;
    return std::pair(offset / size, std::abs(offset) - size / 2 + radius);
  };
  std::vector<std::pair<double, double>> places(columns);
  for (int x = 0; x < columns; ++x) places[x] = place_of(x, view_.x);
  const double view_share = view_.y / (view_.y + 2 * bezel_);
  std::vector<Falloff> above(columns);
  Falloff last;
  for (int y = 0; y < rows; ++y) {
    const auto [dy, over_y] = place_of(y, view_.y);
    for (int x = 0; x < columns; ++x) {
      const auto [dx, over_x] = places[x];
      const double inside = radius - (over_x > 0 && over_y > 0 ? std::hypot(over_x, over_y)
                                                               : std::max(over_x, over_y));
      if (inside == above[x].inside) last = above[x];
      if (inside != last.inside)
        last = {inside, std::exp(-inside / 0.45), std::exp(-std::abs(inside + 0.2) / 0.14)};
      above[x] = last;

      const float darkness = unit(0.24 * (dx * dx + dy * dy) + last.shade * (0.34 - 0.16 * dy));
      Rgb &unlit = frames_[0].at(x, y), &lit = frames_[1].at(x, y);
      unlit = mix(finish.unlit, Rgb{}, darkness);
      lit = mix(finish.background, Rgb{}, darkness);
      const float window = unit(inside * scale_ + 0.5);
      if (window == 1) continue;
      const double sheen = 0.16 * (0.5 - dy * view_share) +
                           outer_rim[std::min({x, y, columns - 1 - x, rows - 1 - y})] +
                           (0.32 + 0.35 * dy) * last.rim;
      const Rgb bezel = mix(bezel_colour, bezel_edge, unit(sheen));
      unlit = mix(bezel, unlit, window);
      lit = mix(bezel, lit, window);
    }
  }
}

Image Renderer::draw(const PixelResponse& response) const {
  Image image(frames_[0].width, frames_[0].height);
  paint_dots(image, response, {0, 0, image.width, image.height});
  return turned(std::move(image), glass_.rotation);
}

void Renderer::redraw(Image& image, const PixelResponse& response, const Moved& moved) const {
  if (moved.has_backlight || glass_.rotation != Rotation::None) {
    image = draw(response);
    return;
  }
  // From the first pixel of a dot to the last of a shadow.
  const auto pixels_of = [](const Axis& dots, const Axis& shadows, int first, int last) {
    const auto is_among = [&](const Crossing& each) {
      return each.cover > 0 && each.dot >= first && each.dot <= last;
    };
    const auto from =
        std::min(std::find_if(dots.begin(), dots.end(), is_among) - dots.begin(),
                 std::find_if(shadows.begin(), shadows.end(), is_among) - shadows.begin());
    const auto to =
        std::max(dots.rend() - std::find_if(dots.rbegin(), dots.rend(), is_among),
                 shadows.rend() - std::find_if(shadows.rbegin(), shadows.rend(), is_among));
    return std::pair<int, int>(from, to - from);
  };
  const auto [x, columns] = pixels_of(across_, shadow_across_, moved.left, moved.right);
  const auto [y, rows] = pixels_of(down_, shadow_down_, moved.top, moved.bottom);
  paint_dots(image, response, {x, y, columns, rows});
}

void Renderer::paint_dots(Image& image, const PixelResponse& response, Rectangle area) const {
  const Finish& finish = *glass_.finish;
  const float light = response.backlight();
  const bool has_shadows = !is_negative(finish);
  // The dots of negative glass are only as bright as the light behind them.
  const Rgb ink =
      is_negative(finish) ? mix(finish.unlit, finish.ink, 0.12F + 0.88F * light) : finish.ink;
  for (int y = area.y; y < area.y + area.height; ++y) {
    const Crossing row = down_[y], shadow_row = shadow_down_[y];
    for (int x = area.x; x < area.x + area.width; ++x) {
      Rgb pixel =
          light == 1 ? frames_[1].at(x, y) : mix(frames_[0].at(x, y), frames_[1].at(x, y), light);
      if (const float cover = shadow_across_[x].cover * shadow_row.cover;
          cover > 0 && has_shadows) {
        pixel =
            mix(pixel, ink,
                shadow_depth * cover * response.shade(shadow_across_[x].dot, shadow_row.dot)[0]);
      }
      if (const float cover = across_[x].cover * row.cover; cover > 0) {
        const auto& shade = response.shade(across_[x].dot, row.dot);
        pixel = {mix(pixel.red, ink.red, cover * shade[0]),
                 mix(pixel.green, ink.green, cover * shade[1]),
                 mix(pixel.blue, ink.blue, cover * shade[2])};
      }
      image.at(x, y) = pixel;
    }
  }
}

std::optional<std::pair<int, int>> Renderer::dot_at(int x, int y) const {
  if (x < 0 || y < 0 || x >= width() || y >= height()) return std::nullopt;
  std::tie(x, y) = unturned(glass_.rotation, x, y, static_cast<int>(across_.size()),
                            static_cast<int>(down_.size()));
  if (across_[x].cover == 0 || down_[y].cover == 0 || down_[y].dot < 0) return std::nullopt;
  return std::pair(across_[x].dot, down_[y].dot);
}

}  // namespace lcdsim::render
