#include "animation.hpp"

namespace lcdsim::render {
namespace {

constexpr Time frame_time = 40_ms;
constexpr int looks_in_a_frame = 4;
constexpr Time look_time = frame_time / looks_in_a_frame;
/// Longer than a cursor's blink, so that nothing more moves until there is traffic.
constexpr Time time_to_settle = 1_s;

}  // namespace

Animation::Animation(OutputFile& file, const Device& first, Look look)
    : look_(std::move(look)),
      response_(first.setup().glass(), first.picture(Moment::Scanned)),
      renderer_(response_.glass(), response_.glass().finish->is_colour ? 1 : 5),
      gif_(file, renderer_.width(), renderer_.height()),
      shown_(renderer_.draw(response_)),
      next_look_(first.now() + look_time),
      traffic_until_(first.now()),
      moved_at_(first.now()) {}

void Animation::end_frame() {
  const Moved moved = response_.take_moved();
  const bool is_new = !moved.is_empty();
  if (shown_for_ > 0_ps && (is_new || shown_for_ >= GifWriter::longest_frame))
    gif_.add(shown_, std::exchange(shown_for_, {}));
  if (is_new) renderer_.redraw(shown_, response_, moved);
  shown_for_ += frame_time;
}

void Animation::run_until(Time until) {
  for (; next_look_ < until; next_look_ += look_time) {
    if (next_look_ > traffic_until_ + longest_pause) {
      has_cut_a_pause_ = true;
      next_look_ = until;
      return;
    }
    const bool is_settled = next_look_ > std::max(traffic_until_, moved_at_) + time_to_settle;
    if (!is_settled && response_.follow(look_(next_look_).picture(Moment::Scanned), look_time))
      moved_at_ = next_look_;
    if (++looks_ % looks_in_a_frame == 0) end_frame();
  }
}

void Animation::finish(const Device& last) {
  // On a copy, since the run's own time has to stay where it ended.
  const std::shared_ptr<Device> copy = last.clone();
  look_ = [copy](Time at) -> const Device& {
    copy->advance(at);
    return *copy;
  };
  note_traffic(last.now());
  run_until(last.now() + tail);
  gif_.add(shown_, shown_for_);
  gif_.finish();
}

}  // namespace lcdsim::render
