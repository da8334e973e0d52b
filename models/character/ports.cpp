// How the parallel, SPI and I2C ports of a character controller make bytes.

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
  if (backpack_) {
    return backpack_->update(wires(), checker(), std::get<StrobeReceiver>(receiver_), *this);
  }
  std::visit([this](auto& receiver) { receiver.update(wires(), checker(), *this); }, receiver_);
}

void Controller::host_samples(PinSet lines) {
  auto* strobe = std::get_if<StrobeReceiver>(&receiver_);
  if (strobe != nullptr && !backpack_) strobe->host_samples(now(), lines, checker());
}

std::uint8_t Controller::i2c_address() const {
  return backpack_ ? backpack_->receiver().address() : profile_.i2c_address;
}

PinSet Controller::data_lines() const { return (core_.reg.eight_bits ? db0_7 : db4_7).pins(); }

/// Joins the pulses of 4-bit mode. The byte's `began` is when its first half arrived.
std::optional<Word> Controller::pair(const Word& pulse, bool is_read) {
  const std::uint32_t nibble = pulse.value >> 4 & 0xF;
  if (!half_) {
    const bool busy = checker().judge(wait_before(pulse.at)) == Judgement::Broken;
    if (std::exchange(entering_four_bits_, false) && busy && !is_read) {
      checker().report(rules::four_bit_entry, pulse.at, "nibble {:X}h came {} after Function Set",
                       nibble, to_string(pulse.at - operation_.began));
      return std::nullopt;
    }
    half_ = Half{pulse, is_read, byte_to_read(pulse.began, pulse.target)};
    return std::nullopt;
  }
  const Half first = *std::exchange(half_, std::nullopt);
  const bool resynchronising = !is_read && pulse.target == Register::Command && nibble == 3;
  if ((first.is_read != is_read || first.word.target != pulse.target) && !resynchronising) {
    checker().report(rules::mispaired, pulse.at, "half of {} was joined with half of {}, {} later",
                     kind_of(first.word, first.is_read), kind_of(pulse, is_read),
                     to_string(pulse.at - first.word.at));
  }
  // A status read is legal while busy, so a transfer that joins half of one arrives only now.
  const bool after_poll = first.is_read && first.word.target == Register::Command;
  return Word{after_poll ? pulse.at : first.word.at, pulse.at, pulse.target,
              (first.word.value & 0xF0) | nibble};
}

void Controller::write(const Word& word) {
  if (core_.reg.eight_bits) {
    write_byte({word.began, word.at, word.target, word.value & 0xFF}, word.at);
  } else if (const auto byte = pair(word, false)) {
    write_byte(*byte, byte->began);
  }
}

StrobeReceiver::Reply Controller::reply(Time at, Register source) const {
  const bool continues = half_ && half_->is_read && half_->word.target == source;
  const std::uint8_t byte = continues ? half_->reply : byte_to_read(at, source);
  return {data_lines(), db0_7.spread(half_ ? byte << 4 : byte) & data_lines()};
}

void Controller::read_done(const Word& word) {
  if (core_.reg.eight_bits) {
    read_byte(word, word.at);
  } else if (const auto byte = pair(word, true)) {
    read_byte(*byte, byte->began);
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
