#pragma once

#include <lcdsim/buses/checks/read_window.hpp>
#include <lcdsim/buses/checks/wires.hpp>
#include <lcdsim/buses/core/burst.hpp>
#include <lcdsim/buses/core/word.hpp>

namespace lcdsim {

struct SpiPins {
  PinSet address;  ///< sampled with the last bit; empty if a ninth bit leads each word instead
  Pin output = Pin::SDA;
};

/// Decodes and checks 3-line and 4-line SPI and drives it for reads.
class SpiReceiver {
 public:
  class Target {
   public:
    virtual void write(const Word& word) = 0;
    /// Data words that follow `first` back to back, `spacing` apart. The default takes them singly.
    virtual void write_many(Word first, Time spacing, Span<std::uint32_t> values);
    /// The next byte of a reply, if there is one. Must change nothing.
    virtual std::optional<std::uint8_t> reply_byte(Time /*now*/) const { return std::nullopt; }
    /// The bits of that byte in which a real part may answer otherwise.
    virtual std::uint8_t unspecified_bits() const { return 0; }
    /// The host has clocked in a whole byte of the reply, or one past its end.
    virtual void reply_taken(Time /*now*/) {}
    /// The same, with the time at which the byte began.
    virtual void reply_clocked(Time /*began*/, Time now) { reply_taken(now); }

   protected:
    ~Target() = default;
  };

  SpiReceiver(const SpiPins& pins, Limits limits)
      : pins_(pins), meters_(limits), cycle_between_falls_(limits.cycle_between_falls()) {}

  void update(Wires& wires, Checker& checker, Target& target);
  /// For a host that tells when it reads its input lines.
  void host_samples(Time now, PinSet lines, Checker& checker) {
    window_.host_samples(now, lines, meters_, checker);
  }

  // Fast paths, with the results of update(). Each returns how much of its input it took.
  std::size_t take(Span<Edge> edges, Wires& wires, Checker& checker, Target& target);
  std::size_t take(const Burst& burst, Wires& wires, Checker& checker, Target& target);

  /// Turns the bus around after the present word, until CS rises.
  void start_reply(int dummy_clocks);
  /// Data words carry `bits` bits on SDA and as many on WR; zero goes back to one lane.
  void use_two_lanes(int bits) { lane_bits_ = bits; }
  /// Drops the bits of an unfinished word, as a reset does.
  void restart(Wires& wires);

  bool replying() const { return replying_; }
  /// Whether the chip has more of its reply to put out.
  bool has_reply() const { return replying_ && reply_; }
  bool select_fell() const { return select_fell_; }
  bool clock_idles_high() const { return clock_idles_high_; }
  const Meters& meters() const { return meters_; }

 private:
  int word_bits() const { return pins_.address.empty() ? 9 : 8; }
  bool on_two_lanes() const { return lane_bits_ > 0 && bits_ > 0 && (shift_ >> (bits_ - 1)) != 0; }
  bool can_stream(const Wires& wires) const;
  // For a burst whose data changes before each rising edge, or on it.
  std::size_t take_set_up(const Burst& burst, Wires& wires, Checker& checker, Target& target);
  std::size_t take_launched(const Burst& burst, Wires& wires, Checker& checker, Target& target);
  /// `run` has carried `values`.
  void finish_run(const Burst& run, Span<std::uint32_t> values, Wires& wires, Checker& checker,
                  Target& target);
  /// Leaves the state as update() would after a word.
  void skip_to(Time last_fall, const Edge& last_rise, Wires& wires, Checker& checker);
  void select(const Wires& wires, Checker& checker);
  void deselect(Wires& wires, Checker& checker);
  void clock_fell(Wires& wires, Checker& checker, const Target& target);
  void release_output(Wires& wires);
  bool launched_by_rise(const Wires& wires, const Checker& checker);
  void report_launch(Time now, Checker& checker, std::uint64_t times = 1);
  void clock_rose(Wires& wires, Checker& checker, Target& target, PinSet ones);
  void take_bit(const Wires& wires, Checker& checker, Target& target, PinSet ones);
  void finish_word(const Wires& wires, Checker& checker, Target& target);

  SpiPins pins_;
  Meters meters_;
  bool cycle_between_falls_;
  ReadWindow window_;
  SteadyLines data_{Interval::DataSetup, Interval::DataHold};
  SteadyLines address_{Interval::AddressSetup, Interval::AddressHold};
  Time rose_at_ = never, fell_at_ = never, word_began_ = never, opcode_ended_ = never;
  Time selected_at_ = never, first_rise_ = never, deselected_at_ = never, reply_ended_ = never;
  std::uint32_t shift_ = 0, second_lane_ = 0;
  int bits_ = 0, lane_bits_ = 0, dummy_clocks_ = 0;
  std::optional<std::uint8_t> reply_;
  bool replying_ = false, after_word_ = false, select_fell_ = false, clock_idles_high_ = true;
  // Evidence of the edge on which the host changes SDA.
  bool changed_while_low_ = false, changes_on_rise_ = false, launched_before_ = false;
};

}  // namespace lcdsim
