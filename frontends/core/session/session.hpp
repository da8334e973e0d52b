#pragma once

#include <functional>

#include <lcdsim/frontends/core/files/stop.hpp>
#include <lcdsim/models/core/host.hpp>

#include "controls.hpp"
#include "outcome.hpp"
#include "trail.hpp"

namespace lcdsim {

/// Holds a source back, so that it runs in step with something else.
class Pacer {
 public:
  /// How much a source simulates between two calls.
  static constexpr Time usual_slice = 10_ms;

  /// Returns when the source may go on. Meanwhile the session's controls may be used.
  virtual void keep_pace() = 0;

 protected:
  ~Pacer() = default;
};

/// One run, as a source of traffic sees it. It passes on what the display tells its observer.
class Session final : public Observer {
 public:
  /// Those that want wires or traffic must be added before the display is told of the session.
  void add(Observer& observer) { observers_.push_back(&observer); }
  void remove(const Observer& observer);
  void connect(DisplayLink& link);
  /// In place of connect(), for a display that someone else drives. There is then no host().
  void watch(Tappable& source) { watched_ = &source; }
  bool has_host() const { return host_ != nullptr; }
  Host& host() { return *host_; }
  // As in Tappable.
  const Device& look() { return host_ ? host_->look() : watched_->device(); }
  const Device& peek();
  /// Every source calls this as its time passes, wherever it could stop for a while.
  void keep_pace(Time now) {
    if (pacer != nullptr && now >= next_slice_) yield(now);
  }
  /// Where the slice that `now` is in ends.
  Time end_of_slice(Time now) const {
    return pacer != nullptr ? (now / slice + 1) * slice : forever;
  }
  void fail(Failure failure);
  void show(Reading reading);
  /// Adds a note, unless there is one of its kind.
  void note_once(std::string_view kind, const std::string& text);
  /// For findings on the microcontroller.
  Checker& mcu_checker() { return mcu_checker_; }
  /// On display and microcontroller, as of now.
  Verdict verdict() { return verdict(look()); }
  Verdict verdict(const Device& device) const;
  /// Takes the display's state as it is now.
  Outcome& conclude();

  Outcome outcome;
  /// Says what moved the pins at a time. Without it, that is looked up in `steps`.
  std::function<Origin(Time)> tracer;
  Trail<SourceLine> steps;
  /// As Observer::leeway(), for a source whose speed is an estimate.
  std::function<Time(Time, Time)> estimator;
  /// Lets time pass up to an instant, for a source that acts by itself meanwhile.
  std::function<void(Time)> run_until;
  /// Such a source's inputs; or null.
  Controls* controls = nullptr;
  /// Writes what was done to the controls as a scenario, if that is being kept.
  std::function<void(const std::string& path)> save_scenario;
  /// Null unless the run is live.
  Pacer* pacer = nullptr;
  Time slice = Pacer::usual_slice;
  /// Adds, to a copy of mcu_checker(), what only shows at the end.
  std::function<void(Checker&)> conclude_source;
  /// Adds notes that depend on the verdict.
  std::function<void()> advise;

  bool wants_wires() const override;
  bool wants_traffic() const override;
  void on_wires(Time at, const Levels& levels) override;
  void on_traffic(Time at, const std::string& description) override;
  void on_finding(const Finding& finding) override;
  Origin origin_at(Time at) const override;
  Time leeway(Time from, Time to) const override { return estimator ? estimator(from, to) : 0_ps; }

 private:
  void yield(Time now);

  Tappable* watched_ = nullptr;
  Time next_slice_{};
  std::vector<Observer*> observers_;
  std::vector<std::string_view> noted_;
  std::unique_ptr<Host> host_;
  Checker mcu_checker_{"mcu"};
};

using Script = std::function<void(Session&)>;

}  // namespace lcdsim
