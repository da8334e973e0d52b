#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr unsigned largest_division = 8;

class ClockPrescaler final : public Peripheral {
 public:
  explicit ClockPrescaler(Soc& soc) : soc_(soc) {
    soc.io.define(CLKPR).strobes = CLKPCE.mask;
    soc.on_write(CLKPR, [this](const Write& write) { control(write); });
  }

 private:
  void control(const Write& write) {
    if (sequence_.take(write.at) && !write.sets(CLKPCE)) {
      if (soc_.io[CLKPS] > largest_division)
        soc_.not_modelled(write.at, "a reserved value of CLKPS");
      const Frequency rate{oscillator_.hertz / (1 << std::min(soc_.io[CLKPS], largest_division))};
      soc_.scheduler.set_clock({write.at, soc_.time_of(write.at), rate});
      return soc_.cpu.yield();
    }
    soc_.io[CLKPR] = write.was;
    if (write.value == CLKPCE.mask) sequence_.open(write.at);
  }

  Soc& soc_;
  const IoAddress CLKPR = soc_.chip.clkpr;
  const Field CLKPCE = flag(CLKPR, 7), CLKPS = bits(CLKPR, 3, 0);
  Frequency oscillator_ = soc_.scheduler.clock().rate();
  TimedSequence sequence_;
};

}  // namespace

void add_clock_prescaler(Soc& soc) { soc.add<ClockPrescaler>(); }

}  // namespace lcdsim::mcu::avr
