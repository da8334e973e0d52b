#include "panel.hpp"

#include <algorithm>

#include "rules.hpp"

namespace lcdsim::st7789v {

void Panel::store(Pointer& pointer, Span<Pixel> pixels, Time first_at, Time spacing,
                  bool stops_at_end, Checker& checker) {
  Time at = first_at;
  while (!pixels.empty() && !(stops_at_end && pointer.wrapped())) {
    scan_.catch_up(at, ram_);
    std::int64_t count = 1;
    if (pixels.size() > 1) {
      const std::int64_t before_scan = (scan_.next_event() - at - 1_ps) / spacing + 1;
      count = std::min(static_cast<std::int64_t>(pixels.size()), before_scan);
    }
    const Pointer::Run run = pointer.run(static_cast<int>(count));
    const bool one_row = std::abs(run.stride) == 1;
    bool row_told = false;
    for (int index = 0; run.address && index < run.length; ++index) {
      const int address = *run.address + index * run.stride;
      const Time written = at + index * spacing;
      if (!row_told && ram_.pixels[address] != pixels[index]) {
        scan_.touch(address / ram_columns);
        row_told = check_tearing(address, written, checker) && one_row;
      }
      ram_.pixels[address] = pixels[index];
      ram_.written[address] = written;
    }
    pointer.advance(run.length);
    pixels = pixels.from(run.length);
    at += run.length * spacing;
  }
}

void Panel::poke(int address, Pixel pixel, Time now) {
  scan_.touch(address / ram_columns);
  ram_.pixels[address] = pixel;
  ram_.written[address] = now;
}

/// For a pixel that changes. Returns false if another pixel of the same row still could tear one.
bool Panel::check_tearing(int address, Time at, Checker& checker) {
  const auto showing = scan_.showing(address / ram_columns);
  if (!showing || update_torn_ || !scan_.path().modes.on) return true;
  const int line = showing->line - glass_.first_row,
            column = address % ram_columns - glass_.first_column;
  if (line < 0 || line >= glass_.height) return true;
  if (column < 0 || column >= glass_.width || ram_.written[address] == never) return false;
  if (!update_frame_) update_frame_ = showing->frame;
  update_torn_ = showing->frame != *update_frame_;
  if (update_torn_)
    checker.report(rules::tearing, at, "the scan crossed a RAM write at line {}", line);
  return true;
}

Image Panel::dots(Moment moment) const {
  const auto lines = moment == Moment::Settled ? scan_.settled_panel(ram_) : scan_.panel();
  // The scan works out what normally black glass shows.
  const Pixel inversion = glass_.finish->is_normally_white ? 0x3FFFF : 0;
  Image image(glass_.width, glass_.height);
  for (int y = 0; y < glass_.height; ++y) {
    const Pixel* const line = &lines[(glass_.first_row + y) * ram_columns + glass_.first_column];
    for (int x = 0; x < glass_.width; ++x) image.at(x, y) = to_rgb(line[x] ^ inversion);
  }
  return image;
}

Memory Panel::memory(std::size_t first, std::size_t count) const {
  Memory copy{"RAM", 18, ram_columns, {}, {}, Contents::Rgb666};
  count = std::min(count, ram_.pixels.size() - std::min(first, ram_.pixels.size()));
  copy.cells.reserve(count);
  for (std::size_t address = first; address < first + count; ++address)
    copy.cells.emplace_back(Cell{ram_.pixels[address], ram_.written[address]});
  return copy;
}

std::optional<Location> Panel::locate(int x, int y) const {
  for (int step = 0; step < ram_rows; ++step) {
    const auto row = scan_.path().ram_row(step);
    if (!row || scan_.path().panel_line(step) != glass_.first_row + y) continue;
    return Location{0, static_cast<std::size_t>(*row * ram_columns + glass_.first_column + x)};
  }
  return std::nullopt;
}

void Panel::judge_coverage(const Registers& registers, const std::string& hint, Time now,
                           Checker& checker) const {
  const DisplayPath& path = scan_.path();
  const auto count_written = [&](int row, int first, int length) {
    const auto start = ram_.written.begin() + row * ram_columns + first;
    return length - static_cast<int>(std::count(start, start + length, never));
  };
  int on_glass = 0;
  for (int row = 0; row < glass_.height; ++row) {
    on_glass += count_written(glass_.first_row + row, glass_.first_column, glass_.width);
  }
  const int missing = glass_.width * glass_.height - on_glass;
  const int hidden = count_written(0, 0, ram_columns * ram_rows) - on_glass;
  if (hidden > 0 && missing > 0 && !registers.modes.scrolling && !path.flipped) {
    Time first = forever;
    for (int address = 0; address < ram_columns * ram_rows; ++address) {
      const int x = address % ram_columns - glass_.first_column,
                y = address / ram_columns - glass_.first_row;
      const bool visible = x >= 0 && x < glass_.width && y >= 0 && y < glass_.height;
      if (!visible && ram_.written[address] != never)
        first = std::min(first, ram_.written[address]);
    }
    checker.report(rules::off_glass, first,
                   "{} pixels were written outside the glass, and {} on it never were", hidden,
                   missing);
  }

  int noise = 0;
  for (int step = 0; step < ram_rows && !path.bypass; ++step) {
    const auto row = path.ram_row(step), line = path.panel_line(step);
    if (!row || !line || *line < glass_.first_row || *line >= glass_.first_row + glass_.height)
      continue;
    noise += glass_.width - count_written(*row, glass_.first_column, glass_.width);
  }
  if (noise == 0) return;

  checker.report(rules::unwritten, now, "{} of the glass's {} pixels were never written{}{}", noise,
                 glass_.width * glass_.height, hint.empty() ? "" : "; ", hint);
}

}  // namespace lcdsim::st7789v
