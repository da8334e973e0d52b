#include <lcdsim/models/mcu/core/bits.hpp>

#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

/// The ATtiny's universal serial interface: a shift register, a counter and a start detector.
class Usi final : public Peripheral {
 public:
  Usi(Soc& soc, const UsiSpec& spec)
      : soc_(soc),
        io_(soc.io),
        spec_(spec),
        gate_{spec.power_off, "the USI", soc.board.is_wired(spec.clock)} {
    soc.interrupts.add({{spec.first_vector, USISIE, USISIF}});
    soc.interrupts.add({{spec.first_vector + 1, USIOIE, USIOIF}});
    for (const IoAddress address : {USICR, USISR, USIDR}) io_.define(address).gate = &gate_;
    io_.define(USICR).strobes = USICLK.mask | USITC.mask;
    soc.on_write(USICR, [this](const Write& write) { control(write); });
    for (const IoAddress address : {USISR, USIDR})
      soc.on_write(address, [this](const Write& write) { put_out(write.at); });

    Register& status = io_.define(USISR);
    status.name = "USISR";
    status.flags = USISIF.mask | USIOIF.mask | USIPF.mask;
    status.read_only = USIDC.mask;
    status.read = [this](Cycle at) {
      io_.set(USIDC, is_two_wire() && bit(io_[USIDR], 7) != soc_.gpio.level(spec_.data_in, at));
      return io_[USISR];
    };
  }

 private:
  // USIWM1..0, and USICS1..0
  static constexpr unsigned three_wire = 1, two_wire = 2, two_wire_holding = 3;
  static constexpr unsigned software_strobe = 0, timer_match = 1, rising_edge = 2;

  bool is_two_wire() const { return io_[USIWM] >= two_wire; }
  bool has_pin_clock() const { return io_[USICS] >= rising_edge; }
  /// Whether the clock pin is at the level that follows the edge that shifts.
  bool is_clock_active() const { return clock_high_ == (io_[USICS] == rising_edge); }

  void control(const Write& write) {
    if (io_[USICS] == timer_match) soc_.not_modelled(write.at, "timer 0 as the USI's clock");
    counts_toggles_ = write.sets(USICLK);
    soc_.gpio.watch(clock_watcher_, has_pin_clock() || is_two_wire(), write.at);
    soc_.gpio.watch(data_watcher_, is_two_wire(), write.at);
    clock_high_ = soc_.gpio.level(spec_.clock, write.at);
    put_out(write.at);
    if (write.sets(USICLK) && io_[USICS] == software_strobe) {
      shift(write.at);
      count();
    }
    if (write.sets(USITC)) {
      io_[soc_.gpio.spec_of(spec_.clock)->port] ^= spec_.clock.mask();
      if (has_pin_clock() && counts_toggles_) count();
    }
    put_out(write.at);
  }

  void shift(Cycle at) {
    io_[USIDR] =
        static_cast<std::uint8_t>(io_[USIDR] << 1 | (soc_.gpio.is_high(spec_.data_in, at) ? 1 : 0));
  }

  void count() {
    io_[USISR] = (io_[USISR] & ~USICNT.mask) | ((io_[USISR] + 1) & USICNT.mask);
    if (io_.has(USICNT)) return;
    io_.set(USIOIF, true);
    if (spec_.usibr != 0) io_[spec_.usibr] = io_[USIDR];
  }

  void on_clock_edge(bool high, Cycle at) {
    clock_high_ = high;
    if (has_pin_clock() && is_clock_active()) shift(at);
    if (has_pin_clock() && !counts_toggles_) count();
    put_out(at);
  }

  void put_out(Cycle at) {
    using Override = Gpio::Override;
    // The output's latch is closed in the half of the clock in which the other side samples.
    if (!has_pin_clock() || !is_clock_active()) output_ = bit(io_[USIDR], 7);
    const bool holds_clock =
        !clock_high_ && (io_.has(USISIF) || (io_.has(USIOIF) && io_[USIWM] == two_wire_holding));
    const auto open_drain = [&](bool high) {
      return !is_two_wire() ? Override::None
             : high         ? Override::OpenDrainHigh
                            : Override::OpenDrainLow;
    };
    soc_.gpio.set(scl_, open_drain(!holds_clock));
    soc_.gpio.set(sda_, open_drain(output_));
    soc_.gpio.set(data_out_, io_[USIWM] != three_wire ? Override::None
                             : output_                ? Override::High
                                                      : Override::Low);
    soc_.gpio.put_out(spec_.clock, at);
  }

  Soc& soc_;
  Io& io_;
  const UsiSpec& spec_;
  const IoAddress USICR = spec_.usicr, USISR = USICR + 1, USIDR = USICR + 2;
  const Field USISIE = flag(USICR, 7), USIOIE = flag(USICR, 6), USIWM = bits(USICR, 5, 4),
              USICS = bits(USICR, 3, 2), USICLK = flag(USICR, 1), USITC = flag(USICR, 0);
  const Field USISIF = flag(USISR, 7), USIOIF = flag(USISR, 6), USIPF = flag(USISR, 5),
              USIDC = flag(USISR, 4), USICNT = bits(USISR, 3, 0);

  Gate gate_;
  bool clock_high_ = false, output_ = false, counts_toggles_ = false;
  Gpio::Claim scl_{spec_.clock, "the USI's SCL"}, sda_{spec_.data_in, "the USI's SDA"},
      data_out_{spec_.data_out, "the USI's DO"};
  Gpio::Watcher clock_watcher_{spec_.clock,
                               [this](bool high, Cycle at) { on_clock_edge(high, at); }};
  Gpio::Watcher data_watcher_{spec_.data_in, [this](bool high, Cycle /*at*/) {
                                if (clock_high_) io_.set(high ? USIPF : USISIF, true);
                              }};
};

}  // namespace

void add_usi(Soc& soc, const UsiSpec& spec) { soc.add<Usi>(spec); }

}  // namespace lcdsim::mcu::avr
