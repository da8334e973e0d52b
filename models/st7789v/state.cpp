// What can be looked at in an ST7789V, and what only shows at the end of a run.

#include <algorithm>

#include "controller.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {

std::vector<Limits> Controller::limits() const {
  const auto of = [](const auto& part) { return part.meters().limits(); };
  return {std::visit(of, receiver_), of(rgb_receivers_[0]), of(rgb_receivers_[1]), of(waits_)};
}

Picture Controller::picture(Moment moment) const {
  const auto panel = moment == Moment::Settled ? scan_.settled_panel(ram_) : scan_.panel();
  Picture result;
  result.dots = Image(glass_.width, glass_.height);
  for (int y = 0; y < glass_.height; ++y) {
    for (int x = 0; x < glass_.width; ++x) {
      result.dots.at(x, y) =
          to_rgb(panel[(glass_.first_row + y) * ram_columns + glass_.first_column + x]);
    }
  }
  result.gamma = scan_.path().gamma;
  result.backlight = powered();
  return result;
}

std::vector<Field> Controller::fields() const {
  const Registers::Modes& modes = registers_.modes;
  const auto word = [&](Op op, std::size_t index) {
    return static_cast<std::uint32_t>(registers_.word(op, index));
  };
  return {
      {"busy", now() < busy_until()},
      {"command", command_ != nullptr ? command_->opcode : 0U, 8},
      {"SLPOUT", modes.awake},
      {"DISPON", modes.on},
      {"INVON", modes.inverted},
      {"IDMON", modes.idle},
      {"PTLON", modes.partial},
      {"TEON", modes.tearing_effect},
      {"MADCTL", registers_.byte(MADCTL), 8},
      {"COLMOD", registers_.byte(COLMOD), 8},
      {"GAMSET", registers_.byte(GAMSET), 8},
      {"XS", word(CASET, 0), 16},
      {"XE", word(CASET, 1), 16},
      {"YS", word(RASET, 0), 16},
      {"YE", word(RASET, 1), 16},
      {"PSL", word(PTLAR, 0), 9},
      {"PEL", word(PTLAR, 1), 9},
      {"TFA", word(VSCRDEF, 0), 9},
      {"VSA", word(VSCRDEF, 1), 9},
      {"BFA", word(VSCRDEF, 2), 9},
      {"VSP", word(VSCSAD, 0), 9},
      {"RAMCTRL", word(RAMCTRL, 0), 16},
      {"BPA", registers_.byte(PORCTRL, 0), 7},
      {"FPA", registers_.byte(PORCTRL, 1), 7},
      {"FRCTRL2", registers_.byte(FRCTRL2), 8},
      {"LCMCTRL", registers_.byte(LCMCTRL), 8},
  };
}

std::vector<Memory> Controller::memories() const {
  std::vector<Memory> list = {{"RAM", 18, ram_columns, {}, {}}};
  list[0].cells.reserve(ram_.pixels.size());
  for (std::size_t address = 0; address < ram_.pixels.size(); ++address) {
    list[0].cells.emplace_back(Cell{ram_.pixels[address], ram_.written[address]});
  }
  if (const auto address = pointer_.run(1).address) list[0].counter = *address;
  return list;
}

std::optional<Location> Controller::locate(int x, int y) const {
  for (int step = 0; step < ram_rows; ++step) {
    const auto row = scan_.path().ram_row(step);
    if (!row || scan_.path().panel_line(step) != glass_.first_row + y) continue;
    return Location{0, static_cast<std::size_t>(*row * ram_columns + glass_.first_column + x)};
  }
  return std::nullopt;
}

void Controller::judge_coverage(Checker& checker) const {
  const DisplayPath& path = scan_.path();
  const auto count_written = [&](int row, int first, int columns) {
    const auto start = ram_.written.begin() + row * ram_columns + first;
    return columns - static_cast<int>(std::count(start, start + columns, never));
  };
  int on_glass = 0;
  for (int row = 0; row < glass_.height; ++row) {
    on_glass += count_written(glass_.first_row + row, glass_.first_column, glass_.width);
  }
  const int missing = glass_.width * glass_.height - on_glass;
  const int hidden = count_written(0, 0, ram_columns * ram_rows) - on_glass;
  if (hidden > 0 && missing > 0 && !registers_.modes.scrolling && !path.flipped) {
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
  const std::string hint = pixel_count_.hint();
  checker.report(rules::unwritten, now(), "{} of the glass's {} pixels were never written{}{}",
                 noise, glass_.width * glass_.height, hint.empty() ? "" : "; ", hint);
}

void Controller::conclude(Checker& checker, std::vector<Figure>& figures) const {
  std::visit([&](const auto& receiver) { receiver.meters().add_margins(checker); }, receiver_);
  for (const auto& receiver : rgb_receivers_) receiver.meters().add_margins(checker);
  waits_.conclude(checker);
  // Three commands add up to it, so it can only be judged once all have been sent.
  const int vcom = registers_.common_millivolts();
  if (vcom < 100 || vcom > 1675) {
    checker.report(rules::parameter, now(),
                   "VCOMS, VCMOFSET and VDVS add up to {} mV; it must be 100 to 1675", vcom);
  }
  checks_.conclude(registers_, traffic_.drawn_at, now(), checker);
  if (phase_ == Phase::Pixels)
    pixel_count_.judge(unpacker_, traffic_.last, wires().high(Pin::CS), checker);
  judge_coverage(checker);
  if (traffic_.pixels == 0) return;
  if (const Names stored = registers_.unmodelled_settings(); !stored.empty()) {
    checker.report(rules::not_modelled, now(), "{} {} stored, but not modelled", listed(stored),
                   stored.size() == 1 ? "is" : "are");
  }
  add_figures(figures);
}

void Controller::add_figures(std::vector<Figure>& figures) const {
  const auto pixels = static_cast<double>(traffic_.pixels);
  figures.push_back({"pixels_written", pixels, {}});
  const double refresh = 1 / in_seconds(scan_.path().frame_time());
  if (scan_.path().sync == Sync::Oscillator) figures.push_back({"refresh_hz", refresh, {}});
  const double seconds = in_seconds(traffic_.last - traffic_.first);
  if (seconds == 0) return;
  const double rate = pixels / (glass_.width * glass_.height) / seconds;
  const double load = in_seconds(traffic_.busy) / seconds;
  figures.push_back({"bus_busy", load, {}});
  // A frame rate says nothing of a driver that mostly waits, or has not drawn a frame's worth.
  const bool draws_frames = pixels >= glass_.width * glass_.height && load >= 0.1;
  const auto sentence = fmt::format(
      "the driver wrote {} pixels, as many as {:.3g} full frames a second, with the bus {:.0f}% "
      "busy",
      traffic_.pixels, rate, 100 * load);
  figures.push_back({"frames_per_second", rate, draws_frames ? sentence : ""});
}

}  // namespace lcdsim::st7789v
