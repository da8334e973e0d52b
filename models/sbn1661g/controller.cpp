#include "controller.hpp"

#include <algorithm>

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/core/contrast.hpp>

#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::sbn1661g {
namespace {

/// The SBN1661G, as the module's sheet has it and as Avant's datasheet does.
constexpr Dialect sbn1661g_dialect(LimitSet source) {
  Dialect dialect{};
  dialect.column_wraps = source == LimitSet::Chip;
  dialect.reset_page = 3;
  dialect.reset_time = 1_us;
  return dialect;
}

constexpr Dialect sed1520_dialect() {
  Dialect dialect{};
  dialect.status_inverts_adc = true;
  dialect.soft_reset_clears_column = true;
  dialect.static_drive_lights_all = true;
  dialect.writes_load_latch = true;
  dialect.reset_time = 1_ms;
  return dialect;
}

Dialect dialect_for(const Setup& setup) {
  return is_epson(setup) ? sed1520_dialect() : sbn1661g_dialect(setup.limits);
}

StrobeReceiver receiver_for(const Setup& setup, bool left) {
  return {strobe_pins(setup.bus, left, !left),
          setup.on_the_bus({setup.bus == Bus::M68 ? &m68_limits : &i8080_limits,
                            setup.at_five_volts() ? 0U : 1U})};
}

}  // namespace

StrobePins strobe_pins(Bus bus, bool left, bool right) {
  const auto chosen = [&](Pin first, Pin second) {
    return (left ? PinSet(first) : PinSet()) | (right ? PinSet(second) : PinSet());
  };
  return bus == Bus::M68 ? StrobePins::m6800(Pin::A0, chosen(Pin::E1, Pin::E2))
                         : StrobePins::i8080(Pin::A0, chosen(Pin::CS1, Pin::CS2));
}

/// Joins a receiver to its chip for the length of one update.
class Controller::Access final : public StrobeReceiver::Target {
 public:
  Access(Controller& owner, Half& half) : module_(owner), half_(half), chip_(half.chip) {}

  PinSet data_lines() const override { return db0_7.pins(); }

  void write(const Word& pulse) override {
    const Word word{pulse.began, pulse.at, pulse.target, pulse.value & 0xFF};
    if (!pulse.stray) module_.transferred();
    if (!admit(word, false)) return;
    if (word.target == Register::Data) return chip_.write(word, module_.checker());
    half_.scanned_start_line = module_.start_line(half_, Moment::Scanned);
    half_.start_line_frame = module_.clock_.frame(word.at);
    chip_.command(word, module_.checker());
    if (chip_.reg.on && module_.first_on_at_ == never) module_.first_on_at_ = word.at;
  }

  StrobeReceiver::Reply reply(Time now, Register source) const override {
    const bool resetting = now < module_.reset_until_;
    if (source == Register::Data) {
      const PinSet unspecified = chip_.is_at_dummy_read() ? db0_7.pins() : PinSet();
      return {db0_7.pins(), db0_7.spread(chip_.reg.latch), false, forever, {}, unspecified};
    }
    const Time ready = std::max(module_.reset_until_, half_.accessed_at + module_.cycle_time());
    const PinSet settled = db0_7.spread(chip_.status());
    if (now >= ready) return {db0_7.pins(), settled};
    const PinSet passing = db0_7.spread(resetting ? 0x90 : 0x80);
    return {db0_7.pins(), settled | passing, false, ready, settled, passing};
  }

  void read_done(const Word& word) override {
    module_.transferred();
    if (word.target == Register::Command) {
      module_.checker().log(word.at, [&] { return describe(word, true); });
      tell(word, true, false);
    } else if (admit(word, true)) {
      chip_.read(word, module_.checker());
    }
  }

 private:
  std::string describe(const Word& word, bool is_read) const {
    const auto byte = static_cast<std::uint8_t>(word.value);
    if (word.target == Register::Data) {
      return fmt::format("chip {} data {}{:02X}h at page {} column {:02X}h", chip_.number,
                         is_read ? "read " : "", byte, chip_.reg.page, chip_.reg.column);
    }
    if (is_read) return fmt::format("chip {} status {:02X}h", chip_.number, byte);
    return fmt::format("chip {} command {:02X}h ({})", chip_.number, byte, Chip::name_of(byte));
  }

  void tell(const Word& word, bool is_read, bool lost) const {
    BusTransfer transfer(word, is_read, lost);
    transfer.chip = chip_.number;
    module_.checker().tell(transfer);
  }

  bool admit(const Word& word, bool is_read) {
    Checker& checker = module_.checker();
    const bool wants_high = module_.setup().bus == Bus::M68;
    if (module_.wires().high(Pin::RESET) != wants_high) {
      checker.report(rules::bus_mode, word.at, "{} came with RESET {}", describe(word, is_read),
                     wants_high ? "low" : "high");
      tell(word, is_read, true);
      return false;
    }
    const Time reset_at = module_.reset_until_ - chip_.dialect.reset_time;
    const bool after_reset = module_.reset_until_ != never && reset_at >= half_.accessed_at;
    // The cycle runs between the strobes' ends on the 68 bus, and their starts on the 8080 bus.
    const Time at = wants_high && !after_reset ? word.at : word.began;
    const Measurement wait = after_reset
                                 ? Measurement{word.began - reset_at, chip_.dialect.reset_time}
                                 : Measurement{at - half_.accessed_at, module_.cycle_time()};
    const bool admitted =
        (!after_reset && half_.accessed_at == never) ||
        checker.waited(rules::busy, at, wait, [&](Finding& finding) {
          finding.message = fmt::format(
              "{} came {} after {}, which takes {}; it was lost", describe(word, is_read),
              wait.text(), after_reset ? "a reset" : "the last access", to_string(wait.limit));
        });
    checker.log(word.at, [&] { return describe(word, is_read) + (admitted ? "" : " lost"); });
    tell(word, is_read, !admitted);
    if (admitted) half_.accessed_at = wants_high ? word.at : word.began;
    return admitted;
  }

  Controller& module_;
  Half& half_;
  Chip& chip_;
};

Controller::Controller(const Setup& setup)
    : Device(setup, "sbn1661g"),
      halves_{{{{1, dialect_for(setup), setup.seed()}, receiver_for(setup, true)},
               {{2, dialect_for(setup), setup.seed()}, receiver_for(setup, false)}}},
      clock_(setup),
      drive_(setup.potentiometer_drive()) {}

void Controller::react() {
  // A chip that may be ending a read goes first, or its release would cancel the other's reply.
  const std::size_t first = halves_[1].receiver.reading() ? 1 : 0;
  for (const std::size_t index : {first, 1 - first}) {
    Half& half = halves_[index];
    if (wires().changed().has(Pin::RESET)) {
      half.chip.reset();
      reset_until_ = now() + half.chip.dialect.reset_time;
    }
    Access access(*this, half);
    half.receiver.update(wires(), checker(), access);
  }
  const bool both = halves_[0].receiver.reading() && halves_[1].receiver.reading();
  if (!std::exchange(both_reading_, both) && both) {
    checker().report(bus_rules::contention, now(),
                     "both chips were read at once, and drove DB0..DB7");
  }
  clock_.update(wires(), checker(), duty());
}

void Controller::power_changed() {
  for (Half& half : halves_) {
    half.chip = Chip(half.chip.number, half.chip.dialect, setup().seed());
    half.receiver.restart();
  }
}

void Controller::host_samples(PinSet lines) {
  for (Half& half : halves_) half.receiver.host_samples(now(), lines, checker());
}

Time Controller::busy_until() const {
  const Time accessed_at = std::max(halves_[0].accessed_at, halves_[1].accessed_at);
  return std::max(reset_until_, accessed_at + cycle_time());
}

void Controller::conclude(Checker& checker, std::vector<Figure>& /*figures*/) const {
  clock_.conclude(now(), checker);
  judge_contrast_pin(setup(), first_on_at_, checker);
  const bool any_on = halves_[0].chip.reg.on || halves_[1].chip.reg.on;
  if (any_on && !clock_.running()) checker.report(rules::no_clock, now(), "CL never moved");
  for (const Half& half : halves_) {
    const Chip& chip = half.chip;
    half.receiver.meters().add_margins(checker);
    chip.check_dummy_read(checker);
    if (chip.written_at != never && !chip.ever_on) {
      checker.report(rules::display_off, chip.written_at, "chip {} has data but is off",
                     chip.number);
    }
    if (const int count = chip.unwritten_bytes(); count > 0 && chip.reg.on) {
      checker.report(rules::unwritten, now(), "{} of chip {}'s {} visible bytes were never written",
                     count, chip.number, ram_pages * segments);
    }
    if (chip.reg.on && chip.reg.static_drive) {
      checker.report(rules::chip_dependent, now(), "chip {} has static drive and display on",
                     chip.number);
    } else if (any_on && (!chip.reg.full_duty || chip.clock_stopped())) {
      checker.report(rules::spoilt_scan, now(), "chip {} is {}", chip.number,
                     chip.clock_stopped() ? "in power save" : "at 1/16 duty");
    }
  }
}

}  // namespace lcdsim::sbn1661g
