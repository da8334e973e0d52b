#include "gpio.hpp"

#include <lcdsim/buses/checks/mcu_rules.hpp>

namespace lcdsim::mcu::stm32 {
namespace {

void put(Gpio::Port& port, Line pin, Level level) {
  port.signal_low = merged(port.signal_low, pin.mask(), level == Level::Low ? pin.mask() : 0);
  port.signal_high = merged(port.signal_high, pin.mask(), level == Level::High ? pin.mask() : 0);
}

class PortRegisters final : public Peripheral {
 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    if (is_f1_) stored(0) = stored(4) = 0x44444444;
    // The debug port's pins.
    if (!is_f1_ && index_ < 2) {
      stored(MODER) = index_ == 0 ? 0xA8000000 : 0x280;
      stored(PUPDR) = index_ == 0 ? 0x64000000 : 0x100;
      stored(OSPEEDR) = index_ == 0 ? 0x0C000000 : 0xC0;
    }
    port_.data = 0;
    configure(at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset != IDR) return stored(offset);
    if (drives_display()) soc_.cpu.do_not_skip_loop();
    return soc_.gpio->read(index_, 0xFFFF, at);
  }

  void write(Word offset, Word value, Cycle at) override {
    if (offset == ODR) return put_out(value, at);
    if (offset == BSRR) return put_out((port_.data & ~(value >> 16)) | value, at);
    if (offset == BRR && is_f1_) return put_out(port_.data & ~value, at);
    if (offset == LCKR && bit(value, 16)) soc_.not_modelled(at, "locks on pins");
    stored(offset) = value;
    configure(at);
  }

  bool drives_display() const override { return soc_.board.wired(index_) != 0; }

 private:
  static constexpr Word MODER = 0, OTYPER = 4, OSPEEDR = 8, PUPDR = 0x0C, AFRL = 0x20, BRR = 0x14;

  void put_out(Word value, Cycle at) {
    soc_.catch_up(at, true);
    const Word changed = std::exchange(port_.data, value & 0xFFFF) ^ (value & 0xFFFF);
    stored(ODR) = port_.data;
    if (const Word taken =
            changed & port_.outputs & soc_.gpio->debug_pins(index_) & soc_.board.wired(index_)) {
      soc_.report(mcu_rules::pin_taken, at,
                  "{} belongs to the debug port until SWJ_CFG in AFIO->MAPR frees it",
                  to_string(Line{block.name.back(), __builtin_ctz(taken)}));
    }
    soc_.gpio->drive(index_, at);
  }

  void configure(Cycle at) {
    soc_.catch_up(at, true);
    // A timer whose output goes nowhere has not kept its level up to date.
    soc_.reevaluate(at);
    port_ = {port_.data, std::uint64_t{stored(AFRL + 4)} << 32 | stored(AFRL)};
    if (!is_f1_) port_.open_drain = stored(OTYPER);
    if (!is_f1_) port_.speeds = stored(OSPEEDR);
    for (unsigned pin = 0; pin < 16; ++pin) {
      if (is_f1_) {
        const Word field = stored(pin / 8 * 4) >> 4 * (pin % 8) & 0xF;
        const bool drives = (field & 3) != 0;
        (bit(field, 3) ? port_.alternates : port_.outputs) |= flag(drives, pin);
        port_.open_drain |= flag(bit(field, 2), pin);
        port_.analog |= flag(field == 0, pin);
        port_.speeds |= (field & 3) << 2 * pin;
        // Which way is up to ODR.
        port_.pulled_up |= flag(field == 8, pin);
      } else {
        const Word mode = stored(MODER) >> 2 * pin & 3, pull = stored(PUPDR) >> 2 * pin & 3;
        (mode == 1   ? port_.outputs
         : mode == 2 ? port_.alternates
                     : port_.analog) |= flag(mode != 0, pin);
        (pull == 1 ? port_.pulled_up : port_.pulled_down) |=
            flag((pull == 1 || pull == 2) && mode != 3, pin);
      }
    }
    soc_.gpio->reroute(at);
  }

  const bool is_f1_ = soc_.chip.is_f1();
  const int index_ = block.name.back() - 'A';
  const Word IDR = is_f1_ ? 8 : 0x10, ODR = IDR + 4, BSRR = IDR + 8, LCKR = is_f1_ ? 0x18 : 0x1C;
  Gpio::Port& port_ = soc_.gpio->ports[index_];
};

class Afio final : public Peripheral {
 public:
  using Peripheral::Peripheral;

  void write(Word offset, Word value, Cycle at) override {
    constexpr Word EVCR = 0, MAPR = 4, swj_cfg = 7 << 24;
    stored(offset) = offset == MAPR ? value & ~swj_cfg : value;
    if (offset == EVCR && bit(value, 7)) soc_.not_modelled(at, "AFIO's event output");
    if (offset != MAPR) return;
    soc_.catch_up(at, true);
    soc_.reevaluate(at);
    // SWJ_CFG cannot be read, and a value with more than one bit has no effect.
    soc_.gpio->remap =
        __builtin_popcount(value & swj_cfg) > 1 ? merged(value, swj_cfg, soc_.gpio->remap) : value;
    soc_.gpio->reroute(at);
  }
};

}  // namespace

Signal::Signal(Soc& soc, const Block& block, std::string_view line)
    : soc_(soc), name_(fmt::format("{}_{}", block.name, line)) {
  for (const auto& [signal, selector, pins, lines] : soc.chip.series->functions) {
    if (signal != name_ || (lines & soc.chip.line) == 0) continue;
    const std::vector<Line> list = lines_in(pins);
    const auto last = static_cast<Word>(list.size() - 1);
    for (Word index = 0; index <= last; ++index) {
      if (list[index])
        choices_.push_back(
            {list[index], soc.chip.is_f1() ? index << selector : selector, last << selector});
    }
  }
  soc.gpio->signals.push_back(this);
}

Signal::Signal(Soc& soc, std::string name, Line pin) : soc_(soc), name_(std::move(name)) {
  constexpr Word fsmc_function = 12;
  choices_.push_back({pin, soc.chip.is_f1() ? 0 : fsmc_function});
  soc.gpio->signals.push_back(this);
}

void Signal::stage(Level level) {
  if (std::exchange(level_, level) == level) return;
  for (const Line pin : pins_) put(soc_.gpio->ports[pin.port()], pin, level);
}

void Signal::set(Level level, Cycle at) {
  if (level == level_) return;
  soc_.catch_up(at, true);
  stage(level);
  for (const Line pin : pins_) soc_.gpio->drive(pin.port(), at);
}

void Signal::assume(bool is_high) {
  stage(is_high ? Level::High : Level::Low);
  for (const Line pin : pins_) soc_.board.assume(pin.port(), soc_.gpio->drive_of(pin.port()));
}

bool Signal::is_high(Cycle at) const {
  return input_ && (soc_.gpio->read(input_.port(), input_.mask(), at) & input_.mask()) != 0;
}

bool Signal::is_left_high() const {
  Board& board = soc_.board;
  return input_ && !hears_display() &&
         (board.read(board.now(), input_.port(), 0).ones() & input_.mask()) != 0;
}

Line Signal::wired_choice() const {
  for (const Choice& choice : choices_) {
    if (soc_.board.is_wired(choice.pin)) return choice.pin;
  }
  return {};
}

void Signal::check_switched(Cycle at) const {
  if (pins_.empty() && could_be_wired())
    soc_.report(mcu_rules::pin_function, at, "{} is in use, but {} is not switched to it", name_,
                to_string(wired_choice()));
}

void Signal::check_speed(Frequency rate, Cycle at) const {
  // By MODE (RM0041, table 17), and by OSPEEDR with a load of 10 pF (DS10314, table 55).
  constexpr Frequency f1_speeds[] = {50_MHz, 10_MHz, 2_MHz, 50_MHz},
                      f4_speeds[] = {8_MHz, 50_MHz, 100_MHz, 180_MHz};
  const Line own = pin();
  if (!soc_.board.is_wired(own)) return;
  const Word setting = soc_.gpio->ports[own.port()].speeds >> 2 * own.bit() & 3;
  const Frequency highest = (soc_.chip.is_f1() ? f1_speeds : f4_speeds)[setting];
  if (rate.hertz > highest.hertz)
    soc_.differs(at, "{} runs at {}, but {} is set to a speed of {}", name_, to_string(rate),
                 to_string(own), to_string(highest));
}

Word Gpio::debug_pins(int port) const {
  // By SWJ_CFG: all; without NJTRST; only SWD; none.
  const Word mode = bits(remap, 26, 24);
  if (!soc_.chip.is_f1() || mode >= 4 || port > 1) return 0;
  return port == 0 ? (mode < 2 ? 0xE000 : 0x6000) : mode == 0 ? 0x18 : mode == 1 ? 0x08 : 0;
}

void Gpio::reroute(Cycle at) {
  for (Port& port : ports) port.signal_low = port.signal_high = 0;
  const bool is_f1 = soc_.chip.is_f1();
  for (Signal* signal : signals) {
    signal->pins_.clear();
    signal->input_ = {};
    for (const auto& [pin, value, mask] : signal->choices_) {
      Port& port = ports[pin.port()];
      const bool is_alternate = (port.alternates & ~debug_pins(pin.port()) & pin.mask()) != 0;
      const bool is_chosen =
          value == (is_f1 ? remap & mask : port.functions >> 4 * pin.bit() & 0xF);
      if (is_chosen && (is_f1 || is_alternate)) signal->input_ = pin;
      if (!is_chosen || !is_alternate) continue;
      signal->pins_.push_back(pin);
      if (signal->level_ != Level::Floating) put(port, pin, signal->level_);
    }
  }
  for (int port = 0; port < board::analog_port; ++port) drive(port, at);
  soc_.reevaluate(at);
}

PortDrive Gpio::drive_of(int port) const {
  const Port& own = ports[port];
  const Word free = soc_.chip.pins_of(port) & ~debug_pins(port);
  const Word down = soc_.chip.is_f1() ? own.pulled_up & ~own.data : own.pulled_down;
  const auto of_free = [&](Word pins) { return pins & free; };
  return {of_free((own.outputs & ~own.data) | own.signal_low),
          of_free(((own.outputs & own.data) | own.signal_high) & ~own.open_drain),
          of_free(own.pulled_up & ~down), of_free(down)};
}

void Gpio::drive(int port, Cycle at) {
  soc_.board.drive(soc_.time_of(at), port, drive_of(port));
  if (on_change) on_change(at);
}

Word Gpio::read(int port, Word sampled, Cycle at) {
  soc_.catch_up(at, true);
  return soc_.board.read(soc_.time_of(at), port, sampled).ones() & ~ports[port].analog;
}

std::unique_ptr<Peripheral> make_port(Soc& soc, const Block& block) {
  return std::make_unique<PortRegisters>(soc, block);
}
std::unique_ptr<Peripheral> make_afio(Soc& soc, const Block& block) {
  return std::make_unique<Afio>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
