// The calls that let time pass, and those for what happens meanwhile.

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

lcdsim_status delay(lcdsim_display* display, const char* function, std::uint64_t count, Time unit) {
  return act(display, function, nullptr, [&](auto& self) {
    self.timeline->advance(self.timeline->now() + times(count, unit));
  });
}

}  // namespace

lcdsim_status lcdsim_delay_ns(lcdsim_display* display, uint64_t nanoseconds) {
  return delay(display, __func__, nanoseconds, 1_ns);
}

lcdsim_status lcdsim_delay_us(lcdsim_display* display, uint64_t microseconds) {
  return delay(display, __func__, microseconds, 1_us);
}

lcdsim_status lcdsim_delay_ms(lcdsim_display* display, uint64_t milliseconds) {
  return delay(display, __func__, milliseconds, 1_ms);
}

uint64_t lcdsim_clock_ns(lcdsim_display* display) {
  return guarded(display, __func__, std::uint64_t{0}, [](auto& self) {
    Timeline& timeline = timeline_of(self);
    timeline.advance(timeline.now() + std::max(timeline.call_cost, 1_ns));
    timeline.finish_call();
    return static_cast<std::uint64_t>(timeline.now() / 1_ns);
  });
}

uint64_t lcdsim_now_ns(lcdsim_display* display) {
  return guarded(display, __func__, std::uint64_t{0}, [](auto& self) {
    return static_cast<std::uint64_t>(
        (self.timeline ? self.timeline->now() : self.session.peek().now()) / 1_ns);
  });
}

bool lcdsim_has_end(lcdsim_display* display) {
  return guarded(display, __func__, false, [](auto& self) {
    const Timeline::Limit& limit = timeline_of(self).limit();
    return limit.at != forever && !limit.is_failure;
  });
}

lcdsim_status lcdsim_set_call_cost_ns(lcdsim_display* display, uint64_t nanoseconds) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    timeline_of(self).call_cost = times(nanoseconds, 1_ns);
    return LCDSIM_OK;
  });
}

bool lcdsim_busy(lcdsim_display* display) {
  const lcdsim_status status = act(display, __func__, nullptr, [](auto& self) {
    if (self.timeline->call_cost == 0_ps) self.timeline->advance(self.timeline->now() + 1_ns);
  });
  return status == LCDSIM_OK && display->timeline->background() != nullptr;
}

lcdsim_status lcdsim_wait(lcdsim_display* display) {
  return act(display, __func__, nullptr, [](auto& self) {
    while (self.timeline->background() != nullptr) self.timeline->idle(forever);
  });
}

lcdsim_status lcdsim_idle(lcdsim_display* display, uint64_t nanoseconds) {
  // Without the call cost, in which the very callback that it waits for could run.
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    Timeline& timeline = timeline_of(self);
    timeline.idle(nanoseconds == LCDSIM_FOREVER ? forever
                                                : timeline.now() + times(nanoseconds, 1_ns));
    timeline.finish_call();
    return LCDSIM_OK;
  });
}

int lcdsim_timer_start(lcdsim_display* display, uint64_t delay_ns, uint64_t period_ns,
                       lcdsim_callback callback, void* context) {
  return guarded<int>(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    not_null(callback, "callback");
    return timeline_of(self).start_timer(times(delay_ns, 1_ns), times(period_ns, 1_ns),
                                         [=] { callback(context); });
  });
}

void lcdsim_timer_stop(lcdsim_display* display, int timer) {
  guarded(display, __func__, false, [&](auto& self) {
    timeline_of(self).stop_timer(timer);
    return true;
  });
}

lcdsim_status lcdsim_on_te(lcdsim_display* display, lcdsim_callback callback, void* context) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    Timeline& timeline = timeline_of(self);
    if (!self.device->port().pins.has(Pin::TE)) throw InputError("this display has no TE pin");
    self.on_te = nullptr;
    self.te_rises_at = forever;
    if (callback != nullptr) self.on_te = [=] { callback(context); };
    timeline.expect_events();
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_run(lcdsim_display* display, lcdsim_callback body, void* context,
                         uint64_t nanoseconds) {
  sigjmp_buf exit_jump;
  const auto before =
      guarded<std::optional<Timeline::Limit>>(display, __func__, {}, [&](auto& self) {
        not_null(body, "body");
        Timeline& timeline = timeline_of(self);
        const Timeline::Limit limit = timeline.limit();
        if (limit.exit_jump != nullptr || timeline.spin_watch.depth > 1)
          throw InputError("it cannot be called from within itself or a callback");
        timeline.set_limit({timeline.now() + times(nanoseconds, 1_ns), false, &exit_jump});
        return limit;
      });
  if (!before) return LCDSIM_ERROR;
  Timeline& timeline = *display->timeline;
  if (sigsetjmp(exit_jump, 1) != 0) {
    timeline.recover();
    timeline.spin_watch.depth = 0;
  } else {
    try {
      body(context);
    } catch (...) {
      timeline.set_limit(*before);
      throw;
    }
  }
  timeline.set_limit(*before);
  return LCDSIM_OK;
}

void lcdsim_called_from(lcdsim_display* display, void* return_address) {
  if (display != nullptr && display->timeline) display->timeline->call_site = return_address;
}
