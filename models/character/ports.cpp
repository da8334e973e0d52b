// How the parallel, SPI and I2C ports of a character controller make bytes.

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "controller.hpp"
#include "rules.hpp"

namespace lcdsim::character {
namespace {

constexpr int continuation_bit = 7;
constexpr int register_bit = 6;

std::string_view kind_of(const Word& pulse, bool is_read) {
  if (pulse.target == Register::Data) return is_read ? "a data read" : "a data write";
  return is_read ? "a status read" : "an instruction";
}

}  // namespace

void Controller::react() {
  std::visit([this](auto& receiver) { receiver.update(wires(), checker(), *this); }, receiver_);
}

void Controller::host_samples(PinSet lines) {
  std::visit([&](auto& receiver) { receiver.host_samples(now(), lines, checker()); }, receiver_);
}

void Controller::explain_silence(Finding& finding) const {
  const auto* i2c = std::get_if<I2cReceiver>(&receiver_);
  if (const auto instead = i2c != nullptr ? i2c->addressed_instead() : std::nullopt) {
    finding.message = *instead;
    finding.fix = bus_rules::not_addressed.fix;
  }
}

PinSet Controller::data_lines() const { return (core_.reg.eight_bits ? db0_7 : db4_7).pins(); }

void Controller::lose_nibble(const Word& pulse) {
  BusTransfer half({pulse.began, pulse.at, pulse.target, pulse.value >> 4 & 0xF}, false, true);
  half.is_nibble = true;
  checker().tell(half);
}

/// Whether a pulse comes while the Function Set that selects 4 bits is still executing. It is then
/// no half of anything.
bool Controller::drops_nibble(const Word& pulse) {
  const Measurement wait = wait_before(pulse.at);
  entering_four_bits_ = entering_four_bits_ && checker().judge(wait) == Judgement::Broken;
  if (!entering_four_bits_) return false;
  // Sitronix's flow has the low half of that Function Set here. A 2 starts the next one.
  const std::uint32_t nibble = pulse.value >> 4 & 0xF;
  const bool is_low_half = ++nibbles_dropped_ == 1 && nibble != 2;
  if (is_low_half) {
    checker().report(rules::four_bit_entry, pulse.at, "nibble {:X}h came {} after Function Set",
                     nibble, wait.text());
  }
  if (!is_low_half || !profile_.has_early_nibble) {
    checker().waited(rules::busy, pulse.at, wait, [&](Finding& finding) {
      describe_busy(fmt::format("nibble {:X}h, the first write on 4 bits,", nibble), finding);
    });
  }
  lost_a_nibble_ = nibbles_dropped_ % 2 == 1 && !is_low_half;
  in_step_at_ = pulse.at + 1_ps;
  lose_nibble(pulse);
  return true;
}

/// No datasheet says whether a pulse that comes while the chip is busy counts as a half. It does
/// here, but for one case that a widely copied start-up needs: the pulse follows the first pair on
/// 4 bits, and plainly belongs with the pulse before it.
bool Controller::loses_first_half(const Word& pulse) {
  const Word& first = half_->word;
  const Measurement wait = wait_before(first.at);
  if (pairs_ != 1 || half_->is_read || checker().judge(wait) != Judgement::Broken ||
      pulse.at < busy_until() || pulse.at - first.at < 4 * wait.measured)
    return false;
  checker().waited(rules::busy, first.at, wait, [&](Finding& finding) {
    describe_busy(fmt::format("nibble {:X}h", first.value >> 4 & 0xF), finding);
    // A longer wait would leave the chip out of step for good.
    finding.fix =
        "start up with the single nibbles 3, 3, 3, 2; the spare 0 of 20h pairs with the next byte, "
        "and only this loss brings the chip back in step";
  });
  lose_nibble(first);
  return true;
}

/// Joins the pulses of 4-bit mode.
std::optional<Controller::Pair> Controller::pair(const Word& pulse, bool is_read) {
  const std::uint32_t nibble = pulse.value >> 4 & 0xF;
  if (half_ && !is_read && loses_first_half(pulse)) half_.reset();
  if (!half_) {
    if (!is_read && drops_nibble(pulse)) return std::nullopt;
    entering_four_bits_ = false;
    half_ = Half{pulse, is_read, byte_to_read(pulse.began, pulse.target)};
    return std::nullopt;
  }
  const Half first = *std::exchange(half_, std::nullopt);
  ++pairs_;
  const bool resynchronising = !is_read && pulse.target == Register::Command && nibble == 3;
  if ((first.is_read != is_read || first.word.target != pulse.target) && !resynchronising) {
    checker().describe({checker().chip(), rules::mispaired}, pulse.at, [&](Finding& finding) {
      finding.message = fmt::format("half of {} was joined with half of {}, {} later",
                                    kind_of(first.word, first.is_read), kind_of(pulse, is_read),
                                    to_string(pulse.at - first.word.at));
      finding.since = std::min(finding.since, in_step_at_);
      if (lost_a_nibble_)
        finding.follows = fmt::format("{}.{}", checker().chip(), rules::busy.name);
    });
  } else if (first.word.target != last_target_) {
    in_step_at_ = first.word.at;
  }
  last_target_ = pulse.target;
  // A status read is legal while busy, so a transfer that joins half of one arrives only now.
  const bool after_poll = first.is_read && first.word.target == Register::Command;
  return Pair{{first.word.began, pulse.at, pulse.target, (first.word.value & 0xF0) | nibble},
              after_poll ? pulse.at : first.word.at};
}

void Controller::write(const Word& word) {
  if (core_.reg.eight_bits) {
    write_byte({word.began, word.at, word.target, word.value & 0xFF, word.stray}, word.at);
  } else if (const auto byte = pair(word, false)) {
    write_byte(byte->word, byte->arrived);
  }
}

StrobeReceiver::Reply Controller::reply(Time at, Register source) const {
  const bool continues = half_ && half_->is_read && half_->word.target == source;
  const std::uint8_t byte = continues ? half_->reply : byte_to_read(at, source);
  StrobeReceiver::Reply answer{data_lines(), db0_7.spread(half_ ? byte << 4 : byte) & data_lines()};
  if (profile_.busy_flag_is_live && source == Register::Command && !half_ && at < busy_until()) {
    answer.changes_at = busy_until();
    answer.later_ones = answer.ones - Pin::DB7;
  }
  // A capture need not show where the address counter began, nor how fast the oscillator is.
  const bool may_be_busy = at < std::max(busy_until(), ready_for(Register::Command, 0));
  const unsigned specified = may_be_busy                        ? 0
                             : source == Register::Command      ? 0x80
                             : !core_.reg.dr_is_fresh           ? 0
                             : core_.reg.selected == Ram::Ddram ? 0xFF
                                                                : 0x1F;
  answer.unspecified = answer.lines - db0_7.spread(half_ ? specified << 4 : specified);
  return answer;
}

void Controller::check_held_status(Time began, Time now, Checker& checker) const {
  // Longer than any host takes over one look, even through a backpack.
  constexpr Time spinning = 5_ms;
  if (profile_.busy_flag_is_live || began >= busy_until() || now < busy_until() + spinning) return;
  checker.report(rules::held_status, began,
                 "E rose while the chip was busy, and stayed high for {}",
                 to_string_rounded_up(now - began));
}

void Controller::read_done(const Word& word) {
  if (word.target == Register::Command) check_held_status(word.began, word.at, checker());
  if (core_.reg.eight_bits) {
    read_byte(word, word.at);
  } else if (const auto byte = pair(word, true)) {
    read_byte(byte->word, byte->arrived);
  }
}

bool Controller::addressed(Time at, bool to_read) {
  control_byte_.reset();
  if (to_read) {
    checker().report(rules::i2c_read, at, "the read from {:02X}h was not acknowledged",
                     profile_.i2c_address);
  }
  return !to_read;
}

void Controller::receive(Time began, Time at, std::uint8_t byte) {
  if (!control_byte_) {
    if ((byte & 0x3F) != 0) {
      checker().report(rules::control_byte, at, "{:02X}h was taken as a control byte", byte);
    }
    control_byte_ = byte;
    return;
  }
  const Register target = register_for(bit(*control_byte_, register_bit));
  if (bit(*control_byte_, continuation_bit)) control_byte_.reset();
  write_byte({began, at, target, byte}, at);
}

}  // namespace lcdsim::character
