#pragma once

#include <functional>

#include "gif.hpp"
#include "renderer.hpp"

namespace lcdsim::render {

/// The glass through a run and a second more, in real time, written as the run goes.
class Animation {
 public:
  /// The display at a time, which never goes back.
  using Look = std::function<const Device&(Time)>;

  /// A longer time without traffic is cut to this.
  static constexpr Time longest_pause = 10_s;
  /// How long it goes on after the run.
  static constexpr Time tail = 1_s;

  Animation(OutputFile& file, const Device& first, Look look);

  /// Takes the pictures that are due before `until`.
  void run_until(Time until);
  Time next_look() const { return next_look_; }
  void note_traffic(Time until) { traffic_until_ = until; }
  void finish(const Device& last);
  bool has_cut_a_pause() const { return has_cut_a_pause_; }

 private:
  void end_frame();

  Look look_;
  PixelResponse response_;
  Renderer renderer_;
  GifWriter gif_;
  Image shown_;
  Time shown_for_{}, next_look_, traffic_until_, moved_at_;
  int looks_ = 0;
  bool has_cut_a_pause_ = false;
};

}  // namespace lcdsim::render
