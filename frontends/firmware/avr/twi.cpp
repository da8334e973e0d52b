#include <algorithm>

#include <lcdsim/models/core/opcode.hpp>

#include "peripherals.hpp"

namespace lcdsim::firmware::avr {
namespace {

// TWCR
constexpr std::uint8_t twint = 0x80, twea = 0x40, twsta = 0x20, twsto = 0x10, twwc = 0x08,
                       twen = 0x04;

// TWSR. The code for "not acknowledged" is eight more than that for "acknowledged".
constexpr std::uint8_t started = 0x08, restarted = 0x10, write_address_acked = 0x18,
                       data_acked = 0x28;
constexpr std::uint8_t read_address_acked = 0x40, received_and_acked = 0x50, not_acked = 8,
                       no_state = 0xF8;

class Twi final : public Peripheral {
 public:
  Twi(const Context& context, avr_twi_t& registers) : Peripheral(context), twi_(registers) {
    on_write(twi_.r_twcr, [this](std::uint8_t value, Cycle at) { write_control(value, at); });
    on_write(twi_.r_twsr, [this](std::uint8_t value, Cycle /*at*/) {
      status() = (status() & no_state) | (value & 3);
    });
    on_write(twi_.r_twdr, [this](std::uint8_t value, Cycle /*at*/) {
      const bool shifting = (control() & twint) == 0;
      control() = shifting ? control() | twwc : control() & ~twwc;
      if (!shifting) cpu()[twi_.r_twdr] = value;
    });
    cpu().on_read(twi_.r_twdr, [this] { return cpu()[twi_.r_twdr]; });
    reset();
  }

  void reset() override {
    moves_.clear();
    step_at(no_cycle);
    phase_ = Phase::Idle;
    set_state(no_state);
    for (const McuPin pin : {pins().scl, pins().sda}) gpio().take_over(pin, Gpio::Override::None);
  }

  void step() override {
    const Cycle at = next_step();
    const Move move = moves_.front();
    moves_.pop_front();
    if (move.line == pins().scl && move.high)
      sampled_ = sampled_ << 1 | (gpio().read(pins().sda, at) ? 1 : 0);
    gpio().take_over(move.line, move.high ? Gpio::Override::Released : Gpio::Override::Sinking);
    gpio().put_out(at);
    if (!moves_.empty()) return step_at(at + moves_.front().delay);
    step_at(no_cycle);
    finish(at);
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
  struct Move {
    Cycle delay;
    McuPin line;
    bool high;
  };

  std::uint8_t& control() const { return cpu()[twi_.r_twcr]; }
  std::uint8_t& status() const { return cpu()[twi_.r_twsr]; }
  void set_state(unsigned code) const {
    status() = static_cast<std::uint8_t>(code | (status() & 3));
  }

  Cycle period() const { return 16 + (Cycle{2} * cpu()[twi_.r_twbr] << 2 * (status() & 3)); }
  /// The datasheet's note on tLOW: the low phase is two CPU cycles short of half a period.
  Cycle low() const { return period() / 2 - 2; }
  Cycle high() const { return period() - low(); }

  void plan_rise(bool data) {
    const Cycle hold = std::clamp<Cycle>(cpu().cycle_at(300_ns), 1, low() / 2);
    moves_.push_back({hold, pins().sda, data});
    moves_.push_back({low() - hold, pins().scl, true});
  }

  void write_control(std::uint8_t value, Cycle at) {
    const bool was_enabled = (control() & twen) != 0, go = (value & twint) != 0;
    control() = (value & ~(twint | twwc)) | (control() & (go ? twwc : twint | twwc));
    if (go) avr_clear_interrupt(cpu().core(), &twi_.twi);
    if ((value & twen) == 0) {
      reset();
    } else if (!was_enabled) {
      for (const McuPin pin : {pins().scl, pins().sda})
        gpio().take_over(pin, Gpio::Override::Released);
    }
    gpio().put_out(at);
    if ((control() & twint) != 0) avr_raise_interrupt(cpu().core(), &twi_.twi);
    if (go && (value & twen) != 0 && moves_.empty()) begin(at);
  }

  void begin(Cycle at) {
    set_state(no_state);
    if ((control() & twsto) != 0 && phase_ != Phase::Idle) {
      plan_rise(false);
      moves_.push_back({high(), pins().sda, true});
      phase_ = Phase::Stopping;
    } else if ((control() & twsta) != 0) {
      if (phase_ != Phase::Idle) plan_rise(true);
      moves_.push_back({high(), pins().sda, false});
      moves_.push_back({high(), pins().scl, false});
      phase_ = phase_ == Phase::Idle ? Phase::Starting : Phase::Restarting;
    } else if (phase_ != Phase::Idle) {
      const unsigned bits = phase_ == Phase::Reading ? 0x1FE | ((control() & twea) != 0 ? 0 : 1)
                                                     : cpu()[twi_.r_twdr] << 1 | 1;
      for (int index = 8; index >= 0; --index) {
        plan_rise(bit(bits, index));
        moves_.push_back({high(), pins().scl, false});
      }
    }
    if (phase_ != Phase::Stopping) control() &= ~twsto;
    if (!moves_.empty()) start_at(at + moves_.front().delay);
  }

  void finish(Cycle at) {
    const unsigned refused = bit(sampled_, 0) ? not_acked : 0;
    switch (phase_) {
      case Phase::Stopping:
        phase_ = Phase::Idle;
        return begin(at);
      case Phase::Address:
        phase_ = bit(sampled_, 1) ? Phase::Reading : Phase::Writing;
        set_state((phase_ == Phase::Reading ? read_address_acked : write_address_acked) + refused);
        break;
      case Phase::Writing:
        set_state(data_acked + refused);
        break;
      case Phase::Reading:
        cpu()[twi_.r_twdr] = static_cast<std::uint8_t>(sampled_ >> 1);
        set_state(received_and_acked + refused);
        break;
      default:
        set_state(phase_ == Phase::Starting ? started : restarted);
        phase_ = Phase::Address;
    }
    control() |= twint;
    avr_raise_interrupt(cpu().core(), &twi_.twi);
  }

  avr_twi_t& twi_;
  Phase phase_ = Phase::Idle;
  std::deque<Move> moves_;
  unsigned sampled_ = 0;  ///< SDA at the latest rising edges of SCL
};

}  // namespace

std::unique_ptr<Peripheral> make_twi(const Peripheral::Context& context, avr_twi_t& registers) {
  return std::make_unique<Twi>(context, registers);
}

}  // namespace lcdsim::firmware::avr
