#pragma once

#include <lcdsim/buses/checks/pin_watch.hpp>
#include <lcdsim/buses/core/burst.hpp>
#include <lcdsim/buses/core/spike_filter.hpp>

#include "pwm_meter.hpp"
#include "setup.hpp"

namespace lcdsim {

/// Says that the input which follows is a recording. Its first levels are not edges.
/// One of no pins says only that: the host has been reset.
struct Recording {
  Time resolution;  ///< its sampling period; zero if its times are exact
  PinSet pins;      ///< on which it holds the display's answers as well as the host's levels
  bool is_decoded = false;  ///< only its bytes and their times are real, not the edges within them
  Time resumes_at = never;  ///< if it is the same recording as before, after a gap
};

/// Says that BL's high level is PWM from now on, for a host that does not make its edges.
struct Dimming {
  double duty = 1;
};

/// What has been done with a display's pins so far.
struct PinUse {
  PinSet moved, sampled;
  PinSet driven_high;    ///< by the host, and not just pulled up
  PinSet answered_high;  ///< by the display
};

/// A display's pins and supply: it takes the host's edges, and calls the model for each.
class PinTarget {
 public:
  virtual ~PinTarget() = default;

  // The host's side. Times must not go back.
  void apply(Span<Edge> edges);
  void apply(const Burst& burst);
  void apply(const Recording& recording);
  void dim(Dimming dimming) { dimming_ = dimming; }
  void advance(Time to);
  virtual void observe(Observer* observer) { checker_.observe(observer); }
  /// For a fault that a host knows of, and has no edges to show.
  void report(const Rule& rule, Time at, const std::string& message) {
    checker_.report(rule, at, "{}", message);
  }
  /// As Link::sense().
  Levels sense(Time at, PinSet sampled);

  // The display's side, looking ahead from now() as if the host did nothing more.
  virtual Levels output_at(Time at) const { return wires_.output_at(at); }
  virtual Time next_output_change(Time after) const;
  /// The pins on which one more edge cannot make the display drive anything.
  virtual PinSet passive_pins() const { return {}; }
  /// Whether that holds for any number of edges, and not just one.
  virtual bool stays_passive() const { return false; }
  /// Whether no number of edges of SCL and SDA can make it drive the pin.
  virtual bool keeps_off(Pin /*pin*/) const { return stays_passive(); }
  /// Whether a reply has begun on a line that the host writes on too, and so has to let go of.
  virtual bool has_turned_around(Pin /*pin*/) const { return false; }

  Time now() const { return now_; }
  Time resolution() const { return checker_.resolution(); }
  const Port& port() const { return port_; }
  const Levels& host_levels() const { return filter_ ? filter_->latest() : wires_.host(); }
  /// When the supply last came on, which may be before time 0.
  Time powered_at() const { return powered_at_; }
  bool powered() const { return powered_; }
  /// What host and display drive together.
  Levels wire_levels() const;
  bool had_transfer() const { return watch_.had_transfer(); }
  const PinUse& use() const { return use_; }
  /// The duty cycle of the backlight's switch, while PWM is running on it.
  std::optional<double> backlight_duty() const;
  /// The edges that no fast path has taken, as a measure of the work done.
  std::uint64_t slow_edges() const { return slow_edges_; }

 protected:
  /// `chip` is the one that the host's wires reach.
  PinTarget(const Setup& setup, std::string_view chip);
  PinTarget(const PinTarget&) = default;

  /// The wires have changed.
  virtual void react() = 0;
  /// Time has passed without a change.
  virtual void catch_up() {}
  /// The supply has gone off or come on, and either way the chip forgets everything. When it has
  /// come on, react() follows with the wires' levels as first levels.
  virtual void power_changed() {}
  /// The host reads `lines` now, so the access time can be checked.
  virtual void host_samples(PinSet /*lines*/) {}
  // Fast paths: take a leading part of the input, and return its length.
  virtual std::size_t stream(Span<Edge> /*edges*/) { return 0; }
  virtual std::size_t stream(const Burst& /*burst*/) { return 0; }

  /// A word that the host meant has reached the controller.
  void transferred() { watch_.transfer(wires_, checker_); }
  void switch_backlight(Time at, bool on) { backlight_pwm_.follow(at, on); }
  void filter_spikes(PinSet pins, Time longest) { filter_.emplace(pins, longest); }
  /// The time of the first edge that the spike filter holds back, or forever.
  Time held_edge() const { return filter_ ? filter_->oldest() : forever; }
  void release_held_edges() { pass_filter(forever - 1_ps); }

  Checker& checker() { return checker_; }
  const Checker& checker() const { return checker_; }
  Wires& wires() { return wires_; }
  const Wires& wires() const { return wires_; }
  const PinWatch& watch() const { return watch_; }

 private:
  void apply(const Edge& edge);
  void take(const Edge& edge);
  void pass_filter(Time until);
  void run_until(Time until);
  void switch_power();
  void settled();
  void show_wires() const;

  Port port_;
  Checker checker_;
  Wires wires_;
  PinWatch watch_;
  PinUse use_;
  PwmMeter backlight_pwm_;
  Dimming dimming_;
  std::optional<SpikeFilter> filter_;
  Time now_{}, powered_at_;
  std::uint64_t slow_edges_ = 0;
  bool powered_ = true;
};

}  // namespace lcdsim
