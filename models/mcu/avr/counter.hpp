#pragma once

#include <array>

#include "chip.hpp"

namespace lcdsim::mcu::avr {

/// The counting and comparing of a timer, apart from its clock, its registers and its pins.
struct Counter {
  static constexpr std::size_t max_channels = 3;

  struct Channel {
    std::uint16_t compare = 0;
    std::uint16_t buffer = 0;  ///< what OCR holds; in a PWM mode it waits for the end of a period
    unsigned mode = 0;         ///< COM1..0
    bool output = false;
    bool has_matched = false;
  };

  Waveform waveform{};
  std::uint16_t max = 0xFF;
  std::uint16_t count = 0, icr = 0;
  std::array<Channel, max_channels> channels{};
  bool counts_down = false;
  /// A write to the count hides a match at the next tick.
  bool is_match_blocked = false;
  bool has_overflowed = false, has_reached_icr = false;

  bool is_pwm() const { return waveform.kind != Waveform::Kind::Normal; }
  bool is_dual_slope() const { return waveform.kind > Waveform::Kind::FastPwm; }
  /// Whether the channel has its pin.
  bool is_connected(std::size_t channel) const;

  void advance(std::uint64_t ticks);
  /// How many ticks from now the next one is that may do more than count.
  unsigned ticks_to_event() const;
  /// Moves a channel's output as a match would.
  void force_match(std::size_t channel);

 private:
  std::uint16_t top() const;
  void tick();
  void turn_around(bool is_at_top);
  void wrap();
  void load_buffers();
};

}  // namespace lcdsim::mcu::avr
