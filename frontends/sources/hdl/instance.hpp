#pragma once

#include <array>
#include <chrono>
#include <deque>
#include <set>
#include <string>

#include <lcdsim/lcdsim.h>

#include "lines.hpp"

namespace lcdsim::hdl {

using Picoseconds = std::chrono::duration<std::int64_t, std::pico>;

/// As VHDL's severity_level, whose first three are those of lcdsim_severity.
enum class Severity : std::int8_t { None = -1, Note, Warning, Error, Failure };

/// One display in a Verilog or VHDL design. It is the same for all simulators, and throws nothing:
/// what goes wrong becomes a message for the simulator to print, and to stop at.
class Instance {
 public:
  Instance(std::string path, const char* family, const char* display, const std::string& settings);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  const std::string& path() const { return path_; }

  /// Returns when the next step is due, even if no wire moves; or Picoseconds::max().
  Picoseconds step(Picoseconds now, const Wires& wires);
  const Wires& output() const { return output_; }
  /// Prints the report, and writes the files.
  void finish(Picoseconds now);
  /// Prints it, and adds it to the report; but only once.
  void note(const std::string& text);

  const char* text(Picoseconds now, int row);
  /// As 0xRRGGBB.
  int dot(Picoseconds now, int x, int y);
  int errors(Picoseconds now) { return catch_up(now) ? lcdsim_errors(display_) : 1; }
  bool passed(Picoseconds now) { return catch_up(now) && lcdsim_passed(display_); }

  /// Of the next message.
  Severity severity() const { return messages_.empty() ? Severity::None : messages_.front().first; }
  /// Takes the next message, which lasts until another is taken. A failure comes first.
  const char* take_message();

 private:
  /// False if there is no display to ask.
  bool catch_up(Picoseconds now);
  bool update(Picoseconds now, const lcdsim_levels* levels);
  std::uint64_t pins_of(Lines lines) const;
  Lines lines_of(std::uint64_t pins) const;
  void look_for_slips(Picoseconds now, const Wires& wires);
  void tell(const lcdsim_finding& finding);
  void say(Severity severity, const std::string& text);
  /// With the reason why the last call of the C API failed.
  void fail(const std::string& hint = "");

  std::string path_;
  lcdsim_display* display_;  ///< never closed, as a bench may ask until the process ends
  std::array<std::uint64_t, line_count> pin_of_line_{};
  Lines strays_ = 0;                ///< that are no pins of the bus, while none of them has moved
  int edges_at_whole_seconds_ = 0;  ///< or -1, once another has come
  Picoseconds now_{};
  Lines open_ = ~Lines{0};
  Wires wires_, output_;
  lcdsim_levels driven_{};
  bool has_stopped_ = false;  ///< by the end of the run, or by a failure
  std::set<std::pair<std::string, lcdsim_severity>> told_;  ///< rules and notes
  std::deque<std::pair<Severity, std::string>> messages_;
  std::string taken_;
};

}  // namespace lcdsim::hdl
