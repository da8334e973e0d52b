// Execution and busy time. The ports are in ports.cpp, and what can be looked at in state.cpp.

#include "controller.hpp"

#include <algorithm>
#include <cmath>

#include <lcdsim/models/core/condition_rules.hpp>
#include <lcdsim/models/core/contrast.hpp>

#include "rules.hpp"

namespace lcdsim::character {
namespace {

using Relation = Consequence::Relation;

/// A driver that polls this often after the busy flag has cleared does not see it.
constexpr int polls_of_a_hang = 8;

constexpr std::string_view garbage =
    "undefined-instruction ddram-address text-in-cgram undefined-glyph off-glass display-off "
    "one-line control-byte serial-width function-set instruction-table contrast";
constexpr Consequence all_consequences[] = {
    {"spi-mode", Relation::SameCause, "tSDH"},
    {"booster", Relation::SameCause, "lcd-supply"},
    {"busy", Relation::SameEvent, "four-bit-entry"},
    {"power-on", Relation::After, "mispaired-nibbles display-off one-line contrast"},
    {"mispaired-nibbles", Relation::During, "busy stale-read"},
    {"mispaired-nibbles", Relation::After, garbage},
    {"spi-mode", Relation::After, garbage},
    {"framing", Relation::After, garbage},
    {"instruction-table", Relation::After, "undefined-glyph"},
    {"busy", Relation::After, "undefined-glyph display-off one-line"},
};

std::variant<StrobeReceiver, SpiReceiver, I2cReceiver> receiver_for(const Setup& setup,
                                                                    const Profile& profile) {
  if (setup.bus == Bus::Spi) return SpiReceiver({Pin::RS}, profile.limits);
  if (setup.bus == Bus::I2c) return I2cReceiver(profile.i2c_address, profile.limits);

  return StrobeReceiver(StrobePins::m6800(Pin::RS, Pin::E, setup.port().pins & Pin::CS),
                        profile.limits);
}

}  // namespace

const Span<Consequence> consequences = all_consequences;

std::vector<ChipRule> shared_rules(std::string_view chip, std::initializer_list<const Rule*> more) {
  return rules_of(
      chip, more,
      rules_of(
          chip,
          {&rules::busy, &rules::power_on, &rules::start_up_wait, &rules::mispaired,
           &rules::four_bit_entry, &rules::undefined_instruction, &rules::ddram_address,
           &rules::stale_read, &rules::text_in_cgram, &rules::undefined_glyph, &rules::display_off,
           &rules::one_line, &rules::off_glass, &condition_rules::lcd_supply},
          module_rules(chip, common_rules(chip))));
}

Controller::Controller(const Setup& setup, const Profile& profile)
    : Device(setup, setup.family().name),
      profile_(profile),
      core_(setup.seed()),
      receiver_(receiver_for(setup, profile)),
      frequency_(setup.frequency()),
      slowest_{std::min(frequency_.hertz, setup.family().oscillator(setup).slow.hertz)},
      scan_clock_(powered_at(), frequency_.period()),
      drive_(setup.potentiometer_drive()),
      operation_{{}, -setup.powered_for, profile.reset_time},
      wake_up_(profile.wake_up),
      power_meters_(profile.power_limits) {}

void Controller::reset(Time released, bool by_pin) {
  core_.reset();
  half_.reset();
  address_before_data_.reset();
  operation_ = {{}, released, profile_.reset_time, false, by_pin};
  wake_up_ = WakeUp(profile_.wake_up);
  text_ = {};
  initialised_ = entering_four_bits_ = lost_a_nibble_ = false;
  if (auto* i2c = std::get_if<I2cReceiver>(&receiver_)) i2c->restart(wires());
  if (auto* serial = std::get_if<SpiReceiver>(&receiver_)) serial->restart(wires());
}

void Controller::power_changed() {
  if (powered()) power_meters_.measure(checker(), Interval::PowerOff, power_lost_at_, now());
  power_lost_at_ = now() > 0_ps ? now() : never;
  core_ = Core(setup().seed());
  reset(powered() ? now() : forever, false);
  restart_scan();
  if (auto* strobe = std::get_if<StrobeReceiver>(&receiver_)) strobe->restart();
}

Time Controller::duration_of(Busy busy) const {
  const Durations& printed = profile_.durations;
  const Time time = busy == Busy::Long   ? printed.clear
                    : busy == Busy::Data ? printed.data
                                         : printed.instruction;
  return scaled(time, printed.at.hertz / frequency().hertz);
}

void Controller::start(std::string_view name, Busy busy, Time at) {
  waited_by_polling_ = waited_by_polling_ || operation_.seen_finished;
  needless_polls_ = 0;
  operation_ = {name, at, duration_of(busy)};
  operation_.frequency = frequency();
  operation_.slowest = trimmed(slowest_);
  address_before_data_.reset();
  if (busy == Busy::Data) address_before_data_ = core_.reg.ac;
}

Time Controller::ready_for(Register target, std::uint8_t byte) const {
  if (operation_.name.empty()) {
    return operation_.by_reset_pin && operation_.began != forever ? busy_until() : never;
  }
  return std::max(operation_.began + operation_.at_slowest(), wake_up_.ready_for(target, byte));
}

Time Controller::Operation::at_slowest() const {
  return std::chrono::ceil<std::chrono::nanoseconds>(
      scaled(duration, frequency.hertz / slowest.hertz));
}

Measurement Controller::wait_before(Time at) const {
  return {std::max(at - operation_.began, 0_ps), operation_.duration};
}

void Controller::describe_busy(const std::string& what, Finding& finding) const {
  const bool can_poll = std::holds_alternative<StrobeReceiver>(receiver_) &&
                        !setup().is_behind_adapter() && !entering_four_bits_;
  const Measurement wait = wait_before(finding.at);
  finding.message = fmt::format("{} came {} after {}, which takes {}; it was lost", what,
                                wait.text(), operation_.name, to_string_rounded_up(wait.limit));
  finding.fix = fmt::format("{}wait {}, which also covers the slowest oscillator",
                            can_poll ? "poll the busy flag, or " : "",
                            to_string_rounded_up(operation_.at_slowest()));
}

bool Controller::admit(const Word& word, Time arrived, bool is_read) {
  const Measurement wait = wait_before(arrived);
  if (operation_.name.empty()) {
    return checker().waited(rules::power_on, arrived, wait, [&](Finding& finding) {
      const auto when = fmt::format("{} after {}", wait.text(),
                                    operation_.by_reset_pin ? "RESET rose" : "power-on");
      finding.message = fmt::format(
          "{} came {}; the reset takes {}, so it was lost", describe(word, is_read),
          operation_.began == forever ? "while RESET was low" : when, to_string(wait.limit));
      if (operation_.by_reset_pin) finding.fix = "raise RESET, then wait " + to_string(wait.limit);
    });
  }
  if (!operation_.seen_finished) {
    // As the frequency after a reset, where trimming has raised it.
    const double hertz = std::min(operation_.frequency.hertz, frequency_.hertz);
    const double share = in_seconds(wait.limit) / in_seconds(std::max(wait.measured, 1_ps));
    needed_frequency_.hertz = std::max(needed_frequency_.hertz, hertz * share);
  }
  const auto describe_it = [&](Finding& finding) {
    if (is_read) finding.title = "read while busy";
    describe_busy(describe(word, is_read), finding);
  };
  if (lost_a_nibble_ && checker().judge(wait) == Judgement::Broken) {
    // Only counted: out of step, bytes are not what the driver meant, and the lost nibble is to
    // blame.
    checker().describe({checker().chip(), rules::busy}, arrived, describe_it);
    return false;
  }
  return checker().waited(rules::busy, arrived, wait, describe_it);
}

std::string_view Controller::name_of(std::uint8_t instruction) const {
  const auto* known = Core::decode(instruction);
  return known != nullptr ? known->name : "undefined";
}

void Controller::execute(const Core::Transfer& instruction) {
  (core_.*Core::decode(instruction.byte)->execute)(instruction);
}

std::string Controller::describe(const Word& word, bool is_read) const {
  const auto byte = static_cast<std::uint8_t>(word.value);
  if (word.target == Register::Command) {
    return is_read ? fmt::format("status {:02X}h: BF={} AC={:02X}h", byte, byte >> 7, byte & 0x7F)
                   : fmt::format("instruction {:02X}h ({})", byte, name_of(byte));
  }
  const auto text = fmt::format("{} {:02X}h", is_read ? "data read" : "data", byte);
  const bool is_character = core_.reg.selected == Ram::Ddram && byte >= screen().cgram_codes;
  return is_character ? fmt::format("{} '{}'", text, (*screen().rom)[byte].text) : text;
}

void Controller::write_byte(const Word& word, Time arrived) {
  // A stray strobe has had its note. The driver did not mean the byte, so it has lost nothing if
  // the reset swallows it, and is not to blame for what it does.
  const bool stray = word.stray;
  Checker unheard(setup().family().name);
  Checker& listener = stray ? unheard : checker();
  if (!stray) transferred();
  const bool admitted = stray ? checker().judge(wait_before(arrived)) != Judgement::Broken
                              : admit(word, arrived, false);
  checker().log(word.at, [&] {
    if (!admitted) return describe(word, false) + " lost";
    if (word.target == Register::Command) return describe(word, false);
    return fmt::format("{} to {} {:02X}h", describe(word, false),
                       lookup<std::string_view>(
                           core_.reg.selected,
                           {{Ram::Ddram, "DDRAM"}, {Ram::Cgram, "CGRAM"}, {Ram::Icon, "ICON RAM"}}),
                       core_.reg.ac);
  });
  checker().tell({word, false, !admitted});
  if (!admitted) return;
  if (!stray) {
    wake_up_.follow(word, checker());
    accepted(word);
  }

  const Core::Transfer transfer{static_cast<std::uint8_t>(word.value), word.at, listener};
  if (word.target == Register::Data) {
    if (core_.reg.selected == Ram::Ddram && !stray) text_.write(core_, screen(), transfer);
    start("a data write", Busy::Data, word.at);
    core_.write(transfer);
    return text_.follow(core_);
  }
  const auto* instruction = Core::decode(transfer.byte);
  core_.reg.ir = transfer.byte;
  if (instruction == nullptr) {
    return listener.report(rules::undefined_instruction, word.at, "00h was written with RS low");
  }
  const bool was_eight_bits = core_.reg.eight_bits;
  start(name_of(transfer.byte), instruction->busy, word.at);
  execute(transfer);
  text_.follow(core_);
  if (core_.reg.display && first_on_at_ == never) first_on_at_ = word.at;
  initialised_ = initialised_ || (!stray && instruction->execute == &Core::function_set);
  if (!core_.reg.eight_bits && !std::holds_alternative<StrobeReceiver>(receiver_)) {
    checker().report(rules::serial_width, word.at, "Function Set {:02X}h has DL = 0", word.value);
    core_.reg.eight_bits = true;
  }
  entering_four_bits_ = was_eight_bits && !core_.reg.eight_bits;
  if (core_.reg.eight_bits) lost_a_nibble_ = false;
  nibbles_dropped_ = 0;
  if (!entering_four_bits_) return;
  in_step_at_ = word.at;
  pairs_ = 0;
}

Time Controller::address_due() const {
  if (!address_before_data_ || profile_.address_lag_clocks == 0) return never;
  return busy_until() + scaled(frequency().period(), profile_.address_lag_clocks);
}

std::uint8_t Controller::address_counter(Time at) const {
  return at < address_due() ? address_before_data_.value() : core_.reg.ac;
}

std::uint8_t Controller::byte_to_read(Time at, Register source) const {
  if (source == Register::Data) return core_.reg.dr;
  return (at < busy_until() ? 0x80 : 0) | address_counter(at);
}

void Controller::read_byte(const Word& word, Time arrived) {
  transferred();
  checker().log(word.at, [&] { return describe(word, true); });
  const bool is_status = word.target == Register::Command;
  const bool admitted = is_status || admit(word, arrived, true);
  checker().tell({word, true, !admitted});
  if (is_status) {
    needless_polls_ += operation_.seen_finished && needless_polls_ < polls_of_a_hang ? 1 : 0;
    operation_.seen_finished = operation_.seen_finished || !bit(word.value, 7);
  } else if (admitted) {
    start("a data read", Busy::Data, word.at);
    core_.read({0, word.at, checker()});
  }
}

void Controller::conclude(Checker& checker, std::vector<Figure>& figures) const {
  if (const auto* i2c = std::get_if<I2cReceiver>(&receiver_)) {
    i2c->conclude(checker);
  } else {
    std::visit([&](const auto& receiver) { receiver.meters().add_margins(checker); }, receiver_);
  }

  if (const auto* strobe = std::get_if<StrobeReceiver>(&receiver_);
      strobe != nullptr && strobe->reading()) {
    check_held_status(strobe->started_at(), now(), checker);
  }
  power_meters_.add_margins(checker);
  text_.conclude(core_, screen(), checker);
  if (profile_.has_contrast_pin) judge_contrast_pin(setup(), first_on_at_, checker);
  add_oscillator_figure(checker, figures);
}

void Controller::add_oscillator_figure(const Checker& checker, std::vector<Figure>& figures) const {
  if (needed_frequency_.hertz == 0 && !waited_by_polling_) return;
  // Busy times are whole picoseconds, and that rounding must not push the figure up a step.
  const double exact = needed_frequency_.hertz * (1 - 1e-7);
  const Frequency needed{std::ceil(exact / 100) * 100};
  const Frequency slow = setup().family().oscillator(setup()).slow;
  std::string sentence =
      fmt::format("delays are long enough for oscillators of {} and up (the slowest part is {}{})",
                  to_string(needed), to_string(profile_.slowest_part.value_or(slow)),
                  exact <= slow.hertz ? "" : "; try --osc slow");
  if (exact == 0) sentence = "the driver polls the busy flag, so it works with any oscillator";
  const bool has_failed =
      std::any_of(checker.findings().begin(), checker.findings().end(), [](auto& finding) {
        return finding.severity == Severity::Error || finding.effect == Effect::Undefined;
      });
  if (has_failed || needless_polls_ >= polls_of_a_hang) sentence.clear();
  figures.push_back({"slowest_oscillator_hz", needed.hertz, sentence});
}

}  // namespace lcdsim::character
