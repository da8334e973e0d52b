// What can be looked at in a character controller.

#include "controller.hpp"

namespace lcdsim::character {

Time Controller::frame_time() const {
  const Multiplex frame = multiplex();
  return frame.lines * frame.clocks_in_a_line * frequency().period();
}

/// HD44780U, figure 22; RW1063, pages 43 to 45.
Multiplex Controller::multiplex() const {
  const bool has_both_lines = core_.reg.two_lines || core_.reg.double_height;
  const int lines = has_both_lines            ? 2 * cell_height
                    : screen().is_tall(core_) ? tall_cell_height
                                              : cell_height;
  return {lines, has_both_lines ? 200 : 400, profile_.alternates_in_each_line};
}

Time Controller::scan_period() const {
  const Multiplex frame = multiplex();
  return frame_time() / (frame.lines * frame.clocks_in_a_line);
}

ScanState Controller::scan_at(Time at) const {
  if (!powered()) return {};
  ScanState state = scan_clock_.state_at(at, multiplex());
  state.com = state.line < 2 * cell_height ? 1U << screen().common_of(state.line) : 0;
  return state;
}

Segments Controller::latched_segments(int line) const {
  return screen().segments(core_, line, is_blinking_on());
}

Time Controller::blink_phase() const { return scaled(frequency().period(), profile_.blink_clocks); }

bool Controller::is_blinking_on() const {
  return (now() + setup().powered_for) / blink_phase() % 2 == 1;
}

Picture Controller::picture(Moment /*moment*/) const {
  Picture result;
  light(result);
  result.dots = screen().dots(core_, is_blinking_on());
  result.drive = drive_;
  result.unscanned = screen().unscanned_rows(core_);
  // Until Function Set, the duty is 1/8, which overdrives glass that is made for 1/16.
  if (powered() && !initialised_ && !core_.reg.display)
    result.dark_rows = screen().rows_of_first_line();
  return result;
}

std::vector<std::uint32_t> Controller::encode(std::string_view text) const {
  return screen().encode(text);
}

std::vector<Field> Controller::fields() const {
  const Core::Registers& reg = core_.reg;
  std::vector<Field> list = {
      {"BF", now() < busy_until(), 1, true},
      {"AC", address_counter(now()), 7},
      {"IR", reg.ir, 8},
      {"DR", reg.dr, 8},
      {"I/D", reg.increment},
      {"S", reg.shifts},
      {"D", reg.display},
      {"C", reg.cursor},
      {"B", reg.blink},
      {"DL", reg.eight_bits},
      {"N", reg.two_lines},
      {"shift", static_cast<std::uint32_t>(reg.shift % core_.line_length()), 7},
  };
  if (screen().has_tall_font) list.push_back({"F", reg.tall});
  if (std::holds_alternative<StrobeReceiver>(receiver_))
    list.push_back({"half", half_.has_value()});

  return list;
}

Time Controller::next_field_change() const {
  return std::min(Device::next_field_change(), address_due() > now() ? address_due() : forever);
}

std::vector<Memory> Controller::memories() const {
  const auto counter_in = [&](Ram ram) {
    return core_.reg.selected == ram ? std::optional<std::size_t>(address_counter(now()))
                                     : std::nullopt;
  };
  Memory ddram{"DDRAM", 8, 16, {}, counter_in(Ram::Ddram), Contents::Characters};
  const std::uint8_t end = core_.reg.two_lines ? 0x68 : 0x50;
  for (std::uint8_t address = 0; address < end; ++address) {
    ddram.cells.push_back(core_.exists(address) ? std::optional(core_.ddram_at(address))
                                                : std::nullopt);
  }
  std::vector<Memory> list = {
      ddram, {"CGRAM", 8, 8, {core_.cgram.begin(), core_.cgram.end()}, counter_in(Ram::Cgram)}};
  if (profile_.has_icon_ram) {
    list.push_back(
        {"ICON", 5, 16, {core_.icons.begin(), core_.icons.end()}, counter_in(Ram::Icon)});
  }
  return list;
}

bool Controller::poke(Location cell, std::uint32_t value) {
  (cell.memory == 0   ? core_.ddram_at(static_cast<std::uint8_t>(cell.address))
   : cell.memory == 1 ? core_.cgram[cell.address]
                      : core_.icons[cell.address]) = Cell{value, now()};
  return true;
}

std::optional<Location> Controller::locate(int x, int y) const {
  const auto address = screen().address_behind(core_, x, y);
  return address ? std::optional(Location{0, *address}) : std::nullopt;
}

}  // namespace lcdsim::character
