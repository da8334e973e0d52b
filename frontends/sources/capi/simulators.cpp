// The calls for another simulator, which keeps the time and the wires.

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

ForeignWires& wires_of(lcdsim_display& display) {
  if (!display.wires) throw InputError("the display is not from lcdsim_open_model()");
  return *display.wires;
}

lcdsim_levels exported(const Levels& levels) {
  return {levels.low.bits(), levels.high.bits(), levels.pulled_up.bits()};
}

Levels imported(const lcdsim_levels& levels) {
  return {PinSet(levels.low), PinSet(levels.high), PinSet(levels.pulled_up)};
}

}  // namespace

uint64_t lcdsim_pin_mask(lcdsim_display* display, const char* pin) {
  return guarded(display, __func__, std::uint64_t{0}, [&](auto& self) {
    const std::string name = lower_case(not_null(pin, "pin"));
    for (const Pin each : self.session.peek().port().pins.list()) {
      if (lower_case(to_string(each)) == name) return PinSet(each).bits();
    }
    return std::uint64_t{0};
  });
}

lcdsim_status lcdsim_leave_open(lcdsim_display* display, uint64_t pins) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    wires_of(self).leave_open(PinSet(pins));
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_update(lcdsim_display* display, uint64_t time_ps, const lcdsim_levels* wires) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    ForeignWires& own = wires_of(self);
    if (self.is_finished) throw InputError("the run is finished");
    if (time_ps > static_cast<std::uint64_t>(longest_run / 1_ps))
      throw InputError("the time is past the longest run, 10 days");
    self.has_current_dots = false;
    own.advance(times(time_ps, 1_ps));
    if (wires != nullptr) own.take(imported(*wires));
    if (own.pauses_output()) {
      self.session.note_once("pause", fmt::format("TE paused after {} without an edge from the "
                                                  "host, so that an idle simulation can end",
                                                  to_string(ForeignWires::longest_silence)));
    }
    self.call_back();
    self.session.keep_pace(own.now());
    return LCDSIM_OK;
  });
}

lcdsim_levels lcdsim_output(lcdsim_display* display) {
  return guarded(display, __func__, lcdsim_levels{},
                 [](auto& self) { return exported(wires_of(self).output()); });
}

uint64_t lcdsim_next_update_ps(lcdsim_display* display) {
  return guarded(display, __func__, LCDSIM_FOREVER, [](auto& self) {
    const ForeignWires& own = wires_of(self);
    const Time next = std::min(own.next_update(), self.session.end_of_slice(own.now()));
    return next == forever ? LCDSIM_FOREVER : static_cast<std::uint64_t>(next / 1_ps);
  });
}
