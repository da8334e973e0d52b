#include <set>

#include "counter.hpp"
#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr Frequency watch_crystal{32768};
constexpr std::uint8_t ices = 0x40;  // in the register with the clock select

/// It counts only when someone looks, unless an interrupt or a pin needs it on time.
class Timer final : public Peripheral {
 public:
  Timer(Soc& soc, const TimerSpec& spec)
      : soc_(soc),
        io_(soc.io),
        spec_(spec),
        gate_{spec.power_off, fmt::format("timer {}", spec.number)} {
    counter_.max = spec.is_16_bit ? 0xFFFF : 0xFF;
    counter_.waveform = spec.waveforms[0];
    define_word(spec.tcnt, counter_.count,
                [this](auto... /*write*/) { counter_.is_match_blocked = true; });
    if (!spec.is_16_bit)
      io_.define(spec.tcnt).forecasts.emplace_back([this](Cycle at) { return forecast(at); });
    io_.define(spec.overflow.flag.address).forecasts.emplace_back([this](Cycle at) {
      return Forecast{forecast(at).until};
    });
    if (spec.icr != 0)
      define_word(spec.icr, counter_.icr, [this](const Write& write, std::uint16_t was) {
        if (counter_.waveform.top == Waveform::Top::Icr || counter_.icr == was) return;
        soc_.differs(write.at,
                     fmt::format("by the manual, ICR{} takes a write only once WGM has made it TOP",
                                 spec_.number));
      });
    for (const Line pin : spec.crystal_pins) crystal_pins_.push_back({pin, "the watch crystal's"});
    for (std::size_t index = 0; index < spec.channels.size(); ++index) define_channel(index);
    for (const Field field :
         {spec.clock_select, spec.wgm_low, spec.wgm_high, spec.asynchronous, spec.power_off})
      define_control(field);
    io_.define(spec.clock_select.address).gate = &gate_;
    if (spec.wgm_low) io_.define(spec.wgm_low.address).gate = &gate_;
    define_interrupt(spec.overflow);
    define_interrupt(spec.capture);
    define_strobe(spec.prescaler_reset,
                  [this](Cycle at) { counted_ = prescaler_start_ = source_at(at); });
    soc.gpio.on_observed.emplace_back([this](Cycle at) {
      update(at);
      plan();
    });
  }

  void sleep(SleepMode mode, Cycle at) override {
    update(at);
    is_crystal_stopped_ = mode == SleepMode::PowerDown || mode == SleepMode::Standby;
    if (!is_asynchronous_) {
      const bool saves_power = mode == SleepMode::PowerSave || mode == SleepMode::ExtendedStandby;
      cycles_asleep_ = counted_ - at;
      own_clock_.reset();
      if (saves_power && spec_.runs_in_power_save)
        own_clock_.emplace(counted_, soc_.time_of(at), soc_.scheduler.clock().rate());
    }
    plan();
  }

 private:
  /// Makes the register's address one at which the timer catches up.
  void follow(IoAddress address) {
    if (address == 0 || !followed_.insert(address).second) return;
    io_.define(address).before.emplace_back([this](Cycle at) { update(at); });
  }

  void define_control(Field field) {
    if (!field || !controls_.insert(field.address).second) return;
    follow(field.address);
    soc_.on_write(field.address, [this](const Write& write) { configure(write.at); });
  }

  void define_strobe(Field field, const std::function<void(Cycle)>& act) {
    if (!field) return;
    follow(field.address);
    io_.define(field.address).strobes |= field.mask;
    soc_.on_write(field.address, [this, field, act](const Write& write) {
      if (!write.sets(field)) return;
      act(write.at);
      configure(write.at);
    });
  }

  /// The high byte of a 16-bit register goes through the timer's one TEMP register.
  void define_word(IoAddress address, std::uint16_t& value,
                   const std::function<void(const Write&, std::uint16_t was)>& on_written,
                   bool reads_through_temp = true) {
    follow(address);
    io_.define(address).gate = &gate_;
    io_.define(address).read = [this, &value, reads_through_temp](Cycle /*at*/) {
      if (reads_through_temp && spec_.is_16_bit) temp_ = value >> 8;
      return static_cast<std::uint8_t>(value);
    };
    soc_.on_write(address, [this, &value, on_written](const Write& write) {
      on_written(write, std::exchange(value, temp_ << 8 | write.value));
      plan();
    });
    if (!spec_.is_16_bit) return;
    io_.define(address + 1).read = [this, &value, reads_through_temp](Cycle /*at*/) {
      return static_cast<std::uint8_t>(reads_through_temp ? temp_ : value >> 8);
    };
    soc_.on_write(address + 1, [this](const Write& write) { temp_ = write.value; });
  }

  void define_channel(std::size_t index) {
    const TimerSpec::Channel& spec = spec_.channels[index];
    Counter::Channel& channel = counter_.channels[index];
    // The ATtiny85's OCR1C is its TOP: it starts at the highest, and is not buffered.
    const bool is_top_only = !spec.com;
    if (is_top_only) channel.compare = channel.buffer = counter_.max;
    define_word(
        spec.ocr, channel.buffer,
        [this, &channel, is_top_only](auto... /*write*/) {
          if (counter_.waveform.top == Waveform::Top::Fixed)
            channel.buffer &= counter_.waveform.fixed;
          if (!counter_.is_pwm() || is_top_only) channel.compare = channel.buffer;
        },
        false);
    define_control(spec.com);
    define_interrupt(spec.match);
    define_strobe(spec.foc, [this, index](Cycle /*at*/) {
      if (!counter_.is_pwm()) counter_.force_match(index);
    });
    outputs_[index] = {spec.pin, fmt::format("the output of timer {}", spec_.number)};
    if (spec.pin) follow(soc_.gpio.spec_of(spec.pin)->pin);
  }

  void define_interrupt(const Vector& vector) {
    if (!vector.flag) return;
    Register& flags = io_.define(vector.flag.address);
    flags.flags |= vector.flag.mask;
    flags.read_only = 0xFF;
    flags.name = "a timer's flags";
    define_control(vector.flag);
    define_control(vector.enable);
    interrupts_.push_back(vector);
    soc_.interrupts.add({vector, [this, raised = vector.flag](Cycle at) {
                           update(at);
                           io_.set(raised, false);
                           plan();
                         }});
  }

  /// How many cycles its source has given.
  Cycle source_at(Cycle at) const {
    return own_clock_ ? own_clock_->cycle_at(soc_.time_of(at) + 1_ps) - 1 : at + cycles_asleep_;
  }
  /// Every divider is a power of two.
  Cycle ticks_at(Cycle source) const {
    return (source - prescaler_start_) >> __builtin_ctz(divider_);
  }
  bool is_counting() const { return divider_ > 0 && !(is_asynchronous_ && is_crystal_stopped_); }

  void update(Cycle at) {
    const Cycle source = std::max(source_at(at), counted_),
                before = std::exchange(counted_, source);
    if (is_counting()) count(ticks_at(source) - ticks_at(before), at);
  }

  void count(Cycle ticks, Cycle at) {
    if (ticks == 0) return;
    counter_.advance(ticks);
    const auto raise = [this](bool& event, const Vector& vector) {
      if (std::exchange(event, false)) io_.set(vector.flag, true);
    };
    raise(counter_.has_overflowed, spec_.overflow);
    raise(counter_.has_reached_icr, spec_.capture);
    for (std::size_t index = 0; index < spec_.channels.size(); ++index)
      raise(counter_.channels[index].has_matched, spec_.channels[index].match);
    if (has_outputs_) put_out(at);
  }

  void put_out(Cycle at) {
    using Override = Gpio::Override;
    has_outputs_ = false;
    for (std::size_t index = 0; index < spec_.channels.size(); ++index) {
      const bool is_connected = counter_.is_connected(index);
      has_outputs_ = has_outputs_ || is_connected;
      soc_.gpio.set(outputs_[index], !is_connected                     ? Override::None
                                     : counter_.channels[index].output ? Override::High
                                                                       : Override::Low);
    }
    for (const Gpio::Claim& output : outputs_) soc_.gpio.put_out(output.pin, at);
  }

  void switch_source(Cycle at) {
    own_clock_ = is_asynchronous_ ? std::optional(Clock(0, 0_ps, watch_crystal)) : std::nullopt;
    counted_ = prescaler_start_ = source_at(at);
    // PRR stops only the system clock.
    gate_.off = is_asynchronous_ ? Field() : spec_.power_off;
    for (const Gpio::Claim& pin : crystal_pins_)
      soc_.gpio.drive(pin, is_asynchronous_ ? Gpio::Override::Input : Gpio::Override::None, at);
  }

  void configure(Cycle at) {
    if (std::exchange(is_asynchronous_, io_.has(spec_.asynchronous)) != is_asynchronous_)
      switch_source(at);
    divider_ = io_.has(gate_.off) ? 0 : spec_.dividers[io_[spec_.clock_select]];
    counter_.waveform =
        spec_.waveforms[io_[spec_.wgm_high] * (spec_.wgm_low.in(0xFF) + 1) + io_[spec_.wgm_low]];
    for (std::size_t index = 0; index < spec_.channels.size(); ++index) {
      Counter::Channel& channel = counter_.channels[index];
      if (std::exchange(channel.mode, io_[spec_.channels[index].com]) != channel.mode)
        soc_.blame(cause_, at);
      if (!counter_.is_pwm()) channel.compare = channel.buffer;
      if (channel.mode == 1 && counter_.is_pwm() && counter_.waveform.top == Waveform::Top::OcrC)
        soc_.not_modelled(at, "timer 1's inverted outputs");
    }
    put_out(at);
    soc_.gpio.watch(clock_pin_, divider_ < 0, at);
    soc_.gpio.watch(capture_pin_,
                    divider_ != 0 && (io_.has(spec_.capture.enable) || !counter_.is_pwm()) &&
                        counter_.waveform.top != Waveform::Top::Icr,
                    at);
    plan();
  }

  /// In cycles of its source.
  Cycle next_event() const {
    return prescaler_start_ + (ticks_at(counted_) + counter_.ticks_to_event()) * divider_;
  }

  Forecast forecast(Cycle at) {
    if (divider_ == 0) return {no_cycle};
    if (divider_ < 0 || own_clock_ || counter_.is_dual_slope()) return {at};
    update(at);
    return {next_event() - cycles_asleep_, static_cast<Cycle>(divider_)};
  }

  void plan() {
    bool is_awaited = false;
    for (const Vector& vector : interrupts_)
      is_awaited = is_awaited || (io_.has(vector.enable) && !io_.has(vector.flag));
    for (std::size_t index = 0; has_outputs_ && index < spec_.channels.size(); ++index) {
      is_awaited = is_awaited ||
                   (counter_.is_connected(index) && soc_.gpio.is_observed(outputs_[index].pin));
    }
    if (!is_awaited || !is_counting()) return soc_.scheduler.cancel(alarm_);
    if (own_clock_) return soc_.scheduler.set(alarm_, own_clock_->time_of(next_event()) + 1_ps);
    soc_.scheduler.set(alarm_, next_event() - cycles_asleep_);
  }

  void on_clock_edge(bool high, Cycle at) {
    if (high == (divider_ == TimerSpec::rising_edges)) count(1, at);
  }

  void on_capture_edge(bool high, Cycle at) {
    if (high != ((io_[spec_.clock_select.address] & ices) != 0)) return;
    update(at);
    counter_.icr = counter_.count;
    io_.set(spec_.capture.flag, true);
  }

  Soc& soc_;
  Io& io_;
  const TimerSpec& spec_;
  Gate gate_;
  std::set<IoAddress> followed_, controls_;
  std::vector<Vector> interrupts_;

  Counter counter_;
  std::uint8_t temp_ = 0;
  int divider_ = 0;
  /// The watch crystal; or the system clock, while that runs for this timer alone.
  std::optional<Clock> own_clock_;
  Cycle cycles_asleep_ = 0;  ///< that it has counted, and the CPU has not
  std::vector<Gpio::Claim> crystal_pins_;
  bool is_asynchronous_ = false, is_crystal_stopped_ = false;
  /// In cycles of its source.
  Cycle prescaler_start_ = soc_.cpu.cycle(), counted_ = prescaler_start_;

  std::array<Gpio::Claim, Counter::max_channels> outputs_;
  bool has_outputs_ = false;
  Gpio::Watcher clock_pin_{spec_.clock_pin,
                           [this](bool high, Cycle at) { on_clock_edge(high, at); }};
  Gpio::Watcher capture_pin_{spec_.capture_pin,
                             [this](bool high, Cycle at) { on_capture_edge(high, at); }};
  Cause cause_;
  Alarm alarm_{[this](Cycle at) {
                 update(at);
                 plan();
               },
               &cause_};
};

}  // namespace

void add_timer(Soc& soc, const TimerSpec& spec) { soc.add<Timer>(spec); }

}  // namespace lcdsim::mcu::avr
