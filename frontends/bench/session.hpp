#pragma once

#include <functional>

#include <lcdsim/models/core/host.hpp>

#include "controls.hpp"
#include "outcome.hpp"
#include "trail.hpp"

namespace lcdsim {

/// Asks every run to end early, and still report. Safe in a signal handler.
void request_stop();
bool stop_requested();

/// One run, as a source of traffic sees it. It passes on what the display tells its observer.
class Session final : public Observer {
 public:
  /// Those that want wires or traffic must be added before the display is told of the session.
  void add(Observer& observer) { observers_.push_back(&observer); }
  void connect(DisplayLink& link);
  Host& host() { return *host_; }
  void fail(Failure failure);
  void show(Reading reading);
  /// Adds a note, unless there is one of its kind.
  void note_once(std::string_view kind, const std::string& text);
  /// For findings on the microcontroller.
  Checker& mcu_checker() { return mcu_checker_; }
  /// On display and microcontroller, as of now.
  Verdict verdict();
  /// Takes the display's state as it is now.
  Outcome& conclude();

  Outcome outcome;
  /// Says what moved the pins at a time. Without it, that is looked up in `steps`.
  std::function<Origin(Time)> tracer;
  Trail<SourceLine> steps;
  /// Lets time pass up to an instant, for a source that acts by itself meanwhile.
  std::function<void(Time)> run_until;
  /// Such a source's inputs; or null.
  Controls* controls = nullptr;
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

 private:
  std::vector<Observer*> observers_;
  std::vector<std::string_view> noted_;
  std::unique_ptr<Host> host_;
  Checker mcu_checker_{"mcu"};
};

using Script = std::function<void(Session&)>;

}  // namespace lcdsim
