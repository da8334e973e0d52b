#include <algorithm>

#include <lcdsim/buses/checks/mcu_rules.hpp>
#include <lcdsim/models/mcu/core/i2c_sequencer.hpp>

#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

// TWSR. The code for "not acknowledged" is eight more than that for "acknowledged".
constexpr std::uint8_t started = 0x08, restarted = 0x10, write_address_acked = 0x18,
                       data_acked = 0x28;
constexpr std::uint8_t read_address_acked = 0x40, received_and_acked = 0x50, not_acked = 8,
                       no_state = 0xF8;

class Twi final : public Peripheral {
 public:
  Twi(Soc& soc, const TwiSpec& spec)
      : soc_(soc),
        io_(soc.io),
        spec_(spec),
        gate_{spec.power_off, "the TWI", soc.board.is_wired(spec.scl)} {
    soc.interrupts.add({{spec.vector, TWIE, TWINT}});
    for (const IoAddress address : {TWBR, TWSR, TWDR, TWCR}) io_.define(address).gate = &gate_;
    io_.define(TWCR).name = "TWCR";
    io_.define(TWCR).flags = TWINT.mask;
    io_.define(TWCR).read_only = TWWC.mask;
    io_.define(TWSR).read_only = ~TWPS.mask;
    soc.on_write(TWCR, [this](const Write& write) { control(write); });
    soc.on_write(TWDR, [this](const Write& write) { load(write); });
    soc.on_write(TWAR, [this](const Write& write) {
      if (write.value != 0) soc_.not_modelled(write.at, "the TWI as a slave");
    });
    io_[TWDR] = 0xFF;
    set_state(no_state);
  }

  /// The chips whose datasheet promises fast mode's tLOW may have a longer low phase than low().
  Time timing_tolerance(Time length) const override {
    constexpr Time promised_low = 1300_ns, shortest_period = 2500_ns;
    const Clock& clock = soc_.scheduler.clock();
    const bool is_low_phase =
        io_.has(TWEN) && std::chrono::abs(length - clock.length_of(low())) < 1_ns;
    return spec_.promises_low_time && is_low_phase && clock.length_of(period()) >= shortest_period
               ? std::max(promised_low - length, 0_ps)
               : 0_ps;
  }

 private:
  enum class Phase : std::uint8_t {
    Idle,
    Starting,
    Restarting,
    Address,
    Writing,
    Reading,
    Stopping
  };

  void set_state(unsigned code) { io_[TWSR] = static_cast<std::uint8_t>(code | io_[TWPS]); }

  Cycle period() const { return 16 + (Cycle{2} * io_[TWBR] << 2 * io_[TWPS]); }
  /// The datasheet's note on tLOW: the low phase is two CPU cycles short of half a period.
  Cycle low() const { return period() / 2 - 2; }
  Cycle high() const { return period() - low(); }

  void load(const Write& write) {
    io_.set(TWWC, !io_.has(TWINT));
    if (io_.has(TWINT)) return;
    io_[TWDR] = write.was;
    if (gate_.drives_display && alarm_.is_set())
      soc_.board.checker().report(mcu_rules::write_collision, soc_.time_of(write.at),
                                  "TWDR was written before TWINT was set, so {:02X}h was not sent",
                                  write.value);
  }

  void control(const Write& write) {
    if (io_[TWEN] != TWEN.in(write.was)) {
      bus_.abort();
      is_stretched_ = false;
      soc_.scheduler.cancel(alarm_);
      phase_ = Phase::Idle;
      set_state(no_state);
      for (const auto* line : {&scl_, &sda_})
        soc_.gpio.set(*line, io_.has(TWEN) ? Gpio::Override::Input : Gpio::Override::None);
      soc_.gpio.put_out(spec_.scl, write.at);
    }
    if (!write.sets(TWINT) || !io_.has(TWEN) || bus_.is_busy()) return;
    soc_.blame(cause_, write.at);
    begin(write.at);
  }

  void check_start(Cycle at) {
    if (!gate_.drives_display) return;
    if ((soc_.gpio.look(spec_.sda, at).low & (spec_.sda.mask() | spec_.scl.mask())) != 0)
      soc_.differs(at,
                   "SDA or SCL was low at a START, for which the TWI waits until the bus is free");
    if (spec_.needs_twbr_of_ten && io_[TWBR] < 10)
      soc_.differs(at, "TWBR is below 10, with which the TWI may put out wrong levels");
  }

  void begin(Cycle at) {
    set_state(no_state);
    const I2cSequencer::Timing timing(low(), high(), soc_.scheduler.clock());
    if (io_.has(TWSTO) && phase_ != Phase::Idle) {
      bus_.stop(timing);
      phase_ = Phase::Stopping;
    } else if (io_.has(TWSTA) && phase_ == Phase::Idle) {
      check_start(at);
      bus_.start(high(), timing);
      phase_ = Phase::Starting;
    } else if (io_.has(TWSTA)) {
      bus_.restart(timing);
      phase_ = Phase::Restarting;
    } else if (phase_ != Phase::Idle) {
      const bool reads = phase_ == Phase::Reading;
      bus_.transfer(reads ? 0xFF : io_[TWDR], reads && io_.has(TWEA), timing);
    }
    if (phase_ != Phase::Stopping) io_.set(TWSTO, false);
    if (bus_.is_busy()) soc_.scheduler.set(alarm_, at + bus_.next_delay());
  }

  /// An I2C bus has pull-ups, even where nothing is wired here.
  bool reads_one(Cycle at) { return (soc_.gpio.sample(spec_.sda, at).low & spec_.sda.mask()) == 0; }

  void step(Cycle at) {
    const bool was_stretched = is_stretched_;
    bool releases_clock = was_stretched;
    if (!was_stretched) {
      const I2cSequencer::Move move = bus_.take_move();
      releases_clock = move.line == Pin::SCL && move.high;
      if (releases_clock) bus_.hear(reads_one(at));
      soc_.gpio.drive(move.line == Pin::SCL ? scl_ : sda_,
                      move.high ? Gpio::Override::Input : Gpio::Override::DrivenLow, at);
    }
    is_stretched_ = releases_clock && soc_.board.is_stretched(soc_.time_of(at), spec_.scl);
    if (is_stretched_) return soc_.scheduler.set(alarm_, at + 1);
    if (was_stretched) bus_.hear_again(reads_one(at));
    bus_.is_busy() ? soc_.scheduler.set(alarm_, at + bus_.next_delay()) : finish(at);
  }

  void finish(Cycle at) {
    const unsigned refused = bus_.was_acknowledged() ? 0 : not_acked;
    switch (phase_) {
      case Phase::Stopping:
        phase_ = Phase::Idle;
        return begin(at);
      case Phase::Address:
        phase_ = bit(bus_.byte_heard(), 0) ? Phase::Reading : Phase::Writing;
        set_state((phase_ == Phase::Reading ? read_address_acked : write_address_acked) + refused);
        break;
      case Phase::Writing:
        set_state(data_acked + refused);
        break;
      case Phase::Reading:
        io_[TWDR] = static_cast<std::uint8_t>(bus_.byte_heard());
        set_state(received_and_acked + refused);
        break;
      default:
        set_state(phase_ == Phase::Starting ? started : restarted);
        phase_ = Phase::Address;
    }
    io_.set(TWINT, true);
  }

  Soc& soc_;
  Io& io_;
  const TwiSpec& spec_;
  const IoAddress TWBR = spec_.twbr, TWSR = TWBR + 1, TWAR = TWBR + 2, TWDR = TWBR + 3,
                  TWCR = spec_.twcr;
  const Field TWINT = flag(TWCR, 7), TWEA = flag(TWCR, 6), TWSTA = flag(TWCR, 5),
              TWSTO = flag(TWCR, 4), TWWC = flag(TWCR, 3), TWEN = flag(TWCR, 2),
              TWIE = flag(TWCR, 0), TWPS = bits(TWSR, 1, 0);

  Gate gate_;
  Gpio::Claim scl_{spec_.scl, "the TWI's SCL"}, sda_{spec_.sda, "the TWI's SDA"};
  Phase phase_ = Phase::Idle;
  I2cSequencer bus_;
  bool is_stretched_ = false;
  Cause cause_;
  Alarm alarm_{[this](Cycle at) { step(at); }, &cause_};
};

}  // namespace

void add_twi(Soc& soc, const TwiSpec& spec) { soc.add<Twi>(spec); }

}  // namespace lcdsim::mcu::avr
