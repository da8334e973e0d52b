#include "machine.hpp"

#include <lcdsim/models/board/trail.hpp>

#include "peripherals.hpp"
#include "wait_loops.hpp"

namespace lcdsim::mcu::avr {
namespace {

/// From a stop, in cycles. A board's fuses are set for a crystal, and a new chip's for its RC
/// oscillator.
constexpr Cycle crystal_start_up = 16 * 1024, rc_start_up = 6;
constexpr Cycle wake_up_cycles = 4;
constexpr std::uint8_t porf = 0x01, extrf = 0x02, wdrf = 0x08;

/// Runs an AVR through its interrupts, sleeps and resets.
class Machine final : public Mcu {
 public:
  Machine(const Target& target, const Program& program, Board& board)
      : target_(target),
        chip_(chip_named(target.mcu)),
        board_(board),
        image_(program),
        program_(program),
        cpu_(chip_, image_),
        eeprom_(image_.eeprom) {
    eeprom_.resize(chip_.eeprom_size, 0xFF);
    start_at(board.now(), porf);
  }

  void run_until(Time end) override {
    while (crash().empty() && now() < end) {
      soc_->settle(cpu_.cycle());
      if (soc_->wants_reset) {
        start_at(now() + start_up, soc_->io[chip_.mcusr] | wdrf);
      } else if (cpu_.is_asleep()) {
        doze(end);
      } else {
        execute(soc_->scheduler.clock().cycle_at(end));
      }
    }
    board_.advance(crash().empty() ? end : now());
  }

  bool halted() const override {
    const bool is_due =
        soc_->interrupts.pending() != nullptr && (cpu_.is_asleep() || cpu_.interrupts_enabled());
    const bool has_alarm =
        is_stopped() ? soc_->scheduler.next_time() != forever : soc_->scheduler.next() != no_cycle;
    return (sleep_mode_ != SleepMode::Awake || cpu_.jumps_to_itself()) && !is_due && !has_alarm;
  }

  void reset(ResetCause cause) override {
    if (cause == ResetCause::PowerOn) cpu_.clear_ram();
    start_at(std::max(now(), board_.now()) + start_up,
             cause == ResetCause::PowerOn ? porf : soc_->io[chip_.mcusr] | extrf);
    board_.advance(now());
  }
  const std::string& crash() const override { return cpu_.crash(); }

  bool has(Line pin) const override {
    const auto& analog = chip_.analog_only;
    if (pin.port() == board::analog_port)
      return pin == board::avcc_line || pin == board::aref_line ||
             std::count(analog.begin(), analog.end(), pin) > 0;
    const PortSpec* const port = soc_->gpio.spec_of(pin);
    return port != nullptr && (port->pins & pin.mask()) != 0;
  }

  Time timing_tolerance(Time from, Time to) override {
    Time most{};
    if (!soc_) return most;
    for (const auto& peripheral : soc_->peripherals)
      most = std::max(most, peripheral->timing_tolerance(to - from));
    return most;
  }

  void inputs_changed() override {
    soc_->settle(cpu_.cycle());
    soc_->gpio.notify(cpu_.cycle());
    for (const auto& peripheral : soc_->peripherals) peripheral->inputs_changed(cpu_.cycle());
  }

  void note_edge(Time at) override {
    const Cause* cause = soc_ ? soc_->scheduler.acting() : nullptr;
    const Cycle transfer = cause != nullptr ? cause->at : no_cycle;
    if (cause == nullptr) {
      cpu_.save(trail_.add(at));
    } else if (transfer != last_transfer_) {
      trail_.add(at) = cause->state;
    }
    last_transfer_ = transfer;
  }

  Backtrace backtrace_at(Time at) override {
    CpuState present;
    const CpuState* state = trail_.behind(at);
    if (at >= board_.now()) {
      const Cause* cause = soc_ ? soc_->scheduler.acting() : nullptr;
      if (cause == nullptr) cpu_.save(present);
      state = cause != nullptr ? &cause->state : &present;
    }
    return state != nullptr ? backtrace_of(program_, image_, *state) : Backtrace();
  }

  std::optional<Spin> spin() override {
    const auto* poll = soc_->polls.waiting(now(), board_.activity());
    if (poll == nullptr) return std::nullopt;
    return Spin{fmt::format("from {} on it kept reading {}", timestamp(poll->since),
                            describe(poll->address & 0x3FF, poll->place.tested, poll->value)),
                backtrace_of(program_, image_, poll->place.state)};
  }

 private:
  Time now() const { return soc_->time_of(cpu_.cycle()); }
  /// Whether the I/O clock is stopped, as well as the CPU.
  bool is_stopped() const { return sleep_mode_ > SleepMode::Idle; }

  void start_at(Time start, std::uint8_t causes) {
    if (soc_) board_.advance(now());
    soc_.reset();
    soc_ = std::make_unique<Soc>(chip_, cpu_, board_, Clock(cpu_.cycle(), start, target_.clock));
    sleep_mode_ = SleepMode::Awake;
    Soc& soc = *soc_;
    // A board's bootloader clears the flags, and so lets the watchdog be switched off.
    soc.io[chip_.mcusr] = target_.is_dev_board ? 0 : causes;
    add_watchdog(soc, (soc.io[chip_.mcusr] & wdrf) != 0);
    add_pin_interrupts(soc);
    add_eeprom(soc, eeprom_);
    add_self_programming(soc);
    for (const TimerSpec& timer : chip_.timers) add_timer(soc, timer);
    for (const UsartSpec& usart : chip_.usarts) add_usart(soc, usart);
    if (chip_.spi) add_spi(soc, *chip_.spi);
    if (chip_.twi) add_twi(soc, *chip_.twi);
    if (chip_.usi) add_usi(soc, *chip_.usi);
    if (chip_.adc) add_adc(soc, *chip_.adc);
    if (chip_.usb_vector != 0) add_usb(soc);
    if (chip_.clkpr != 0) add_clock_prescaler(soc);
  }

  /// Returns early for whatever run_until() has to see to.
  void execute(Cycle end) {
    Scheduler& scheduler = soc_->scheduler;
    const double rate = scheduler.clock().rate().hertz;
    do {
      const Interrupts::Source* request =
          cpu_.interrupts_enabled() ? soc_->interrupts.pending() : nullptr;
      if (request == nullptr) {
        wait_loops_.run(*soc_, std::min(end, scheduler.next()));
      } else if (cpu_.is_interruptible()) {
        soc_->settle(cpu_.cycle());
        if (request->on_entry) request->on_entry(cpu_.cycle());
        cpu_.enter_interrupt(request->vector.number);
      } else {
        cpu_.run(0);
      }
      scheduler.ring_until(cpu_.cycle());
    } while (cpu_.cycle() < end && !cpu_.is_asleep() && crash().empty() && !soc_->wants_reset &&
             scheduler.clock().rate().hertz == rate);
    soc_->settle(cpu_.cycle());
  }

  void doze(Time end) {
    Scheduler& scheduler = soc_->scheduler;
    if (sleep_mode_ == SleepMode::Awake) {
      if (!soc_->io.has(chip_.sleep.enable)) return cpu_.wake();
      const unsigned code = soc_->io[chip_.sleep.mode];
      if (code != 0 && chip_.sleep.modes[code] == SleepMode::Idle)
        soc_->not_modelled(cpu_.cycle(), "a reserved sleep mode");
      set_sleep_mode(chip_.sleep.modes[code]);
    }
    if (soc_->interrupts.pending() != nullptr) return wake_up();
    if (is_stopped()) return hold_clock_until(std::min(end, scheduler.next_time()));
    cpu_.stall(std::min(scheduler.next(), scheduler.clock().cycle_at(end)) - cpu_.cycle());
  }

  void wake_up() {
    if (is_stopped() && sleep_mode_ != SleepMode::NoiseReduction) {
      const bool has_stopped_crystal = target_.is_dev_board && sleep_mode_ < SleepMode::Standby;
      hold_clock_until(
          now() + static_cast<std::int64_t>(has_stopped_crystal ? crystal_start_up : rc_start_up) *
                      target_.clock.period());
    }
    set_sleep_mode(SleepMode::Awake);
    cpu_.wake();
    cpu_.stall(wake_up_cycles);
  }

  void hold_clock_until(Time time) {
    soc_->scheduler.set_clock(
        {cpu_.cycle(), std::max(time, now()), soc_->scheduler.clock().rate()});
  }

  void set_sleep_mode(SleepMode mode) {
    sleep_mode_ = mode;
    for (const auto& peripheral : soc_->peripherals) peripheral->sleep(mode, cpu_.cycle());
  }

  std::string describe(IoAddress address, std::uint8_t tested, unsigned value) const {
    const std::string& name = soc_->io.define(address).name;
    if (tested == 0 || (tested & (tested - 1)) != 0)
      return fmt::format("{}, which stayed {:02X}h", name, value);
    const int bit = __builtin_ctz(tested);
    for (const PortSpec& port : chip_.ports) {
      if (port.pin == address)
        return fmt::format("pin {}, which stayed {}", board_.name_of({port.name, bit}),
                           value != 0 ? "high" : "low");
    }
    return fmt::format("bit {} of {}, which stayed {}", bit, name, value != 0 ? 1 : 0);
  }

  Target target_;
  Chip chip_;
  Board& board_;
  Image image_;
  const Program& program_;
  Cpu cpu_;
  WaitLoops wait_loops_;
  std::vector<std::uint8_t> eeprom_;
  std::unique_ptr<Soc> soc_;
  SleepMode sleep_mode_ = SleepMode::Awake;
  board::Trail<CpuState> trail_;
  Cycle last_transfer_ = no_cycle;
};

}  // namespace

std::unique_ptr<Mcu> make_machine(const Target& target, const Program& program, Board& board) {
  return std::make_unique<Machine>(target, program, board);
}

}  // namespace lcdsim::mcu::avr
