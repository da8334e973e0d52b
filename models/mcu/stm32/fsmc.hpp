#pragma once

#include "fsmc_pins.hpp"

namespace lcdsim::mcu::stm32 {

/// The FSMC's bank 1 as an asynchronous SRAM, in any of its modes: an 8080 master. A write is
/// posted, so the CPU goes on while its cycle runs.
class Fsmc final : public Peripheral {
 public:
  static constexpr bool holds(Word address) { return address >> 28 == 6; }

  /// In cycles.
  struct Phases {
    Cycle least;  ///< of the address's set-up and hold
    Cycle longer_read, after_sample;
  };

  Fsmc(Soc& soc, const Block& own, Phases phases) : Peripheral(soc, own), phases_(phases) {
    soc.fsmc = this;
  }

  void reset(Cycle at) override;
  void write(Word offset, Word value, Cycle at) override;
  void catch_up(Cycle at, bool with_pins) override;
  bool drives_display() const override { return pins_.write_strobe().could_be_wired(); }
  std::map<Pin, Line> bus_lines(Protocol protocol) const override;

  /// Each sets Soc::ready_at, and throws Fault if the bank is off.
  Word read_memory(Word address, Word size, Cycle at);
  void write_memory(Word address, Word size, Word value, Cycle at);

 private:
  Word control_for(Word address, Cycle at);
  /// The cycles before the strobe.
  Cycle setup_of(Word control, Word timing) const;
  FsmcPins::Place place_of(Word address) const;

  const Phases phases_;
  FsmcPins pins_{soc_};
  Cycle busy_until_ = 0;                ///< the end of the latest write
  Cycle free_at_ = 0, turnaround_ = 0;  ///< after the latest access, and before a read can follow
  Cycle slack_ = 0;                     ///< the CPU's, at the latest write
  std::optional<Word> first_address_;
  Word moved_ = 0;  ///< the bits in which any address has differed from that
};

}  // namespace lcdsim::mcu::stm32
