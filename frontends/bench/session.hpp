#pragma once

#include <functional>

#include <lcdsim/models/host/host.hpp>

#include "outcome.hpp"

namespace lcdsim {

/// Asks every run to end early, and still report. Safe in a signal handler.
void request_stop();
bool stop_requested();

/// One run, as a source of traffic sees it. It passes on what the display tells its observer.
class Session final : public Observer {
 public:
  /// Observers must be added before the display is told of the session.
  void add(Observer& observer) { observers_.push_back(&observer); }
  void connect(DisplayLink& link) { host_ = Host::make(link); }
  Host& host() { return *host_; }
  void fail(Failure failure);
  /// Takes the display's state as it is now.
  Outcome& conclude();

  Outcome outcome;
  /// Says what the host is executing.
  std::function<Origin()> tracer;
  /// Lets time pass up to an instant, for a source that acts by itself meanwhile.
  std::function<void(Time)> run_until;

  bool wants_wires() const override;
  bool wants_traffic() const override;
  void on_wires(Time at, const Levels& levels) override;
  void on_traffic(Time at, const std::string& description) override;
  void on_finding(const Finding& finding) override;
  Origin origin() const override { return tracer ? tracer() : Origin(); }

 private:
  std::vector<Observer*> observers_;
  std::unique_ptr<Host> host_;
};

using Script = std::function<void(Session&)>;

}  // namespace lcdsim
