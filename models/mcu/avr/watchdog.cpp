#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

/// 2048 cycles of its 128 kHz oscillator.
constexpr Time shortest_timeout = 16_ms;
constexpr unsigned largest_prescaler = 9;

class Watchdog final : public Peripheral {
 public:
  Watchdog(Soc& soc, bool has_fired) : soc_(soc), io_(soc.io), spec_(soc.chip.watchdog) {
    io_.define(WDTCSR).strobes = WDCE.mask;
    soc.on_write(WDTCSR, [this](const Write& write) { control(write); });
    soc.on_write(WDRF.address, [this](const Write& write) {
      io_[WDRF.address] = (write.value & write.was & reset_flags) | (write.value & ~reset_flags);
    });
    soc.on_wdr = [this] { restart(soc_.cpu.cycle()); };
    if (spec_.vector == 0) return;
    io_.define(WDTCSR).flags = WDIF.mask;
    soc.interrupts.add({{spec_.vector, WDIE, WDIF}, [this](Cycle /*at*/) {
                          io_.set(WDIF, false);
                          // With both on, the first timeout interrupts and the second resets.
                          if (io_.has(WDE)) io_.set(WDIE, false);
                        }});
    io_.set(WDE, has_fired);
    restart(soc.cpu.cycle());
  }

 private:
  static constexpr std::uint8_t reset_flags = 0x1F;

  bool interrupts() const { return spec_.vector != 0 && io_.has(WDIE); }

  void control(const Write& write) {
    const bool is_opening = write.sets(WDCE) && write.sets(WDE);
    if (!sequence_.take(write.at) || is_opening) {
      io_[WDTCSR] |= write.was & WDE.mask;
      if (spec_.guards_prescaler) io_[WDTCSR] = (io_[WDTCSR] & ~WDP.mask) | (write.was & WDP.mask);
    }
    if (is_opening) sequence_.open(write.at);
    if (spec_.vector != 0 && io_.has(WDRF)) io_.set(WDE, true);
    if (!alarm_.is_set()) started_ = soc_.time_of(write.at);
    plan();
  }

  void restart(Cycle at) {
    started_ = soc_.time_of(at);
    plan();
  }

  void plan() {
    if (!io_.has(WDE) && !interrupts()) return soc_.scheduler.cancel(alarm_);
    soc_.scheduler.set(
        alarm_, std::max(started_ + shortest_timeout * (1 << std::min(io_[WDP], largest_prescaler)),
                         soc_.time_of(soc_.cpu.cycle())));
  }

  void expire() {
    if (io_.has(WDE) && (!interrupts() || io_.has(WDIF))) {
      soc_.wants_reset = true;
      return soc_.cpu.yield();
    }
    io_.set(WDIF, true);
    started_ = alarm_.time;
    plan();
  }

  Soc& soc_;
  Io& io_;
  const WatchdogSpec& spec_;
  const IoAddress WDTCSR = spec_.wdtcsr;
  const Field WDIF = flag(WDTCSR, 7), WDIE = flag(WDTCSR, 6), WDCE = flag(WDTCSR, 4),
              WDE = flag(WDTCSR, 3), WDRF = flag(soc_.chip.mcusr, 3);
  const Field WDP{WDTCSR, static_cast<std::uint8_t>(spec_.vector != 0 ? 0x27 : 0x07)};

  TimedSequence sequence_;
  Time started_{};
  Alarm alarm_{[this](Cycle /*at*/) { expire(); }};
};

}  // namespace

void add_watchdog(Soc& soc, bool has_fired) { soc.add<Watchdog>(has_fired); }

}  // namespace lcdsim::mcu::avr
