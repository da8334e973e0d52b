#pragma once

#include <deque>
#include <map>

#include <lcdsim/frontends/outputs/viewer/viewer.hpp>

#include "answers.hpp"
#include "foreign_wires.hpp"
#include "lcdsim.h"
#include "own_files.hpp"
#include "settings.hpp"
#include "shared_bus.hpp"
#include "timeline.hpp"

/// What is behind the C API's handle.
struct lcdsim_display : private lcdsim::Observer {
  lcdsim_display(const lcdsim::Setup& setup, const lcdsim::capi::Settings& settings,
                 std::shared_ptr<lcdsim::capi::Timeline> its_timeline);
  /// One that another simulator drives, and calls `instance`.
  lcdsim_display(const lcdsim::Setup& setup, const lcdsim::capi::Settings& settings,
                 const std::string& instance);
  lcdsim_display(lcdsim::Tappable& source, const lcdsim::capi::Settings& settings);
  ~lcdsim_display() override;

  /// Throws InputError if someone else drives the display.
  lcdsim::Host& host();
  lcdsim::Driver& driver() { return host().driver(); }
  /// For the C API, in which it can be asked for its origin.
  lcdsim_finding exported(const lcdsim::Finding& finding);
  /// Calls back with the transfers and findings since the last time.
  void call_back() {
    if (!untold_.empty() || !untold_transfers_.empty()) tell_untold();
  }

  // Its own display; or how to let go of someone else's.
  std::unique_ptr<lcdsim::Device> device;
  std::optional<lcdsim::DirectLink> link;
  std::optional<lcdsim::capi::SharedBus> bus;
  std::shared_ptr<lcdsim::capi::Timeline> timeline;
  std::optional<lcdsim::capi::ForeignWires> wires;  ///< in place of the bus and the timeline
  std::function<void()> detach;

  lcdsim::Session session;
  lcdsim::capi::OwnFiles own_files;
  lcdsim::report::Outputs outputs;
  std::unique_ptr<lcdsim::viewer::Viewer> window;  ///< of a live run
  bool prints_report, is_finished = false;

  lcdsim::SpiPort spi;
  std::optional<lcdsim::capi::MemoryController> memory_controller;  ///< if the user has timed one
  std::map<std::string, std::vector<lcdsim::Pin>, std::less<>> pins_by_names;
  /// Since when the driver has only read, and how often.
  struct Polling {
    lcdsim::Time since;
    std::uint64_t reads;
    lcdsim::PinSet outputs;
  } polling{};

  std::function<void()> on_te;
  lcdsim::Time te_rises_at = lcdsim::forever;
  std::function<void(const lcdsim_finding&)> on_breach;
  std::vector<std::function<void(const lcdsim_bus_transfer&)>> transfer_callbacks;

  lcdsim::capi::Answers answers;
  std::shared_ptr<lcdsim::Image> dots;  ///< the latest answer, which is given again if it holds
  bool has_current_dots = false;        ///< known only if another simulator drives the display
  /// By a finding's message, as that is kept for good, and its time.
  std::map<std::pair<const char*, double>, std::vector<lcdsim_place>> origins;
  std::map<const char*, lcdsim::Finding> findings_by_message;

 private:
  explicit lcdsim_display(const lcdsim::capi::Settings& settings);
  void start(const lcdsim::capi::Settings& settings);
  void on_finding(const lcdsim::Finding& finding) override;
  bool wants_transfers() const override { return !transfer_callbacks.empty(); }
  void on_transfer(const lcdsim::BusTransfer& transfer) override {
    untold_transfers_.push_back(transfer);
  }
  void tell_untold();

  std::vector<lcdsim::Finding> untold_;
  std::deque<lcdsim::BusTransfer> untold_transfers_;
};

namespace lcdsim::capi {

/// Keeps the message for lcdsim_error(), and for the display's verdict.
void remember_failure(lcdsim_display* display, const char* function, const char* problem) noexcept;

/// Marks the time in which the program is within a call on a display.
class Call {
 public:
  explicit Call(const lcdsim_display* display)
      : watch_(display != nullptr && display->timeline ? &display->timeline->spin_watch : nullptr) {
    if (watch_ == nullptr) return;
    ++watch_->depth;
    watch_->has_called = 1;
  }
  ~Call() {
    if (watch_ != nullptr) --watch_->depth;
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

 private:
  SpinWatch* watch_;
};

/// Runs the body of a C function, which must let no exception of lcdsim's out.
template <class Result, class Body>
Result guarded(lcdsim_display* display, const char* function, Result on_failure, Body&& body) {
  const Call call(display);
  try {
    if (display == nullptr) throw InputError("the display is NULL");
    if (display->timeline) display->timeline->activate(*display);
    return body(*display);
  } catch (const std::exception& problem) {
    remember_failure(display, function, message_of(problem).c_str());
    return on_failure;
  }
}

/// Throws InputError if someone else drives the display.
inline Timeline& timeline_of(lcdsim_display& display) {
  display.host();
  return *display.timeline;
}

/// A call of the porting layer: takes the call cost, and then does `action`. `caller` is null for
/// one that moves no pin.
template <class Action>
lcdsim_status act(lcdsim_display* display, const char* function, void* caller, Action&& action) {
  return guarded(display, function, LCDSIM_ERROR, [&](lcdsim_display& self) {
    Timeline& timeline = timeline_of(self);
    timeline.advance(timeline.now() + timeline.call_cost);
    if (caller != nullptr) timeline.act(caller);
    lcdsim_status status = LCDSIM_OK;
    if constexpr (std::is_void_v<decltype(action(self))>) {
      action(self);
    } else {
      status = action(self);
    }
    timeline.finish_call();
    return status;
  });
}

template <class T>
T* not_null(T* pointer, std::string_view name) {
  if (pointer == nullptr) throw InputError("'{}' is NULL", name);
  return pointer;
}

/// Throws InputError past the longest run.
inline Time times(std::uint64_t count, Time unit) {
  if (count > static_cast<std::uint64_t>(longest_run / unit))
    throw InputError("{} is longer than the longest run, 10 days", count);
  return static_cast<std::int64_t>(count) * unit;
}

}  // namespace lcdsim::capi

/// The first three arguments of act(), within a function of the C API.
#define LCDSIM_CALL display, __func__, __builtin_return_address(0)
