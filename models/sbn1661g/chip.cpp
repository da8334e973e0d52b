#include "chip.hpp"

#include "rules.hpp"

namespace lcdsim::sbn1661g {

struct Chip::Command {
  Opcode opcode;
  std::string_view name;
  void (Chip::*execute)(const Transfer&);
};

const Chip::Command* Chip::decode(std::uint8_t byte) {
  static constexpr Command commands[] = {
      {"0ccc'cccc", "Set Column", &Chip::set_column},
      {"1010'000d", "Select ADC", &Chip::set_adc},
      {"1010'010d", "Static Drive", &Chip::set_static_drive},
      {"1010'100d", "Select Duty", &Chip::set_duty},
      {"1010'111d", "Display On/Off", &Chip::set_display},
      {"1011'10pp", "Set Page", &Chip::set_page},
      {"110l'llll", "Set Start Line", &Chip::set_start_line},
      {"1110'0000", "Read-Modify-Write", &Chip::begin_modify},
      {"1110'1110", "End", &Chip::end_modify},
      {"1110'0010", "Software Reset", &Chip::software_reset},
  };
  return lcdsim::decode(commands, byte);
}

std::string_view Chip::name_of(std::uint8_t command) {
  const Command* known = decode(command);
  return known != nullptr ? known->name : "undefined";
}

Chip::Chip(int chip_number, const Dialect& chip_dialect, std::uint32_t seed)
    : number(chip_number), dialect(chip_dialect) {
  fill_with_noise(ram.data(), ram.size(), seed + chip_number, 8);
  reset();
}

void Chip::reset() {
  reg = {};
  reg.page = dialect.reset_page;
  page_known_ = wrapped_ = latch_fresh_ = false;
  column_known_ = true;
}

void Chip::command(const Word& word, Checker& checker) {
  const auto byte = static_cast<std::uint8_t>(word.value);
  if (const Command* known = decode(byte)) return (this->*known->execute)({byte, word.at, checker});
  checker.report(rules::undefined_command, word.at, "chip {} ignored {:02X}h", number, byte);
}

void Chip::set_column(const Transfer& transfer) {
  if (reg.modify_from) {
    return transfer.checker.report(rules::modify_column, transfer.at,
                                   "chip {} ignored column {:02X}h", number, transfer.byte);
  }
  if (transfer.byte >= ram_columns) {
    transfer.checker.report(rules::undefined_command, transfer.at, "chip {} has no column {:02X}h",
                            number, transfer.byte);
  }
  leave_address(transfer.checker);
  reg.column = transfer.byte;
  column_known_ = true;
  wrapped_ = false;
}

void Chip::set_page(const Transfer& transfer) {
  leave_address(transfer.checker);
  reg.page = transfer.byte & 3;
  page_known_ = true;
}

void Chip::set_static_drive(const Transfer& transfer) { reg.static_drive = bit(transfer.byte, 0); }

void Chip::set_display(const Transfer& transfer) {
  reg.on = bit(transfer.byte, 0);
  ever_on = ever_on || reg.on;
}

void Chip::end_modify(const Transfer& transfer) {
  if (!reg.modify_from) return;
  forget_latch(transfer.checker);
  reg.column = *std::exchange(reg.modify_from, std::nullopt);
  wrapped_ = false;
}

void Chip::software_reset(const Transfer& transfer) {
  forget_latch(transfer.checker);
  reg.start_line = 0;
  reg.page = dialect.reset_page;
  page_known_ = false;
  column_known_ = column_known_ && reg.column == 0;
  if (dialect.soft_reset_clears_column) reg.column = 0;
}

Cell* Chip::access(Time at, Checker& checker) {
  if (!page_known_ || !column_known_) {
    checker.report(rules::chip_dependent, at, "chip {} was accessed at the {} that reset left",
                   number, page_known_ ? "column" : "page");
  }
  return reg.column < ram_columns ? &ram[reg.page * ram_columns + reg.column] : nullptr;
}

void Chip::step() {
  if (reg.column < ram_columns) ++reg.column;
  if (reg.column < ram_columns || !dialect.column_wraps) return;
  reg.column = 0;
  wrapped_ = true;
}

void Chip::write(const Word& word, Checker& checker) {
  forget_latch(checker);
  if (!std::exchange(writing_, true)) writes_ = {reg.page, reg.column};
  ++writes_.length;
  Cell* cell = access(word.at, checker);
  if (cell == nullptr || wrapped_) {
    checker.report(rules::column, word.at, "chip {}: a write after column 4Fh {}", number,
                   cell == nullptr ? "was dropped" : "wrapped round");
  }
  if (cell != nullptr) *cell = {word.value, word.at};
  if (dialect.writes_load_latch) reg.latch = static_cast<std::uint8_t>(word.value);
  written_at = word.at;
  step();
}

void Chip::read(const Word& word, Checker& checker) {
  lone_read_ = latch_fresh_ ? std::nullopt : std::optional(word);
  if (!latch_fresh_) {
    reads_ = {reg.page, reg.column};
    reads_began_ = word.at;
  }
  reads_.length += reg.modify_from ? 0 : 1;
  writing_ = false;
  // What a read gives was fetched by the one before, so only that one can have been too far.
  if (latch_fresh_ && latch_past_end_) {
    checker.report(rules::column, word.at, "chip {}: a read after column 4Fh is undefined", number);
  }
  const Cell* cell = access(word.at, checker);
  latch_past_end_ = cell == nullptr || wrapped_;
  reg.latch = cell != nullptr ? static_cast<std::uint8_t>(cell->value) : 0xFF;
  latch_fresh_ = true;
  if (!reg.modify_from) step();
}

void Chip::check_dummy_read(Checker& checker) const {
  check_lone_read(checker);
  // With its dummy, a run is one read longer than the data.
  const int end = reads_.column + reads_.length;
  const bool to_the_edge = reads_.column == 0 && (end == segments || end == ram_columns);
  if (reads_.length < 2 || !(to_the_edge || reads_.is_like(writes_))) return;
  checker.report(rules::dummy_read.as(Severity::Note), reads_began_,
                 "chip {} was read {} times from column {:02X}h; the first read gave an old byte, "
                 "so column {:02X}h was never read",
                 number, reads_.length, reads_.column, end - 1);
}

int Chip::unwritten_bytes() const {
  int count = 0;
  for (int page = 0; page < ram_pages; ++page) {
    for (int segment = 0; segment < segments; ++segment) {
      count += ram[page * ram_columns + column_of(segment)].written == never ? 1 : 0;
    }
  }
  return count;
}

void Chip::leave_address(Checker& checker) {
  if (latch_fresh_ || writing_) check_dummy_read(checker);
  lone_read_.reset();
  // A run of reads is kept until the writes after it have ended.
  if (writing_) reads_ = {};
  latch_fresh_ = writing_ = false;
}

void Chip::check_lone_read(Checker& checker) const {
  if (!lone_read_) return;
  checker.report(rules::dummy_read, lone_read_->at,
                 "chip {} was read once, and gave the old byte {:02X}h from its latch", number,
                 lone_read_->value);
}

void Chip::forget_latch(Checker& checker) {
  check_lone_read(checker);
  lone_read_.reset();
  latch_fresh_ = false;
}

std::uint8_t Chip::status() const {
  return (reg.reversed != dialect.status_inverts_adc ? 0x40 : 0) | (reg.on ? 0 : 0x20);
}

bool Chip::lit(int segment, int row) const {
  if (!reg.on) return false;
  if (reg.static_drive) return dialect.static_drive_lights_all;
  return bit(ram[row / 8 * ram_columns + column_of(segment)].value, row % 8);
}

}  // namespace lcdsim::sbn1661g
