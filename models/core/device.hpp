#pragma once

#include <lcdsim/buses/checks/pin_watch.hpp>
#include <lcdsim/buses/core/burst.hpp>
#include <lcdsim/buses/core/spike_filter.hpp>
#include <lcdsim/buses/core/word.hpp>

#include "setup.hpp"
#include "state.hpp"
#include "verdict.hpp"

namespace lcdsim {

/// Says that the input which follows is a recording. Its first levels are not edges.
struct Recording {
  Time resolution;  ///< its sampling period; zero if its times are exact
  PinSet pins;      ///< on which it holds the display's answers as well as the host's levels
};

/// A display in plain C++, which is told the time and needs no kernel. A clone is a snapshot, and
/// nothing that is const has a side effect.
class Device {
 public:
  virtual ~Device() = default;
  virtual std::unique_ptr<Device> clone() const = 0;

  // The host's side. Times must not go back.
  void apply(Span<Edge> edges);
  void apply(const Burst& burst);
  void apply(const Recording& recording);
  void advance(Time to);
  void observe(Observer* observer) { checker_.observe(observer); }

  /// As Link::sense().
  Levels sense(Time at, PinSet sampled);

  // The display's side, looking ahead from now() as if the host did nothing more.
  virtual Levels output_at(Time at) const { return wires_.output_at(at); }
  virtual Time next_output_change(Time after) const;
  /// The pins on which one more edge cannot make the display drive anything.
  virtual PinSet passive_pins() const { return {}; }
  /// Whether that holds for any number of edges, and not just one.
  virtual bool stays_passive() const { return false; }
  /// When the slowest part will take `byte`, not counting the wait after power-on.
  virtual Time ready_for(Register target, std::uint8_t byte) const = 0;
  /// When the running operation ends.
  virtual Time busy_until() const = 0;

  /// How long the glass takes to be scanned once.
  virtual Time frame_time() const = 0;

  Time now() const { return now_; }
  const Setup& setup() const { return setup_; }
  Time resolution() const { return checker_.resolution(); }
  const Port& port() const { return port_; }
  const Levels& host_levels() const { return filter_ ? filter_->latest() : wires_.host(); }
  /// When the supply last came on, which may be before time 0.
  Time powered_at() const { return powered_at_; }
  bool powered() const { return powered_; }
  /// What host and display drive together.
  Levels wire_levels() const;
  /// The timing tables in force; the bus's comes first.
  virtual std::vector<Limits> limits() const = 0;

  Verdict verdict() const;
  virtual Picture picture(Moment moment) const = 0;
  Image dots() const { return picture(Moment::Settled).dots; }
  /// The visible rows in UTF-8; none on graphic glass.
  virtual Names text() const { return {}; }
  /// The codes that show `text`. Throws InputError if the ROM lacks a character.
  virtual std::vector<std::uint32_t> encode(std::string_view text) const;
  virtual std::vector<Field> fields() const = 0;
  virtual std::vector<Memory> memories() const = 0;
  virtual std::optional<Location> locate(int x, int y) const = 0;

 protected:
  /// `chip` is the one that the host's wires reach.
  Device(const Setup& setup, std::string_view chip);
  Device(const Device&) = default;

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
  /// Adds to a copy of the checker the margins, and what only shows at the end of a run.
  virtual void conclude(Checker& checker, std::vector<Figure>& figures) const = 0;

  /// Says why no transfer came, where the pins alone do not show it.
  virtual void explain_silence(Finding& /*finding*/) const {}

  /// A word that the host meant has reached the controller.
  void transferred() { watch_.transfer(wires_, checker_); }
  void filter_spikes(PinSet pins, Time longest) { filter_.emplace(pins, longest); }
  Checker& checker() { return checker_; }
  Wires& wires() { return wires_; }
  const Wires& wires() const { return wires_; }

 private:
  void apply(const Edge& edge);
  void take(const Edge& edge);
  void pass_filter(Time until);
  void run_until(Time until);
  void switch_power();
  void judge_run(Checker& checker, Verdict& verdict) const;
  void settled();
  void show_wires() const;

  Setup setup_;
  Port port_;
  Checker checker_;
  Wires wires_;
  PinWatch watch_;
  std::optional<SpikeFilter> filter_;
  Time now_{}, powered_at_;
  bool powered_ = true;
};

/// Powers a display up. Throws InputError if an option has a bad value.
std::unique_ptr<Device> make_device(const Setup& setup);

}  // namespace lcdsim
