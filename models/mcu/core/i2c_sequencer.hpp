#pragma once

#include <deque>

#include <lcdsim/buses/core/pins.hpp>

#include "bits.hpp"
#include "clock.hpp"

namespace lcdsim::mcu {

/// Plans how an I2C master moves its two lines. The chip makes each move as it is due, and says
/// what it hears on SDA. Between a START and a STOP, a plan begins and ends with SCL low.
class I2cSequencer {
 public:
  struct Timing {
    Timing(Cycle scl_low, Cycle scl_high, const Clock& clock)
        : low(scl_low), high(scl_high), data_hold(std::min(clock.cycles_in(300_ns), low / 2)) {}

    Cycle low, high, data_hold;
  };
  struct Move {
    Cycle delay;  ///< since the move before
    Pin line;
    bool high;
    bool is_acknowledge = false;
  };

  /// On a free bus, after `delay`.
  void start(Cycle delay, const Timing& timing) {
    moves_.push_back({delay, Pin::SDA, false});
    moves_.push_back({timing.high, Pin::SCL, false});
  }
  void restart(const Timing& timing) {
    rise_with(true, timing);
    start(timing.high, timing);
  }
  void stop(const Timing& timing) {
    rise_with(false, timing);
    moves_.push_back({timing.high, Pin::SDA, true});
  }
  /// Nine clocks. A receiver sends FFh, and a transmitter does not acknowledge.
  void transfer(Word byte, bool acknowledges, const Timing& timing) {
    for (int index = 7; index >= -1; --index) {
      rise_with(index >= 0 ? bit(byte, index) : !acknowledges, timing, index < 0);
      moves_.push_back({timing.high, Pin::SCL, false});
    }
  }
  void abort() { moves_.clear(); }

  bool is_busy() const { return !moves_.empty(); }
  Cycle next_delay() const { return moves_.front().delay; }
  Move take_move() {
    const Move move = moves_.front();
    moves_.pop_front();
    return move;
  }

  /// Once in each clock.
  void hear(bool sda) { heard_ = heard_ << 1 | flag(sda, 0); }
  /// In place of what was heard before a target stretched the clock.
  void hear_again(bool sda) { heard_ = (heard_ & ~Word{1}) | flag(sda, 0); }
  // Of the transfer that has just ended.
  Word byte_heard() const { return bits(heard_, 8, 1); }
  bool was_acknowledged() const { return !bit(heard_, 0); }

 private:
  void rise_with(bool sda, const Timing& timing, bool is_acknowledge = false) {
    moves_.push_back({timing.data_hold, Pin::SDA, sda, is_acknowledge});
    moves_.push_back({timing.low - timing.data_hold, Pin::SCL, true});
  }

  std::deque<Move> moves_;
  Word heard_ = 0;
};

}  // namespace lcdsim::mcu
