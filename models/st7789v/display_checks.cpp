#include "display_checks.hpp"

#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

/// About ten frames: enough for a host to start or to change its video.
constexpr Time longest_pause = 150_ms;

std::string scroll_problem(const Registers& registers) {
  const int top = registers[TFA], height = registers[VSA];
  const int total = top + height + registers[BFA], start = registers[VSP];
  if (total != ram_rows) return fmt::format("the bands of VSCRDEF add up to {} rows", total);
  if (start >= top && start < top + height) return {};
  return fmt::format("VSCSAD is {}, outside the scrolled rows {} to {}", start, top,
                     top + height - 1);
}

std::string unavailable_mode(const Registers& registers, Sync sync) {
  const bool scrolls = registers.modes.scrolling && registers[VSP] != registers[TFA];
  if (sync == Sync::Oscillator || !(scrolls || registers.modes.partial)) return {};
  return fmt::format("{} is on while the {} interface times the scan",
                     scrolls ? "scrolling" : "partial mode", sync == Sync::Rgb ? "RGB" : "VSYNC");
}

int end_of(const Registers& registers, Op op) { return registers[op == CASET ? XE : YE]; }

void check_range(const Registers& registers, Op op, Time now, Checker& checker) {
  const int size = (op == CASET) != registers.orientation().exchange ? ram_columns : ram_rows;
  const int start = registers[op == CASET ? XS : YS], end = end_of(registers, op), last = size - 1;
  const std::string_view name = op == CASET ? "CASET" : "RASET";
  if (start > std::min(end, last)) {
    checker.report(rules::window, now, "{} starts at {}, after its end at {}", name, start,
                   std::min(end, last));
  } else if (end > last) {
    checker.report(rules::window, now, "{} ends at {}, past the last address; {} took effect", name,
                   end, last);
  }
}

}  // namespace

void check_window(const Registers& registers, Time now, Checker& checker) {
  for (const Op op : {CASET, RASET}) {
    if (end_of(registers, op) < ram_rows) check_range(registers, op, now, checker);
  }
}

void check_window_end(const Registers& registers, const Command& command, Time now,
                      Checker& checker) {
  const auto op = static_cast<Op>(command.opcode);
  if (end_of(registers, op) >= ram_rows) check_range(registers, op, now, checker);
}

DisplayChecks::DisplayChecks(const Finish& finish)
    : scroll_area_(rules::scroll_area),
      unavailable_mode_(rules::unavailable_mode),
      unscanned_(rules::blank.worded(
          "the panel is not refreshed",
          "keep the video running while the display is on, or set DM = 0 in RAMCTRL (B0h)")),
      normally_white_(finish.is_normally_white) {}

void DisplayChecks::follow(const Registers& registers, const DisplayPath& path, Time now,
                           Checker& checker) {
  const Registers::Modes& modes = registers.modes;
  const bool shown = modes.awake && modes.on;
  shown_ = shown_ || shown;
  shown_right_ = shown_right_ || (shown && path.negative == normally_white_);
  scroll_area_.set(shown && modes.scrolling ? scroll_problem(registers) : "", now, frame_time_,
                   checker);
  unavailable_mode_.set(shown ? unavailable_mode(registers, path.sync) : "", now, frame_time_,
                        checker);
  const char* const pause = path.sync == Sync::Rgb
                                ? "RAMCTRL has DM = 1, and no RGB frame came for {}"
                                : "RAMCTRL has DM = 2, and VSYNC did not fall for {}";
  unscanned_.set(shown && path.sync != Sync::Oscillator ? pause : "", now, longest_pause, checker);
  frame_time_ = path.frame_time();
}

void DisplayChecks::frame_synced(Time now, Checker& checker) {
  synced_ = true;
  unscanned_.restart(now, longest_pause, checker);
}

void DisplayChecks::conclude(const Registers& registers, Time drawn_at, Time now,
                             Checker& checker) const {
  const Registers::Modes& modes = registers.modes;
  scroll_area_.check(now, 0_ps, checker);
  unavailable_mode_.check(now, 0_ps, checker);
  if (const auto problem = scroll_problem(registers);
      modes.scrolling && !scroll_area_.is_set() && !problem.empty()) {
    checker.report(rules::scroll_area, now, "{}", problem);
  }
  unscanned_.check(now, synced_ || drawn_at == never ? longest_pause : 0_ps, checker);
  if (drawn_at == never) return;
  if (!shown_) {
    checker.report(rules::blank, drawn_at, "pixels were written, but {}",
                   modes.awake ? "the display is off"
                   : modes.on  ? "the chip is asleep"
                               : "the chip is asleep and the display is off");
  } else if (!shown_right_ && normally_white_) {
    checker.report(
        rules::negative.worded(rules::negative.title, "send INVOFF (20h), or leave INVON out"),
        drawn_at, "inversion is on, and TN glass is right without it");
  } else if (!shown_right_) {
    checker.report(rules::negative, drawn_at,
                   "inversion was never switched on, or a reset switched it off again");
  }
}

}  // namespace lcdsim::st7789v
