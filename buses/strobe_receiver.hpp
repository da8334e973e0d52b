#pragma once

#include "meters.hpp"
#include "wires.hpp"
#include "word.hpp"

namespace lcdsim {

/// The pins of a parallel port. A 6800 port has one active-high strobe and a direction line;
/// an 8080 port has an active-low strobe for each direction.
struct StrobePins {
  Pin address;
  PinSet enable, direction;  ///< 6800
  PinSet write, read;        ///< 8080
  PinSet select;             ///< active low; empty if the chip has none

  static constexpr StrobePins m6800(Pin address, PinSet enable, PinSet select = {}) {
    return {address, enable, Pin::RW, {}, {}, select};
  }
  static constexpr StrobePins i8080(Pin address, PinSet select) {
    return {address, {}, {}, Pin::WR, Pin::RD, select};
  }
};

/// Decodes and checks a 6800 or 8080 parallel bus, and drives it for reads.
class StrobeReceiver {
 public:
  struct Reply {
    PinSet lines;
    PinSet ones;
    bool from_frame_memory = false;  ///< which has slower limits of its own
  };

  class Target {
   public:
    /// The lines that a write is taken from.
    virtual PinSet data_lines() const = 0;
    /// The word's value holds DB0..DB17.
    virtual void write(const Word& word) = 0;
    /// What a read that starts at `now` puts on the bus. Must change nothing.
    virtual Reply reply(Time now, Register source) const = 0;
    /// The word's value holds what was put on DB0..DB17.
    virtual void read_done(const Word& word) = 0;

   protected:
    ~Target() = default;
  };

  StrobeReceiver(const StrobePins& pins, Limits limits) : pins_(pins), meters_(limits) {}

  void update(Wires& wires, Checker& checker, Target& target);
  /// Checks the access time, for a host that tells when it reads its input lines.
  void host_samples(Time now, PinSet lines, Checker& checker);
  bool reading() const { return access_ == Access::Read && start_ != never; }
  const Meters& meters() const { return meters_; }

 private:
  enum class Access : std::uint8_t { None, Write, Read };
  struct PulseIntervals;

  /// A line that must not move from before the strobe until after it.
  struct Qualifier {
    SteadyLines steady;
    Time moved_inside = never;
  };

  Access access_shown(const Wires& wires) const;
  const PulseIntervals& intervals() const;
  void begin(Wires& wires, Checker& checker, Target& target);
  void end(Wires& wires, Checker& checker, Target& target);
  void track_qualifiers(const Wires& wires, Checker& checker);
  void track_select(const Wires& wires, Checker& checker);
  bool began_during_start_up(Time now) const;
  void finish_qualifier(Qualifier& line, Time now, Checker& checker);
  void start_reply(Wires& wires, const Target& target);
  void stop_reply(Wires& wires);

  StrobePins pins_;
  Meters meters_;
  Access access_ = Access::None;
  Reply reply_;
  Qualifier address_{{Interval::AddressSetup, Interval::AddressHold}};
  Qualifier direction_{{Interval::DirectionSetup, Interval::DirectionHold}};
  SteadyLines data_{Interval::DataSetup, Interval::DataHold};
  PinSet sampled_lines_;
  Time start_ = never, end_ = never, read_end_ = never;
  Time selected_at_ = never, deselected_at_ = never, unheld_end_ = never;
};

}  // namespace lcdsim
