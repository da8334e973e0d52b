#include "instance.hpp"

#include <cstring>

namespace lcdsim::hdl {
namespace {

constexpr const char* no_timescale = "a bench without `timescale counts in seconds";

/// What follows the first ": ".
std::string after_label(std::string_view text) {
  return std::string(text.substr(text.find(": ") + 2));
}

const Port& port_of(int line) {
  const Port* port = ports;
  while (line >= port->width) line -= port++->width;
  return *port;
}

std::string pin_name(int line) {
  const Port& port = port_of(line);
  const int number = port.lowest + line - first_line_of(port.name);
  return port.pin + (port.width > 1 ? std::to_string(number) : "");
}

}  // namespace

Instance::Instance(std::string path, const char* family, const char* display,
                   const std::string& settings)
    : path_(std::move(path)),
      display_(lcdsim_open_model(path_.c_str(), family, display, ("report " + settings).c_str())) {
  if (display_ == nullptr) {
    fail();
    return;
  }
  for (int line = 0; line < line_count; ++line) {
    pin_of_line_[line] = lcdsim_pin_mask(display_, pin_name(line).c_str());
    if (pin_of_line_[line] == 0) strays_ |= line_at(line);
  }
  lcdsim_on_finding(
      display_,
      [](const lcdsim_finding* finding, void* self) {
        static_cast<Instance*>(self)->tell(*finding);
      },
      this);
}

Picoseconds Instance::step(Picoseconds now, const Wires& wires) {
  if (display_ == nullptr || has_stopped_) return Picoseconds::max();
  if (now.count() > 0) look_for_slips(now, wires);
  wires_ = wires;
  if ((open_ & ~wires.open) != 0) lcdsim_leave_open(display_, pins_of(open_ &= wires.open));
  const lcdsim_levels levels{pins_of(wires.low), pins_of(wires.high), pins_of(wires.pulled_up)};
  if (!update(now, &levels)) return Picoseconds::max();

  const lcdsim_levels driven = lcdsim_output(display_);
  if (std::memcmp(&driven, &driven_, sizeof driven) != 0) {
    driven_ = driven;
    output_ = {lines_of(driven.low), lines_of(driven.high), lines_of(driven.pulled_up)};
  }
  const std::uint64_t next = lcdsim_next_update_ps(display_);
  return next == LCDSIM_FOREVER ? Picoseconds::max() : Picoseconds(next);
}

void Instance::finish(Picoseconds now) {
  catch_up(now);
  has_stopped_ = true;
  lcdsim_finish(display_);
}

const char* Instance::text(Picoseconds now, int row) {
  if (!catch_up(now)) return "";
  const char* const text = lcdsim_text(display_, row);
  if (text == nullptr) fail();
  return text != nullptr ? text : "";
}

int Instance::dot(Picoseconds now, int x, int y) {
  if (!catch_up(now)) return 0;
  const int dot = lcdsim_dot(display_, x, y);
  if (dot == LCDSIM_ERROR) fail();
  return std::max(dot, 0);
}

const char* Instance::take_message() {
  if (messages_.empty()) return "";
  taken_ = std::move(messages_.front().second);
  messages_.pop_front();
  return taken_.c_str();
}

bool Instance::catch_up(Picoseconds now) {
  if (display_ == nullptr) return false;
  if (now > now_ && !has_stopped_) update(now, nullptr);
  return true;
}

bool Instance::update(Picoseconds now, const lcdsim_levels* levels) {
  if (lcdsim_update(display_, now.count(), levels) != LCDSIM_OK) {
    fail(now > now_ ? std::string("; ") + no_timescale : "");
    has_stopped_ = true;
    return false;
  }
  now_ = now;
  return true;
}

std::uint64_t Instance::pins_of(Lines lines) const {
  std::uint64_t pins = 0;
  for (lines &= line_at(line_count) - 1; lines != 0; lines &= lines - 1)
    pins |= pin_of_line_[__builtin_ctzll(lines)];
  return pins;
}

Lines Instance::lines_of(std::uint64_t pins) const {
  Lines lines = 0;
  for (int line = 0; line < output_count; ++line) {
    if ((pin_of_line_[line] & pins) != 0) lines |= line_at(line);
  }
  return lines;
}

/// Those of the bench, which the display's findings would not explain.
void Instance::look_for_slips(Picoseconds now, const Wires& wires) {
  if (const Lines rose = wires_.low & ~wires_.high & ~wires.low & strays_; rose != 0) {
    strays_ = 0;
    note(pin_name(__builtin_ctzll(rose)) +
         " moves, but is no pin of the display's bus; the setting bus= chooses another");
  }
  if (edges_at_whole_seconds_ < 0 || wires.low == wires_.low || now == now_) return;
  if ((now % std::chrono::seconds(1)).count() != 0) {
    edges_at_whole_seconds_ = -1;
  } else if (++edges_at_whole_seconds_ == 2) {
    note(std::string("the pins move at whole seconds, so no limit is near; ") + no_timescale);
  }
}

/// The first breach of each rule, as the report has the rest.
void Instance::tell(const lcdsim_finding& finding) {
  if (!told_.emplace(finding.rule, finding.severity).second) return;
  say(static_cast<Severity>(finding.severity), after_label(lcdsim_describe(display_, &finding)));
}

void Instance::say(Severity severity, const std::string& text) {
  messages_.emplace(severity == Severity::Failure ? messages_.begin() : messages_.end(), severity,
                    path_ + ": " + text);
}

void Instance::note(const std::string& text) {
  if (display_ == nullptr || !told_.emplace(text, LCDSIM_NOTE).second) return;
  lcdsim_note(display_, text.c_str());
  say(Severity::Note, text);
}

void Instance::fail(const std::string& hint) {
  say(Severity::Failure, after_label(lcdsim_error()) + hint);
}

}  // namespace lcdsim::hdl
