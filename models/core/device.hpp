#pragma once

#include "host_timing.hpp"
#include "inspectable.hpp"
#include "pin_target.hpp"
#include "verdict.hpp"

namespace lcdsim {

/// A display in plain C++, which is told the time and needs no kernel. A clone is a snapshot, and
/// nothing that is const has a side effect.
class Device : public PinTarget, public HostTiming, public Inspectable {
 public:
  virtual std::unique_ptr<Device> clone() const = 0;
  virtual LargeArrays large_arrays() { return {}; }

  const Setup& setup() const { return setup_; }
  Verdict verdict() const;
  /// Whether its switch is on, or dims it.
  virtual bool backlight() const {
    return powered() && (wires().high(Pin::BL) || backlight_duty());
  }
  /// When one of fields() next changes without the host.
  virtual Time next_field_change() const { return busy_until() > now() ? busy_until() : forever; }
  /// Changes a cell that memories() has, as a debugger would. False if the model cannot.
  virtual bool poke(Location /*cell*/, std::uint32_t /*value*/) { return false; }

 protected:
  /// `chip` is the one that the host's wires reach.
  Device(const Setup& setup, std::string_view chip) : PinTarget(setup, chip), setup_(setup) {}
  Device(const Device&) = default;

  void light(Picture& picture) const;
  Figure backlight_figure() const;
  /// Adds to a copy of the checker the margins, and what only shows at the end of a run.
  virtual void conclude(Checker& checker, std::vector<Figure>& figures) const = 0;
  /// Says why no transfer came, where the pins alone do not show it.
  virtual void explain_silence(Finding& /*finding*/) const {}

 private:
  void judge_run(Checker& checker, Verdict& verdict) const;

  Setup setup_;
};

/// Powers a display up. Throws InputError if an option has a bad value.
std::unique_ptr<Device> make_device(const Setup& setup);

}  // namespace lcdsim
