#include <lcdsim/frontends/outputs/render/rotation.hpp>

#include "terminal.hpp"

namespace lcdsim::report {
namespace {

constexpr int tft_dots_in_a_column = 5;

std::string repeated(std::string_view text, int times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

std::string boxed(const Names& rows, int width) {
  std::string text = "┌" + repeated("─", width) + "┐\n";
  for (const auto& row : rows) text += "│" + row + "│\n";
  return text + "└" + repeated("─", width) + "┘\n";
}

Rgb average(const Image& image, int left, int top, int width, int height) {
  int red = 0, green = 0, blue = 0;
  for (int y = top; y < top + height; ++y) {
    for (int x = left; x < left + width; ++x) {
      red += image.at(x, y).red;
      green += image.at(x, y).green;
      blue += image.at(x, y).blue;
    }
  }
  const auto mean = [&](int sum) { return static_cast<std::uint8_t>(sum / (width * height)); };
  return {mean(red), mean(green), mean(blue)};
}

/// Two dots, or two blocks of a TFT's, to a character.
std::string two_dots(Rgb upper, Rgb lower, bool is_tft, const TerminalStyle& style) {
  constexpr const char* halves[] = {" ", "▀", "▄", "█"};
  constexpr const char* shades[] = {" ", "░", "▒", "▓", "█"};
  if (!is_tft) return halves[(upper == dot_on ? 1 : 0) + (lower == dot_on ? 2 : 0)];
  if (style.colour) {
    return styled(style,
                  fmt::format("38;2;{};{};{};48;2;{};{};{}", upper.red, upper.green, upper.blue,
                              lower.red, lower.green, lower.blue),
                  "▀");
  }
  return shades[(upper.red + upper.green + upper.blue + lower.red + lower.green + lower.blue +
                 190) /
                383];
}

}  // namespace

std::string screen_report(const Device& device, const TerminalStyle& style) {
  const Glass glass = device.setup().glass();
  if (glass.columns > 0) {
    Names rows = device.text();
    const auto dark = device.picture(Moment::Settled).dark_rows;
    for (std::size_t row = 0; row < dark.size(); ++row) {
      if (dark[row]) rows[row] = repeated("▒", glass.columns);
    }
    return boxed(rows, glass.columns);
  }
  const Image dots = render::turned(device.dots(), glass.rotation);
  const bool is_tft = glass.finish->is_colour;
  const int step = is_tft ? tft_dots_in_a_column : 1;
  Names rows;
  for (int y = 0; y + 2 * step <= dots.height; y += 2 * step) {
    rows.emplace_back();
    for (int x = 0; x + step <= dots.width; x += step) {
      rows.back() += two_dots(average(dots, x, y, step, step),
                              average(dots, x, y + step, step, step), is_tft, style);
    }
  }
  return boxed(rows, dots.width / step);
}

}  // namespace lcdsim::report
