#pragma once

#include <deque>

#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {

/// The FSMC's pins. Writes wait here until something needs to know of them, so that a run of equal
/// ones can reach the display as a burst.
class FsmcPins {
 public:
  /// What is on the address lines.
  struct Place {
    Word bank, lines;

    bool operator==(const Place& other) const { return bank == other.bank && lines == other.lines; }
  };
  /// The pins from an instant on.
  struct Step {
    Cycle at;
    Place place;
    std::optional<Word> data;
    bool selects, reads, writes;
  };
  struct Write {
    Cycle start, setup, strobe;
    Place place;
    Word data;
    Cause cause;

    Cycle rise() const { return start + setup + strobe; }
    Cycle end() const { return rise() + 1; }
  };

  explicit FsmcPins(Soc& soc);

  void add(Write write) { writes_.push_back(std::move(write)); }
  bool has_writes() const { return !writes_.empty(); }
  bool has_a_batch() const { return writes_.size() >= batch_size; }
  void put_out_writes(Cycle until);
  /// At once; no write may be waiting.
  void put_out(const Step& step);
  Word read(Word width, Cycle at) const;

  const Signal& write_strobe() const { return write_strobe_; }
  /// By the names of a display's pins, but for the address lines.
  std::map<Pin, Line> lines(Word bank, Word width) const;
  const std::deque<Signal>& address() const { return address_; }

 private:
  enum class Phase : std::uint8_t { Select, Fall, Rise, Deselect };
  /// Each write may have a cause of its own, which the machine's trail has to hold.
  static constexpr std::size_t batch_size = 200;

  Step step_of(const Write& write, Phase phase) const;
  void stage(const Step& step);
  std::size_t count_alike(Cycle until) const;
  std::optional<PinSet> burst_pins(Word bank) const;
  void send_burst(Cycle until);

  Soc& soc_;
  std::deque<Signal> selects_, address_, data_;
  Signal read_strobe_{soc_, "FSMC_NOE", {'D', 4}}, write_strobe_{soc_, "FSMC_NWE", {'D', 5}};
  std::deque<Write> writes_;
  Phase phase_ = Phase::Select;  ///< the next of the first write
  /// The chip lets go of the data lines, but no pull-up moves them before the next access.
  std::optional<Word> data_held_;
};

}  // namespace lcdsim::mcu::stm32
