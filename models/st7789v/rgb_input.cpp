#include "rgb_input.hpp"

#include <algorithm>

#include <climits>

#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

/// Of the 18 lines, or the 18 bits of three clocks, those that a 16-bit pixel uses.
constexpr std::uint32_t sixteen_of_eighteen = 0x3EFFE;
constexpr int no_maximum = INT_MAX / 2;
constexpr Rule porch_mismatch = rules::rgb_porch.worded(
    "RGB porches differ from the chip's",
    "make VBP and HBP in RGBCTRL (B1h) match the host's sync and back porch");

void check_range(Checker& checker, Time now, std::string_view what, int value, int min, int max,
                 std::string_view unit) {
  if (value >= min && value <= max) return;
  checker.report(rules::rgb_porch, now, "{} was {} {}; it must be at {} {}", what, value, unit,
                 value < min ? "least" : "most", value < min ? min : max);
}

}  // namespace

RgbSettings::RgbSettings(const Registers& registers, bool is_v2)
    : to_ram(registers[RM]),
      uses_enable(registers[RCM] != 3),
      six_bits(registers[RIM]),
      bypass(registers[WO]),
      mirrored(registers.differs_from_default(XMH)),
      shown(registers.modes.awake && registers.modes.on),
      first_line(registers[VBP]),
      first_pixel(registers[HBP]),
      // The ST7789V2's own default for VBP is less than its table's minima add up to.
      min_lines(is_v2 && first_line >= 4 ? 2 : 1) {
  active = (to_ram || registers[DM] == 1) && registers[RCM] >= 2;
  for (const auto& [polarity, pin] :
       {std::pair{EPL, Pin::DE}, {DPL, Pin::DOTCLK}, {HSPL, Pin::HSYNC}, {VSPL, Pin::VSYNC}}) {
    if (registers[polarity]) inverted |= pin;
  }
  packing.depth = registers[RGB_FORMAT] == 5 ? 16 : 18;
  packing.masks.fill(packing.depth == 16 ? sixteen_of_eighteen : 0x3FFFF);
  packing.fill = registers[EPF];
}

PinSet RgbSettings::data_lines() const { return db0_17.spread(six_bits ? 0x3F : packing.masks[0]); }

bool RgbSettings::counts_like(const RgbSettings& other) const {
  return active == other.active && uses_enable == other.uses_enable && six_bits == other.six_bits &&
         inverted == other.inverted;
}

RgbFormat RgbSettings::format() const {
  RgbFormat result;
  result.hsync = std::max(first_pixel / 2, 1);
  result.hback = std::max(first_pixel - result.hsync, 0);
  result.vsync = std::max(first_line / 2, 1);
  result.vback = std::max(first_line - result.vsync, 0);
  result.clocks_a_pixel = six_bits ? 3 : 1;
  result.uses_enable = uses_enable;
  result.inverted = inverted;
  return result;
}

std::vector<std::uint32_t> RgbSettings::pack(Span<Rgb> colours) const {
  auto pixels = packing.pack(colours);
  if (!six_bits) return pixels;
  std::vector<std::uint32_t> beats;
  for (const std::uint32_t pixel : pixels) {
    beats.insert(beats.end(), {pixel >> 12, pixel >> 6 & 0x3F, pixel & 0x3F});
  }
  return beats;
}

void RgbInput::take(const RgbBeat& beat, const RgbSettings& settings, Checker& checker,
                    Target& target) {
  const PinSet ones = beat.ones ^ settings.inverted;
  const bool vsync = !ones.has(Pin::VSYNC), hsync = !ones.has(Pin::HSYNC);
  const bool line_starts = hsync && !in_hsync_, frame_starts = vsync && !in_vsync_;
  if (line_starts && framed_) end_line(beat.at, settings, checker, target);
  if (frame_starts) {
    if (framed_ && settings.shown) end_frame(beat.at, settings, checker);
    framed_ = true;
    line_ = sync_lines_ = data_lines_ = 0;
    target.rgb_frame(beat.at);
  }
  if (line_starts) clock_ = sync_clocks_ = data_clocks_ = 0;
  in_vsync_ = vsync;
  in_hsync_ = hsync;
  if (!framed_) return;

  if (hsync) sync_clocks_ = clock_ + 1;
  if (vsync) sync_lines_ = line_ + 1;
  const int clocks = settings.six_bits ? 3 : 1;
  const int into_line = clock_ - settings.first_pixel * clocks,
            into_frame = line_ - settings.first_line;
  const bool in_picture = into_line >= 0 && into_line < ram_columns * clocks && into_frame >= 0 &&
                          into_frame < ram_rows;
  if (settings.uses_enable ? ones.has(Pin::DE) : in_picture) take_data(beat, settings, target);
  clock_ = std::min(clock_ + 1, no_maximum);
}

void RgbInput::take_data(const RgbBeat& beat, const RgbSettings& settings, Target& target) {
  if (data_clocks_ == 0) first_clock_ = clock_;
  data_clocks_ = std::min(data_clocks_ + 1, no_maximum);
  const std::uint32_t lines = db0_17.gather(beat.ones);
  partial_ = settings.six_bits ? (partial_ << 6 | (lines & 0x3F)) & 0x3FFFF : lines;
  if (settings.six_bits && data_clocks_ % 3 != 0) return;
  const Packing& packing = settings.packing;
  const Pixel pixel =
      packing.depth == 18 ? partial_ : packing.widen(extract(partial_, sixteen_of_eighteen));
  const int x = (settings.six_bits ? data_clocks_ / 3 : data_clocks_) - 1;
  if (x < ram_columns) pixels_[settings.mirrored ? ram_columns - 1 - x : x] = pixel;
  target.rgb_pixel(beat.at, pixel);
}

void RgbInput::end_line(Time now, const RgbSettings& settings, Checker& checker, Target& target) {
  target.rgb_line(data_clocks_ > 0 ? pixels_.data() : nullptr);
  if (data_clocks_ > 0 && data_lines_++ == 0) first_line_ = line_;
  // Video often runs while the driver is still setting the polarities, with the display off.
  if (data_clocks_ > 0 && settings.shown) check_line(now, settings, checker);
  line_ = std::min(line_ + 1, no_maximum);
}

void RgbInput::check_line(Time now, const RgbSettings& settings, Checker& checker) const {
  const int clocks = settings.six_bits ? 3 : 1;
  const auto check = [&](std::string_view what, int value, int min, int max) {
    check_range(checker, now, what, value, min * clocks, max == no_maximum ? max : max * clocks,
                "clocks");
  };
  check("HSYNC", sync_clocks_, 2, no_maximum);
  check("the horizontal back porch", first_clock_ - sync_clocks_, 4, no_maximum);
  check("HSYNC with its back porch", first_clock_, settings.bypass ? 20 : 0, 31);
  check("the horizontal front porch", clock_ - first_clock_ - data_clocks_, 2, no_maximum);
  if (!settings.bypass) check("the horizontal blanking", clock_ - data_clocks_, 22, no_maximum);
  if (clock_ % clocks != 0) {
    checker.report(rules::rgb_porch, now,
                   "a line took {} clocks, which on 6 bits is no whole number of pixels", clock_);
  }
  if (!settings.uses_enable) return;
  if (data_clocks_ != width_ * clocks) {
    checker.report(rules::rgb_porch.worded("RGB line of the wrong width",
                                           "send as many pixels in a line as CASET's window has"),
                   now, "DE was active for {} clocks of a line; the window takes {}", data_clocks_,
                   width_ * clocks);
  } else if (whole_window_ && first_clock_ != settings.first_pixel * clocks) {
    checker.report(porch_mismatch, now,
                   "HSYNC with its back porch was {} clocks; HBP in RGBCTRL makes it {}",
                   first_clock_, settings.first_pixel * clocks);
  }
}

void RgbInput::end_frame(Time now, const RgbSettings& settings, Checker& checker) const {
  if (data_lines_ == 0) return;
  const auto check = [&](std::string_view what, int value) {
    check_range(checker, now, what, value, settings.min_lines, no_maximum, "lines");
  };
  check("VSYNC", sync_lines_);
  check("the vertical back porch", first_line_ - sync_lines_);
  check_range(checker, now, "VSYNC with its back porch", first_line_, 0, 127, "lines");
  check("the vertical front porch", line_ - first_line_ - data_lines_);
  if (settings.uses_enable && whole_window_ && first_line_ != settings.first_line) {
    checker.report(porch_mismatch, now,
                   "VSYNC with its back porch was {} lines; VBP in RGBCTRL is {}", first_line_,
                   settings.first_line);
  }
}

}  // namespace lcdsim::st7789v
