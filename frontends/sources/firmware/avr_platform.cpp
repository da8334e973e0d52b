#include <filesystem>

#include <elf.h>
#include <lcdsim/models/mcu/avr/chip.hpp>
#include <lcdsim/models/mcu/avr/machine.hpp>

#include "platform.hpp"

namespace lcdsim::firmware {
namespace {

constexpr std::string_view uno_pins = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5";
constexpr std::string_view nano_pins =
    "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5 M6 M7";
constexpr std::string_view leonardo_pins =
    "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0";
constexpr std::string_view mega_pins =
    "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
    "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 "
    "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7";
constexpr DevBoard arduinos[] = {{"uno", "atmega328p", 16_MHz, 5.0_V, uno_pins, 14},
                                 {"nano", "atmega328p", 16_MHz, 5.0_V, nano_pins, 14},
                                 {"leonardo", "atmega32u4", 16_MHz, 5.0_V, leonardo_pins, 18},
                                 {"mega", "atmega2560", 16_MHz, 5.0_V, mega_pins, 54}};

std::string mcu_for(const Request& request, const DevBoard* board, const Program& program) {
  std::string mcu = lower_case(request.mcu);
  if (mcu.empty() && board != nullptr) mcu = board->mcu;
  if (mcu.empty()) mcu = program.mcu;
  if (mcu.empty())
    throw InputError("{}: does not say which MCU it is for; give --mcu or --board", program.name);
  // The P and A parts differ from the plain ones only in power and process.
  const auto base = [](const std::string& name) {
    return name.substr(0, name.find_last_not_of("pa") + 1);
  };
  if (!program.mcu.empty() && base(program.mcu) != base(mcu)) {
    throw InputError("{}: was built for the {}, not the {}", program.name, quote(program.mcu),
                     quote(mcu));
  }
  return mcu == program.mcu && mcu.back() == 'a' ? mcu.substr(0, mcu.size() - 1) : mcu;
}

Frequency clock_for(const Request& request, const DevBoard* board) {
  if (!request.clock && board == nullptr)
    throw InputError("firmware does not say its clock; give --clock, as in 16MHz, or --board");
  const Frequency clock = request.clock ? *request.clock : board->clock;
  if (clock.hertz < 1e3 || clock.hertz > 1e8)
    throw InputError("a clock of {} is outside 1 kHz to 100 MHz", to_string(clock));
  return clock;
}

board::SerialLines avr_serial_lines(const Target& target) {
  const mcu::avr::Chip chip = mcu::avr::chip_named(target.mcu);
  board::SerialLines pins;
  if (const auto& usi = chip.usi)
    pins = {usi->clock, usi->data_out, usi->data_in, usi->data_in, usi->clock};
  if (const auto& spi = chip.spi)
    std::tie(pins.sck, pins.mosi, pins.miso) = std::tie(spi->sck, spi->mosi, spi->miso);
  if (const auto& twi = chip.twi) std::tie(pins.sda, pins.scl) = std::tie(twi->sda, twi->scl);
  return pins;
}

Target avr_target(const Request& request, const DevBoard* board, const Program& program) {
  const std::string mcu = mcu_for(request, board, program);
  mcu::avr::chip_named(mcu);
  return {mcu, clock_for(request, board), request.speed, board != nullptr};
}

/// Where build systems keep code that is not the user's.
constexpr std::string_view library_folders[] = {"/libraries/", "/cores/",       "/hardware/",
                                                "/libdeps/",   "/.platformio/", "/usr/"};

/// The user's code is that in the folder of setup(), loop() or main(),
/// or below it.
void mark_avr_libraries(Origin& origin) {
  namespace fs = std::filesystem;
  const auto full_path = [](const SourceLine& place) {
    std::error_code ignored;
    return fs::absolute(place.file, ignored).lexically_normal();
  };
  const auto anchor = std::find_if(origin.begin(), origin.end(), [](const SourceLine& place) {
    return !place.file.empty() &&
           (place.function == "setup" || place.function == "loop" || place.function == "main");
  });
  // The examples that come with a library lie in its folder.
  const std::string home =
      anchor != origin.end() ? full_path(*anchor).parent_path().string() + "/" : "";
  const bool has_home = anchor != origin.end() && home.find("/cores/") == std::string::npos;
  for (SourceLine& place : origin) {
    const std::string path = full_path(place).string();
    const bool at_home = has_home && starts_with(path, home);
    const std::string rest = at_home ? path.substr(home.size() - 1) : path;
    place.in_library =
        place.file.empty() || (has_home && !at_home) ||
        std::any_of(std::begin(library_folders), std::end(library_folders),
                    [&](auto folder) { return rest.find(folder) != std::string::npos; });
  }
}

}  // namespace

const Platform avr_platform{"AVR",
                            EM_AVR,
                            "-gdwarf-2",
                            arduinos,
                            {false, mcu::avr::start_up},
                            mcu::avr::start_up,
                            {},
                            avr_target,
                            avr_serial_lines,
                            mcu::avr::make_machine,
                            mark_avr_libraries};

}  // namespace lcdsim::firmware
