// Reading the ST7789V's RAM and registers.

#include <algorithm>

#include "controller.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {

bool Controller::is_mid_reply() const { return spi() != nullptr && spi()->has_reply(); }

int Controller::dummy_clocks(std::uint8_t opcode) const {
  if (opcode == RAMRD || opcode == RDMEMC) return straps_.ram_read_dummy_clocks;
  const Command* known = find_command(opcode, straps_.is_v2);
  const bool in_table_two = known != nullptr && known->in_table_two();
  return opcode == RDDID || opcode == RDDST || opcode == GSCAN || in_table_two ? 1 : 0;
}

bool Controller::is_read(std::uint8_t opcode) const {
  if (opcode == RAMRD || opcode == RDMEMC || !registers_.reply(opcode, 0).empty()) return true;
  // SPIRD turns the commands of table 2 into reads, all but the one that switches it off again.
  const Command* known = find_command(opcode, straps_.is_v2);
  return std::holds_alternative<SpiReceiver>(receiver_) && registers_[SPIRD] && known != nullptr &&
         known->in_table_two() && opcode != SPI2EN;
}

void Controller::begin_reply(Time at) {
  const std::uint8_t opcode = command_->opcode;
  phase_ = Phase::Reply;
  check_read(*command_, registers_, at, checker());
  if (opcode == RAMRD || opcode == RDMEMC) {
    check_window(registers_, at, checker());
    readback_.begin_ram(opcode == RDMEMC, registers_, count_bits(straps_.lines.pixels));
  } else {
    auto bytes = registers_.reply(opcode, panel_.scan().line_at(at));
    for (std::size_t index = 0; index < command_->length(); ++index)
      bytes.push_back(registers_.byte(opcode, index));
    readback_.begin(std::move(bytes));
  }
  if (spi() != nullptr) spi()->start_reply(dummy_clocks(opcode));
}

std::optional<std::uint32_t> Controller::next_reply() const {
  return phase_ == Phase::Reply ? readback_.next(panel_.ram()) : std::nullopt;
}

StrobeReceiver::Reply Controller::reply(Time /*at*/, Register source) const {
  if (source == Register::Command)
    return {db0_17.spread(straps_.lines.commands), {}, false, forever, {}, db0_17.pins()};
  const bool from_ram = phase_ == Phase::Reply && readback_.from_ram();
  const std::uint32_t lines = from_ram ? straps_.lines.pixels : straps_.lines.commands;
  // The datasheet leaves the lines above a register's byte open. Vendors' drivers need zeros there.
  const std::uint32_t specified = deposit(static_cast<std::uint8_t>(~unspecified_bits()), lines);
  return {db0_17.spread(lines | straps_.lines.pixels),
          db0_17.spread(deposit(next_reply().value_or(0), lines)),
          from_ram,
          forever,
          {},
          db0_17.pins() - db0_17.spread(specified)};
}

std::uint8_t Controller::unspecified_bits() const {
  if (!next_reply() || readback_.at_dummy()) return 0xFF;
  if (readback_.from_ram()) return 0x03;  // a colour has six bits
  // The scan's phase is unknown, and a module's maker programs the IDs.
  constexpr std::uint8_t of_one_part[] = {GSCAN, RDDID, RDID1, RDID2, RDID3};
  return std::count(std::begin(of_one_part), std::end(of_one_part), command_->opcode) > 0 ? 0xFF
                                                                                          : 0;
}

std::optional<std::uint8_t> Controller::reply_byte(Time /*at*/) const {
  const auto next = next_reply();
  return next ? std::optional(static_cast<std::uint8_t>(*next)) : std::nullopt;
}

void Controller::read_done(const Word& word) {
  transferred();
  if (word.target == Register::Data) return reply_clocked(word.began, word.at);
  checker().tell({word, true, true});
  checker().report(rules::read_overrun.worded("read with D/C low",
                                              "raise D/C after the opcode, before RD falls"),
                   word.at, "the chip has no register to read with D/C low; the model gives 0");
}

void Controller::reply_clocked(Time began, Time at) {
  const auto value = next_reply();
  checker().tell({{began, at, Register::Data, value.value_or(0)}, true, !value});
  if (!value) {
    return checker().report(rules::read_overrun, at, "{} has no more to give",
                            command_ != nullptr ? command_->name : "a chip without a command");
  }
  if (transcript_ && !readback_.at_dummy()) transcript_->add(*value, at);
  checker().log_detail(at, [&] {
    return readback_.at_dummy() ? "  dummy read" : fmt::format("  read {:02X}h", *value);
  });
  readback_.advance();
}

}  // namespace lcdsim::st7789v
