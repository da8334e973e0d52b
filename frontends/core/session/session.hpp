#pragma once

#include <functional>

#include <lcdsim/buses/checks/observers.hpp>
#include <lcdsim/frontends/core/files/stop.hpp>
#include <lcdsim/models/board/trail.hpp>
#include <lcdsim/models/core/host.hpp>
#include <lcdsim/models/core/levels.hpp>

#include "outcome.hpp"
#include "progress.hpp"
#include "source.hpp"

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
class Session final : public Observers {
 public:
  void connect(DisplayLink& link);
  /// In place of connect(), for a display that someone else drives. There is then no host().
  void watch(Tappable& source) { watched_ = &source; }
  bool has_host() const { return host_ != nullptr; }
  Host& host() { return *host_; }
  /// The display, with the present instant judged too.
  const Device& look() { return host_ ? host_->look() : watched_->device(); }
  /// The display, while more may still happen at the present instant.
  const Device& peek();

  void attach(std::shared_ptr<Source> source) { source_ = std::move(source); }
  /// Lets time pass, while the source runs. A stop that the user asks for ends it early.
  void run_until(Time end);
  /// The board's buttons and voltages; null if the source has none.
  Controls* controls() {
    return journal_ ? journal_.get() : source_ ? source_->controls() : nullptr;
  }
  /// From now on, controls() are these, which pass everything on to the source's.
  void keep_journal(std::unique_ptr<Controls> journal) { journal_ = std::move(journal); }

  /// Makes the run live; or, with null, lets it run free.
  void pace_by(Pacer* pacer) { pacer_ = pacer; }
  bool is_live() const { return pacer_ != nullptr; }
  void set_slice(Time slice) { slice_ = slice; }
  /// Whatever lets time pass calls this, wherever it could stop for a while.
  void keep_pace(Time now) {
    if (is_live() && now >= next_slice_) yield(now);
  }
  /// Gives the pacer a turn, though the slice has not ended.
  void yield(Time now);
  /// Where the slice that `now` is in ends.
  Time end_of_slice(Time now) const { return is_live() ? (now / slice_ + 1) * slice_ : forever; }

  void fail(Failure failure);
  void show(Reading reading);
  /// Adds a note, unless there is one of its kind.
  void note_once(std::string_view kind, const std::string& text);
  /// For what the source finds: on the microcontroller, or in an oscilloscope's volts.
  Checker& mcu_checker() { return mcu_checker_; }
  /// On display and microcontroller, as of now.
  Verdict verdict() { return verdict(look()); }
  Verdict verdict(const Device& device) const;
  /// Takes the display's state as it is now.
  Outcome& conclude();

  Outcome outcome;
  std::optional<HostSupply> host_supply;  ///< if the source knows it
  /// The lines of the steps that have moved the pins, in a run without a source.
  board::Trail<SourceLine> steps;
  Progress progress;

  Origin origin_at(Time at) const override;
  Time leeway(Time from, Time to) const override {
    return source_ ? source_->timing_tolerance(from, to) : 0_ps;
  }

 private:
  Tappable* watched_ = nullptr;
  Pacer* pacer_ = nullptr;
  Time slice_ = Pacer::usual_slice, next_slice_{};
  std::vector<std::string_view> noted_;
  std::unique_ptr<Host> host_;
  Checker mcu_checker_{"mcu"};
  std::shared_ptr<Source> source_;  ///< which all displays of a C program have in common
  std::unique_ptr<Controls> journal_;
};

using Script = std::function<void(Session&)>;

}  // namespace lcdsim
