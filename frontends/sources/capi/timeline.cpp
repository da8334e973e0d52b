#include "timeline.hpp"

#include <lcdsim/models/core/mcu_rules.hpp>

#include "display.hpp"
#include "thread_state.hpp"

namespace lcdsim::capi {

void Timeline::add(lcdsim_display& display) {
  if (active_ != nullptr) {
    driver_->flush();
    display.driver().wait_until(now());
    for (lcdsim_display* other : displays_)
      display.bus->join(display.host(), *other->bus, other->host());
  }
  displays_.push_back(&display);
  active_ = &display;
  driver_ = &display.driver();
}

void Timeline::remove(lcdsim_display& display) {
  if (background_ && owner_ == &display) background_.reset();
  displays_.erase(std::find(displays_.begin(), displays_.end(), &display));
  if (displays_.empty()) return spin_watch.stop();
  activate(*displays_.front());
  display.bus->leave();
}

void Timeline::switch_to(lcdsim_display& display) {
  driver_->flush();
  display.driver().resume(now(), display.driver().levels());
  active_ = &display;
  driver_ = &display.driver();
}

void Timeline::act(void* return_address) {
  acting_since_ = now();
  callers_.add(acting_since_) =
      call_site != nullptr ? std::exchange(call_site, nullptr) : return_address;
}

void Timeline::finish_call() {
  // Calls that take no time may still add to this instant.
  call_cost > 0_ps ? driver_->flush() : driver_->flush_past();
  acting_since_ = forever;
  advance(now());
  for (lcdsim_display* display : displays_) {
    display->call_back();
    if (!display->session.is_live()) continue;
    activate(*display);
    display->session.keep_pace(now());
  }
}

Origin Timeline::origin_at(Time at) {
  constexpr Time longest_transfer = 5_ms;
  if (is_playing_) return background_->started_by().origin();
  if (at >= acting_since_) return CallStack::here().origin();
  void* const* caller = callers_.behind(at);
  Origin origin = caller != nullptr ? CallStack(*caller).origin() : Origin();
  if (acting_since_ - at > longest_transfer) return origin;
  // This call ends a transfer that one just before began, so they have their callers in common.
  Origin present = CallStack::here().origin();
  if (origin.empty()) return present;
  const auto same = std::find_if(present.begin(), present.end(), [&](auto& place) {
    return place.function == origin.back().function;
  });
  if (same != present.end()) origin.insert(origin.end(), same + 1, present.end());
  return origin;
}

void Timeline::expect_events() {
  is_eventful_ = true;
  spin_watch.watch();
}

int Timeline::start_timer(Time delay, Time period, const std::function<void()>& callback) {
  do {
    timer_count_ = timer_count_ % INT32_MAX + 1;
  } while (!timers_.try_emplace(timer_count_, Timer{now() + delay, period, callback}).second);
  expect_events();
  return timer_count_;
}

void Timeline::start(lcdsim_display& owner, std::unique_ptr<Background> background) {
  if (background_) throw InputError("the last transfer in the background has not ended");
  background_ = std::move(background);
  owner_ = &owner;
  expect_events();
}

Time Timeline::next_callback() {
  Time next = forever;
  if (is_in_callback_) return next;
  for (const auto& [number, timer] : timers_) next = std::min(next, timer.due);
  lcdsim_display& active = *active_;
  for (lcdsim_display* display : displays_) {
    if (!display->on_te) continue;
    if (display->te_rises_at > now()) {
      activate(*display);
      const Device& device = display->session.peek();
      Time at = device.next_output_change(now());
      if (at != forever && !device.output_at(at).high.has(Pin::TE))
        at = device.next_output_change(at);
      display->te_rises_at = at;
    }
    next = std::min(next, display->te_rises_at);
  }
  activate(active);
  return next;
}

/// True if it has ended.
bool Timeline::play_background(Time until) {
  lcdsim_display& active = *active_;
  activate(*owner_);
  driver_->flush_past();
  is_playing_ = true;
  const std::optional<lcdsim_status> status = background_->play(*driver_, until);
  driver_->flush_past();
  if (const auto word = background_->take_changed_word()) {
    const Rule rule = mcu_rules::dma_race.as(Severity::Note).with(Effect::Taken);
    owner_->session.mcu_checker().report(
        rule.worded("a buffer changed while it was being sent",
                    "keep it unchanged, and in scope, until the transfer is done"),
        now(), "word {} of {} was changed after the start, and went out as it was then", *word,
        background_->transfer().count);
  }
  is_playing_ = false;
  activate(active);
  if (!status) return false;
  if (background_->pins().has(Pin::SDA)) i2c_stopped_at = now();
  if (const lcdsim_transfer transfer = background_->transfer(); transfer.done != nullptr)
    start_timer(0_ps, 0_ps, [transfer, status] { transfer.done(*status, transfer.context); });
  background_.reset();
  return true;
}

/// Runs the first that is due, if any.
bool Timeline::call_back() {
  if (is_in_callback_) return false;
  std::function<void()> callback;
  const auto first = std::min_element(timers_.begin(), timers_.end(),
                                      [](auto& a, auto& b) { return a.second.due < b.second.due; });
  const auto te = std::find_if(displays_.begin(), displays_.end(), [&](auto* display) {
    return display->on_te && display->te_rises_at <= now();
  });
  if (te != displays_.end()) {
    (*te)->te_rises_at = forever;
    callback = (*te)->on_te;
  } else if (first != timers_.end() && first->second.due <= now()) {
    callback = first->second.callback;
    first->second.due += first->second.period;
    if (first->second.period == 0_ps) timers_.erase(first);
  } else {
    return false;
  }
  lcdsim_display& active = *active_;
  is_in_callback_ = true;
  callback();
  is_in_callback_ = false;
  activate(active);
  return true;
}

void Timeline::advance_through_events(Time until, bool stops_at_one) {
  for (;;) {
    const Time next = std::min({until, next_callback(), limit_.at});
    if (next == forever && !background_) give_up("it waits for an interrupt, and none can come");
    const bool has_ended = background_ && play_background(std::max(next, now()));
    if (!has_ended) driver_->wait_until(next);
    if (now() >= limit_.at) {
      if (limit_.is_failure) give_up(fmt::format("it was still running at {}", timestamp(now())));
      if (has_guessed_to_the_brink_)
        give_up("a long computation looked like a wait, and used up the run's time");
      end();
    }
    const bool has_called = call_back();
    if (stops_at_one ? has_ended || has_called || now() >= until : now() >= until && !has_called)
      break;
  }
  is_eventful_ = background_ || !timers_.empty() ||
                 std::any_of(displays_.begin(), displays_.end(),
                             [](auto* display) { return bool(display->on_te); });
}

bool Timeline::end_spin(SpinWatch::Sign sign) {
  using Sign = SpinWatch::Sign;
  // A guess may let time pass up to here, but only a proof takes it to the limit.
  const Time brink = limit_.at == forever ? forever : limit_.at - 1_ps;
  bool has_acted = false;
  guarded(active_, "a wait", false, [&](auto& /*self*/) {
    if (sign == Sign::Silent) {
      if (brink != forever) give_up("it has run for ten seconds without a call");
      return true;
    }
    // A live window has threads of its own.
    const auto is_live = [](const lcdsim_display* display) { return display->window != nullptr; };
    if (sign == Sign::SpinsForEver &&
        (!has_other_threads() || std::any_of(displays_.begin(), displays_.end(), is_live))) {
      has_guessed_to_the_brink_ = false;
      idle(forever);
    }
    has_acted = now() < brink && (background_ || next_callback() != forever);
    spin_watch.wants_proof = !has_acted && brink != forever;
    if (!has_acted) return true;
    idle(brink);
    has_guessed_to_the_brink_ = now() >= brink;
    finish_call();
    return true;
  });
  return has_acted;
}

void Timeline::set_limit(const Limit& limit) {
  limit_ = limit;
  has_guessed_to_the_brink_ = false;
  if (limit.at != forever) spin_watch.watch();
}

void Timeline::give_up(const std::string& why) {
  const Origin origin = CallStack::here().origin();
  active_->session.fail({origin.empty() ? SourceLine{{}, 0, "the driver"} : origin.front(), now(),
                         "the driver hangs", "it to go on", why});
  end();
}

void Timeline::end() {
  if (limit_.exit_jump != nullptr) siglongjmp(*limit_.exit_jump, 1);
  if (now() >= limit_.at && !limit_.is_failure) {
    displays_.front()->session.note_once(
        "for", fmt::format("the program was ended after {}, which the setting for= changes",
                           to_string(limit_.at)));
  }
  end_program(*this);
}

void Timeline::recover() {
  is_in_callback_ = is_playing_ = false;
  acting_since_ = forever;
  // Its buffer may have been on the stack that was left.
  background_.reset();
}

}  // namespace lcdsim::capi
