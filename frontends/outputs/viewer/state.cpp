#include "state.hpp"

#include <cmath>

#include <lcdsim/frontends/core/files/text.hpp>

#include "inspector.hpp"

namespace lcdsim::viewer {
namespace {

constexpr int slowest = -7, fastest = 3;
// In wall time.
constexpr Time longest_debt = 250_ms, time_to_measure_speed = 1_s;
/// A live run's counts of findings are renewed this often.
constexpr Time between_lists = 250_ms;

}  // namespace

State::State(Session& session, history::History& history)
    : session_(session),
      history_(history),
      player_(history),
      traffic_(history),
      console_(session),
      contacts_(session),
      position_(history.begin()),
      shown_(position_),
      listed_until_(position_) {
  catch_up();
  seek(position_);
  playing_ = true;
}

void State::catch_up() {
  findings_.update(session_, session_.verdict(is_live() ? session_.peek() : session_.look()),
                   history_);
  findings_listed_ = history_.findings().size() + session_.outcome.failures.size();
  listed_until_ = end();
}

void State::look() {
  memories_ = device_->memories();
  traffic_.turn_to(position_);
  // Unique over all runs, since the window outlives each.
  revision_ = std::chrono::steady_clock::now().time_since_epoch().count();
}

double State::speed() const { return std::pow(10.0, speed_exponent_); }

void State::change_speed(int steps) {
  speed_exponent_ = std::clamp(speed_exponent_ + steps, slowest, fastest);
  owed_ = wall_measured_ = played_measured_ = {};
  real_speed_.reset();
}

void State::measure_speed(Time wall, Time played) {
  wall_measured_ += wall;
  played_measured_ += played;
  if (wall_measured_ < time_to_measure_speed) return;
  const double real = in_seconds(std::exchange(played_measured_, {})) /
                      in_seconds(std::exchange(wall_measured_, {}));
  real_speed_ = real < 0.9 * speed() ? std::optional(real) : std::nullopt;
}

void State::stop_at_error() {
  const auto& breaches = findings_.breaches();
  const auto error = std::find_if(breaches.begin(), breaches.end(), [&](const Finding& finding) {
    return finding.severity == Severity::Error && !session_.outcome.expects(finding);
  });
  if (error == breaches.end() || error->at > position_) return;
  pauses_on_error_ = false;
  select_finding(error - breaches.begin());
}

void State::advance(Time wall) {
  if (is_live() &&
      (end() >= listed_until_ + scaled(between_lists, std::max(speed(), 1.0)) ||
       history_.findings().size() + session_.outcome.failures.size() != findings_listed_))
    catch_up();
  if (!playing_) return;
  const bool is_over = !is_live() && position_ >= end();
  owed_ += scaled(wall, is_over ? std::min(speed(), 1.0) : speed());
  const Time played = std::min(owed_, (is_live() ? end() : longest_run) - position_);
  position_ += played;
  owed_ = std::min(owed_ - played, scaled(longest_debt, speed()));
  measure_speed(wall, played);
  if (pauses_on_error_) stop_at_error();
}

Time State::time_in_hand() const {
  constexpr double longest = 1;  // second, which keeps the slowest speeds from overflowing
  return playing_ ? scaled(1_s, std::min(in_seconds(end() - position_) / speed(), longest))
                  : forever;
}

bool State::refresh() {
  if (shown_ == position_) return false;
  const Time busy_until = device_->busy_until() == forever ? never : device_->busy_until();
  const bool was_busy = shown_ < std::max(end(), busy_until);
  device_ = &player_.seek(position_);
  pixels_moving_ = response_->follow(device_->picture(Moment::Scanned),
                                     position_ - std::exchange(shown_, position_));
  if (was_busy || pixels_moving_) look();
  return was_busy || pixels_moving_;
}

void State::seek(Time at) {
  playing_ = pixels_moving_ = false;
  owed_ = {};
  shown_ = position_ = std::clamp(at, begin(), is_live() ? end() : longest_run);
  device_ = &player_.seek(position_);
  // Without the lag, so that each step shows what it did.
  response_.emplace(device_->setup().glass(), device_->picture(Moment::Scanned));
  look();
}

void State::go_to_end() {
  seek(end());
  playing_ = is_live();
}

void State::step_finding(int direction) {
  const auto& breaches = findings_.breaches();
  const auto is_passed = [&](const Finding& finding) {
    return direction > 0 ? finding.at <= position_ : finding.at < position_;
  };
  std::size_t next =
      std::partition_point(breaches.begin(), breaches.end(), is_passed) - breaches.begin();
  if (direction < 0) --next;
  const auto selected = selection_ ? findings_.index_of(selection_->finding) : std::nullopt;
  if (selected && breaches[*selected].at == position_) next = *selected + direction;
  if (next < breaches.size()) select_finding(next);
}

void State::select_finding(std::size_t index) {
  const Finding& finding = findings_.breaches()[index];
  seek(finding.at);
  selection_ = {finding, history::Waveform(history_, device_->port(), finding),
                source_text(finding)};
}

void State::operate(const std::function<void(Controls&)>& action) {
  if (!is_at_present()) return complain("the run is shown in its past; End goes to the present");
  try {
    action(*session_.controls());
    session_.peek();
  } catch (const InputError& problem) {
    complain(problem.what());
  }
}

void State::run_console_line(const std::string& line) {
  if (trimmed(line).empty()) return;
  const Time start = std::max(position_, end());
  console_.run(line, start);
  traffic_.turn_to(end());
  const auto& rows = traffic_.rows();
  if (!console_.has_answered() && !rows.empty() && rows.back().ended > start)
    console_.add(rows.back().text, false);
  catch_up();
  deselect();
  player_.forget();
  seek(std::min(start, end() - 1_ps));
  playing_ = true;
}

std::string State::status() const {
  std::string text = position_ > end() && playing_ ? "after the end" : timestamp(position_);
  if (!playing_) {
    text += ", paused";
  } else if (is_at_present() && real_speed_) {
    text += fmt::format(", live at {:.2g}x: cannot keep up with {:g}x", *real_speed_, speed());
  } else {
    text += fmt::format(", {} at {:g}x", is_at_present() ? "live" : "playing", speed());
  }
  if (traffic_.is_dropped()) text += "; a still of " + timestamp(device_->now());
  return text;
}

std::string State::title() const {
  const std::string& name = session_.outcome.name;
  if (!playing_) return fmt::format("{} at {}", name, status());
  return is_live() ? fmt::format("{}, live for {} s", name, end() / 1_s) : name;
}

std::string State::describe_dot(int x, int y) const {
  const auto location = device_->locate(x, y);
  return fmt::format("dot {}, {}\n{}", x, y,
                     location ? describe(memories_, *location) : "not scanned");
}

void State::say(const std::string& text) { message_ = {printable(text), false}; }
void State::complain(const std::string& text) { message_ = {printable(text), true}; }

}  // namespace lcdsim::viewer
