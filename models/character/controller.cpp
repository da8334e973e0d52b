// Execution and busy time. The ports are in ports.cpp, and what can be looked at in state.cpp.

#include "controller.hpp"

#include <cmath>

#include <lcdsim/buses/bus_rules.hpp>

#include "rules.hpp"

namespace lcdsim::character {
namespace {

std::variant<StrobeReceiver, SpiReceiver, I2cReceiver> receiver_for(const Setup& setup,
                                                                    const Profile& profile) {
  if (setup.bus == Bus::Spi) return SpiReceiver({Pin::RS}, profile.limits);
  if (setup.bus == Bus::I2c) return I2cReceiver(profile.i2c_address, profile.limits);
  return StrobeReceiver(StrobePins::m6800(Pin::RS, Pin::E, setup.port().pins & Pin::CS),
                        profile.limits);
}

}  // namespace

std::vector<ChipRule> shared_rules(std::string_view chip, std::initializer_list<const Rule*> more) {
  return rules_of(
      chip, more,
      rules_of(chip, {&rules::busy, &rules::power_on, &rules::mispaired, &rules::four_bit_entry,
                      &rules::undefined_instruction, &rules::ddram_address, &rules::stale_read,
                      &rules::text_in_cgram, &rules::undefined_glyph, &rules::display_off,
                      &rules::one_line, &bus_rules::contention, &bus_rules::undefined_level,
                      &bus_rules::stray_strobe}));
}

Controller::Controller(const Setup& setup, const Profile& profile)
    : Device(setup, setup.bus == Bus::Pcf8574 ? pcf8574::chip : setup.family().name),
      profile_(profile),
      core_(setup.seed()),
      receiver_(receiver_for(setup, profile)),
      frequency_(setup.frequency()),
      slowest_{std::min(frequency_.hertz, setup.family().oscillator(setup).slow.hertz)},
      drive_(setup.potentiometer_drive()),
      operation_{{}, -setup.powered_for, profile.reset_time} {
  if (setup.bus == Bus::Pcf8574) backpack_.emplace(setup);
}

void Controller::reset(Time released) {
  core_.reset();
  half_.reset();
  operation_ = {{}, released, profile_.reset_time};
  if (auto* i2c = std::get_if<I2cReceiver>(&receiver_)) i2c->restart(wires());
  if (auto* serial = std::get_if<SpiReceiver>(&receiver_)) serial->restart(wires());
}

Time Controller::duration_of(Busy busy) const {
  const Durations& printed = profile_.durations;
  const Time by_kind[] = {printed.instruction, printed.clear, printed.data};
  return scaled(by_kind[static_cast<int>(busy)], printed.at.hertz / frequency().hertz);
}

void Controller::start(std::string_view name, Busy busy, Time at) {
  operation_ = {name, at, duration_of(busy)};
  address_before_data_.reset();
  if (busy == Busy::Data) address_before_data_ = core_.reg.ac;
}

Time Controller::ready_for(Register /*target*/, std::uint8_t /*byte*/) const {
  if (operation_.name.empty()) {
    const bool by_pin = operation_.began > 0_ps && operation_.began != forever;
    return by_pin ? busy_until() : never;
  }
  const Time slowest = scaled(operation_.duration, frequency_.hertz / slowest_.hertz);
  return operation_.began + std::chrono::ceil<std::chrono::nanoseconds>(slowest);
}

Measurement Controller::wait_before(Time at) const {
  return {std::max(at - operation_.began, 0_ps), operation_.duration};
}

bool Controller::admit(const Word& word, Time arrived, bool is_read) {
  const Measurement wait = wait_before(arrived);
  if (operation_.name.empty()) {
    return checker().waited(rules::power_on, arrived, wait, [&](Finding& finding) {
      const auto when = fmt::format("{} after {}", to_string(wait.measured),
                                    operation_.began > 0_ps ? "RESET rose" : "power-on");
      finding.message = fmt::format(
          "{} came {}; the reset takes {}, so it was lost", describe(word, is_read),
          operation_.began == forever ? "while RESET was low" : when, to_string(wait.limit));
      if (operation_.began > 0_ps) finding.fix = "raise RESET, then wait " + to_string(wait.limit);
    });
  }
  if (!operation_.seen_finished) {
    const Time gap = std::max(wait.measured, 1_ps);
    least_speed_ = std::max(least_speed_, in_seconds(wait.limit) / in_seconds(gap));
  }
  return checker().waited(rules::busy, arrived, wait, [&](Finding& finding) {
    const bool can_poll = std::holds_alternative<StrobeReceiver>(receiver_);
    if (is_read) finding.title = "read while busy";
    finding.message =
        fmt::format("{} came {} after {}, which takes {}; it was lost", describe(word, is_read),
                    to_string(wait.measured), operation_.name, to_string_rounded_up(wait.limit));
    finding.fix =
        fmt::format("{}wait {}, which also covers the slowest oscillator",
                    can_poll ? "poll the busy flag, or " : "",
                    to_string_rounded_up(Controller::ready_for({}, 0) - operation_.began));
  });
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
  const bool stray = word.began == word.at && core_.reg.eight_bits &&
                     std::holds_alternative<StrobeReceiver>(receiver_);
  Checker unheard(setup().family().name);
  Checker& listener = stray ? unheard : checker();
  const bool admitted = stray ? checker().judge(wait_before(arrived)) != Judgement::Broken
                              : admit(word, arrived, false);
  checker().log(word.at, [&] {
    constexpr std::string_view rams[] = {"DDRAM", "CGRAM", "ICON RAM"};
    if (!admitted) return describe(word, false) + " lost";
    if (word.target == Register::Command) return describe(word, false);
    return fmt::format("{} to {} {:02X}h", describe(word, false),
                       rams[static_cast<int>(core_.reg.selected)], core_.reg.ac);
  });
  if (!admitted) return;
  if (!stray) accepted(word);

  const Core::Transfer transfer{static_cast<std::uint8_t>(word.value), word.at, listener};
  if (word.target == Register::Data) {
    if (core_.reg.selected == Ram::Ddram && !stray) {
      text_at_ = word.at;
      if (!core_.reg.two_lines && core_.reg.ac == 0x40) unscanned_text_at_ = word.at;
    }
    start("a data write", Busy::Data, word.at);
    return core_.write(transfer);
  }
  const auto* instruction = Core::decode(transfer.byte);
  if (instruction == nullptr) {
    return listener.report(rules::undefined_instruction, word.at, "00h was written with RS low");
  }
  const bool was_eight_bits = core_.reg.eight_bits;
  start(name_of(transfer.byte), instruction->busy, word.at);
  core_.reg.ir = transfer.byte;
  execute(transfer);
  ever_on_ = ever_on_ || core_.reg.display;
  if (!core_.reg.eight_bits && !std::holds_alternative<StrobeReceiver>(receiver_)) {
    checker().report(rules::serial_width, word.at, "Function Set {:02X}h has DL = 0", word.value);
    core_.reg.eight_bits = true;
  }
  entering_four_bits_ = was_eight_bits && !core_.reg.eight_bits;
}

std::uint8_t Controller::byte_to_read(Time at, Register source) const {
  if (source == Register::Data) return core_.reg.dr;
  const Time address_lag = scaled(frequency().period(), profile_.address_lag_clocks);
  const bool lags = address_before_data_ && address_lag > 0_ps && at < busy_until() + address_lag;
  return (at < busy_until() ? 0x80 : 0) | (lags ? *address_before_data_ : core_.reg.ac);
}

void Controller::read_byte(const Word& word, Time arrived) {
  checker().log(word.at, [&] { return describe(word, true); });
  if (word.target == Register::Command) {
    operation_.seen_finished = operation_.seen_finished || !bit(word.value, 7);
    polled_ = true;
  } else if (admit(word, arrived, true)) {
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
  if (backpack_) backpack_->conclude(checker);

  if (text_at_ != never && !ever_on_) {
    checker.report(rules::display_off, text_at_, "text was written, but D is still 0");
  }
  const bool needs_two_lines = screen().glass.rows > 1 || screen().split;
  if (unscanned_text_at_ != never && needs_two_lines && !core_.reg.two_lines) {
    checker.report(rules::one_line, unscanned_text_at_, "text was written at 40h with N = 0");
  }
  if (const auto code = screen().undefined_glyph(core_)) {
    checker.report(rules::undefined_glyph, text_at_, "code {:02X}h shows unwritten CGRAM", *code);
  }

  if (least_speed_ == 0 && !polled_) return;
  // Busy times are whole picoseconds, and that rounding must not push the figure up a step.
  const Frequency needed{std::ceil(frequency_.hertz * least_speed_ * (1 - 1e-7) / 100) * 100};
  const Frequency slow = setup().family().oscillator(setup()).slow;
  auto sentence =
      fmt::format("the driver's waits hold down to an oscillator of {}; ", to_string(needed));
  if (frequency_.hertz * least_speed_ * (1 - 1e-7) <= slow.hertz) {
    sentence += fmt::format("that covers the slowest part, {}", to_string(slow));
  } else {
    sentence += fmt::format("a part may be as slow as {} (try --osc slow)", to_string(slow));
  }
  if (least_speed_ == 0) sentence = "the driver polls the busy flag, so it survives any oscillator";
  if (least_speed_ > 1) sentence.clear();  // which the busy error has said
  figures.push_back({"slowest_oscillator_hz", needed.hertz, sentence});
}

}  // namespace lcdsim::character
