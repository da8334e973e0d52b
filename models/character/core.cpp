#include "core.hpp"

#include "rules.hpp"

namespace lcdsim::character {
namespace {

constexpr std::uint8_t space = 0x20;
constexpr int second_line = 0x40;

constexpr Core::Instruction instructions[] = {
    {"0000'0001", "Clear Display", &Core::clear, Busy::Long},
    {"0000'001x", "Return Home", &Core::home, Busy::Long},
    {"0000'01is", "Entry Mode Set", &Core::entry_mode, Busy::Short},
    {"0000'1dcb", "Display Control", &Core::display_control, Busy::Short},
    {"0001'srxx", "Cursor or Display Shift", &Core::shift, Busy::Short},
    {"001d'nfxx", "Function Set", &Core::function_set, Busy::Short},
    {"01aa'aaaa", "Set CGRAM Address", &Core::set_cgram_address, Busy::Short},
    {"1aaa'aaaa", "Set DDRAM Address", &Core::set_ddram_address, Busy::Short},
};

int wrapped(int value, int size) { return (value + size) % size; }

}  // namespace

const Core::Instruction* Core::decode(std::uint8_t byte) {
  return lcdsim::decode(instructions, byte);
}

Core::Core(std::uint32_t seed) {
  fill_with_noise(cgram.data(), cgram.size(), seed, 8);
  fill_with_noise(icons.data(), icons.size(), ~seed, 5);
  reset();
}

void Core::reset() {
  reg = {};
  ddram.fill({space, never});
}

bool Core::exists(std::uint8_t address) const {
  return (reg.two_lines ? address % second_line : address) < line_length();
}

std::size_t Core::index_of(std::uint8_t address) const {
  if (!reg.two_lines) return address % line_length();
  const int line = address / second_line, position = address % second_line;
  return (line * line_length() + position) % ddram_size;
}

std::uint8_t Core::address_of(int index) const {
  return static_cast<std::uint8_t>(index / line_length() * second_line + index % line_length());
}

std::uint8_t Core::address_at(int line, int position) const {
  return address_of(line * line_length() + (position + reg.shift) % line_length());
}

Cell& Core::addressed() {
  if (reg.selected == Ram::Ddram) return ddram[index_of(reg.ac)];
  return reg.selected == Ram::Cgram ? cgram[reg.ac] : icons[reg.ac];
}

void Core::step(bool up) {
  const int by = up ? 1 : -1;
  if (reg.selected == Ram::Ddram) {
    const int size = reg.two_lines ? ddram_size : line_length();
    reg.ac = address_of(wrapped(static_cast<int>(index_of(reg.ac)) + by, size));
  } else {
    const auto size = reg.selected == Ram::Cgram ? cgram.size() : icons.size();
    reg.ac = static_cast<std::uint8_t>(wrapped(reg.ac + by, static_cast<int>(size)));
  }
}

void Core::shift_display(bool left) {
  reg.shift = wrapped(reg.shift + (left ? 1 : -1), ddram_size);
}

void Core::prefetch() {
  reg.dr = static_cast<std::uint8_t>(addressed().value);
  reg.dr_is_fresh = true;
}

void Core::select(Ram ram, std::uint8_t address) {
  reg.selected = ram;
  reg.ac = address;
  glyph_rows_written = 0;
  prefetch();
}

void Core::write(const Transfer& data) {
  if (reg.selected == Ram::Cgram && glyph_rows_written >= 0) {
    // Dot rows are below 20h. Text after whole glyphs is a slip; CGRAM used as spare RAM is not.
    if (data.byte >= space && data.byte < 0x7F && glyph_rows_written >= 7) {
      data.checker.report(rules::text_in_cgram, data.at, "'{}' was stored at CGRAM address {:02X}h",
                          static_cast<char>(data.byte), reg.ac);
    } else {
      glyph_rows_written = data.byte < space ? std::min(glyph_rows_written + 1, 8) : -1;
    }
  }
  reg.dr = data.byte;
  reg.dr_is_fresh = false;
  addressed() = {reg.selected == Ram::Icon ? data.byte & 0x1FU : data.byte, data.at};
  if (reg.shifts && reg.selected == Ram::Ddram) shift_display(reg.increment);
  step(reg.increment);
}

void Core::read(const Transfer& data) {
  if (!reg.dr_is_fresh) {
    data.checker.report(rules::stale_read, data.at,
                        "the read at address {:02X}h gave the old byte {:02X}h", reg.ac, reg.dr);
  }
  step(reg.increment);
  prefetch();
}

void Core::clear(const Transfer& instruction) {
  ddram.fill({space, instruction.at});
  reg.increment = true;
  home(instruction);
}

void Core::home(const Transfer& /*instruction*/) {
  reg.selected = Ram::Ddram;
  reg.ac = 0;
  reg.shift = 0;
  reg.dr_is_fresh = false;
}

void Core::entry_mode(const Transfer& instruction) {
  reg.increment = bit(instruction.byte, 1);
  reg.shifts = bit(instruction.byte, 0);
}

void Core::display_control(const Transfer& instruction) {
  reg.display = bit(instruction.byte, 2);
  reg.cursor = bit(instruction.byte, 1);
  reg.blink = bit(instruction.byte, 0);
}

void Core::shift(const Transfer& instruction) {
  const bool right = bit(instruction.byte, 2);
  if (bit(instruction.byte, 3)) return shift_display(!right);
  step(right);
  reg.dr_is_fresh = false;
  if (reg.selected == Ram::Ddram) prefetch();
}

void Core::function_set(const Transfer& instruction) {
  reg.eight_bits = bit(instruction.byte, 4);
  reg.two_lines = bit(instruction.byte, 3);
  reg.tall = bit(instruction.byte, 2);
}

void Core::set_cgram_address(const Transfer& instruction) {
  select(Ram::Cgram, instruction.byte & 0x3F);
}

void Core::set_ddram_address(const Transfer& instruction) {
  const std::uint8_t asked = instruction.byte & 0x7F;
  const std::uint8_t used = address_of(static_cast<int>(index_of(asked)));
  if (!exists(asked)) {
    instruction.checker.report(rules::ddram_address, instruction.at,
                               "{}-line mode has no address {:02X}h; the model uses {:02X}h",
                               reg.two_lines ? 2 : 1, asked, used);
  }
  select(Ram::Ddram, used);
}

}  // namespace lcdsim::character
