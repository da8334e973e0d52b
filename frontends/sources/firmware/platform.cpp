#include "platform.hpp"

#include "program_file.hpp"

namespace lcdsim::firmware {
namespace {

/// The first is the default.
constexpr const Platform* platforms[] = {&avr_platform, &stm32_platform};

const Platform& platform_asked_for(const Request& request) {
  Names boards;
  for (const Platform* each : platforms) {
    if (starts_with(lower_case(request.mcu), lower_case(each->name))) return *each;
    for (const DevBoard& board : each->boards) {
      if (same_name(boards.emplace_back(board.name), request.board)) return *each;
    }
  }
  if (!request.board.empty()) throw unknown_name("board", request.board, boards);
  return *platforms[0];
}

const Platform& platform_of(const Program& program, std::string_view expected) {
  Names known;
  for (const Platform* each : platforms) {
    known.emplace_back(each->name);
    if (program.machine != each->elf_machine) continue;
    if (expected.empty() || expected == each->name) return *each;
    throw InputError("{}: is for an {}, not an {}", program.name, each->name, expected);
  }
  throw InputError(
      "{}: is an ELF file for another processor (machine {}), not for an {}; run such a driver on "
      "the host with the C API",
      program.name, program.machine, listed(known, "or"));
}

/// A0, D13 and 13 on an Arduino, and PB5 on any chip.
board::Naming naming_on(const DevBoard* dev_board) {
  board::Naming naming;
  naming.complaint = "{} is not a pin of the MCU, such as PB4";
  if (dev_board == nullptr) naming.complaint += "; Arduino numbers need --board";
  if (dev_board == nullptr || dev_board->pins.empty()) return naming.add_ports();
  int number = 0;
  for (const Line line : board::lines_in(dev_board->pins)) {
    if (number >= dev_board->first_analog)
      naming.add("A", line, 1, number - dev_board->first_analog);
    // A bare 0 or 1 may be a tie, so those two are shown as D0 and D1.
    naming.add(number < 2 ? "D" : "", line, 1, number).add(number < 2 ? "" : "D", line, 1, number);
    ++number;
  }
  naming.bare_digit = board::BareDigit::LineIfNeeded;
  naming.complaint = fmt::format(
      "the {} has no pin {{}}; it has D0 to D{}, A0 to A{}, and names such as PB4", dev_board->name,
      dev_board->first_analog - 1, number - dev_board->first_analog - 1);
  return naming.add_ports();
}

}  // namespace

Corners corners_of(const Request& request) { return platform_asked_for(request).corners; }

Firmware::Firmware(Request given, std::string_view expected)
    : request(std::move(given)),
      program(load_program(request.path)),
      platform(program.machine != 0 ? platform_of(program, expected) : platform_asked_for(request)),
      dev_board(request.board.empty() ? nullptr
                                      : &find_named(platform.boards, request.board, "board")),
      target(platform.target(request, dev_board, program)),
      pinout{naming_on(dev_board), platform.serial_lines(target)} {}

}  // namespace lcdsim::firmware
