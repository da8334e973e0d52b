#include "platform.hpp"

#include <elf.h>

#include "chip.hpp"
#include "machine.hpp"

namespace lcdsim::firmware::stm32 {
namespace {

constexpr Board boards[] = {{"bluepill", "stm32f103c8", 8_MHz, 3.3_V},
                            {"blackpill", "stm32f411ce", 25_MHz, 3.3_V}};
/// SPI1 and I2C1, where every chip has them.
constexpr SerialPins serial_pins{{'A', 5}, {'A', 7}, {'A', 6}, {'B', 7}, {'B', 6}};

Target target_for(const Request& request, const Board* board, const Program& program) {
  if (request.mcu.empty() && board == nullptr)
    throw InputError("{}: does not say which STM32 it is for; give --mcu or --board", program.name);
  const std::string mcu = lower_case(request.mcu.empty() ? board->mcu : request.mcu);
  chip_named(mcu);
  const Frequency crystal = request.clock.value_or(board != nullptr ? board->clock : 8_MHz);
  if (crystal.hertz < 1e6 || crystal.hertz > 50e6)
    throw InputError("--clock is an STM32's crystal, and {} is outside 1 to 50 MHz",
                     to_string(crystal));
  return {mcu, crystal, serial_pins, board, request.speed};
}

}  // namespace

const Platform& platform() {
  static const Platform instance{"STM32",    EM_ARM,       "-g",          boards,
                                 target_for, make_machine, stm32_start_up};
  return instance;
}

}  // namespace lcdsim::firmware::stm32
