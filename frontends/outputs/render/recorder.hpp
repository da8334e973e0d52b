#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/outputs/history/history.hpp>

#include "animation.hpp"

namespace lcdsim::render {

/// A link that films the display behind it. It splits the input wherever a picture is due.
class Recorder final : public DisplayLink {
 public:
  explicit Recorder(const std::string& path) : file_(path) {}

  /// From now on, passes everything on to `link`.
  void connect(DisplayLink& link);
  void send(Span<Edge> edges) override;
  void send(const Burst& burst) override;
  void send(const Recording& recording) override { link_->send(recording); }
  void dim(Dimming dimming) override { link_->dim(dimming); }
  Levels sense(Time now, PinSet sampled) override;
  const Device& look(Time now) override;

  /// Stops filming, and tells the session if anything was left out.
  void finish(Session& session);
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  DisplayLink* link_ = nullptr;
  std::optional<Animation> animation_;
};

/// The same film, of a run that is over.
void record(const history::History& history, const std::string& path, Session& session);

}  // namespace lcdsim::render
