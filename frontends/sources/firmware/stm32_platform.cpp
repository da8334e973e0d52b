#include <elf.h>
#include <fnmatch.h>
#include <lcdsim/models/mcu/stm32/chip.hpp>
#include <lcdsim/models/mcu/stm32/machine.hpp>

#include "platform.hpp"

namespace lcdsim::firmware {
namespace {

constexpr DevBoard pills[] = {{"bluepill", "stm32f103c8", 8_MHz, 3.3_V},
                              {"blackpill", "stm32f411ce", 25_MHz, 3.3_V}};

/// SPI1 and I2C1, where every chip has them.
board::SerialLines stm32_serial_lines(const Target& /*target*/) {
  return {{'A', 5}, {'A', 7}, {'A', 6}, {'B', 7}, {'B', 6}};
}

Target stm32_target(const Request& request, const DevBoard* board, const Program& program) {
  if (request.mcu.empty() && board == nullptr)
    throw InputError("{}: does not say which STM32 it is for; give --mcu or --board", program.name);
  const std::string mcu = lower_case(request.mcu.empty() ? board->mcu : request.mcu);
  mcu::stm32::chip_named(mcu);
  const Frequency crystal = request.clock.value_or(board != nullptr ? board->clock : 8_MHz);
  if (crystal.hertz < 1e6 || crystal.hertz > 50e6)
    throw InputError("--clock is an STM32's crystal, and {} is outside 1 to 50 MHz",
                     to_string(crystal));
  return {mcu, crystal, request.speed, board != nullptr};
}

/// A project has its vendor's code among its own, so that is told by its names.
bool is_a_library(const SourceLine& place) {
  const std::string path = "/" + lower_case(place.file);
  const auto matches = [&](const char* pattern) { return fnmatch(pattern, path.c_str(), 0) == 0; };
  constexpr const char* own[] = {"*_it.c", "*_hal_msp.c"};
  constexpr const char* foreign[] = {"/",
                                     "//usr/*",
                                     "*/stm32f[14]??_*.[ch]",
                                     "*/cmsis/*",
                                     "*/middlewares/*",
                                     "*/freertos*/*",
                                     "*/libopencm3/*",
                                     "*/cores/*",
                                     "*/libraries/*",
                                     "*/libdeps/*",
                                     "*/.platformio/*"};
  return std::any_of(std::begin(foreign), std::end(foreign), matches) &&
         std::none_of(std::begin(own), std::end(own), matches);
}

void mark_stm32_libraries(Origin& origin) {
  for (SourceLine& place : origin) place.in_library = is_a_library(place);
}

}  // namespace

const Platform stm32_platform{"STM32",
                              EM_ARM,
                              "-g",
                              pills,
                              {true, mcu::stm32::start_up},
                              mcu::stm32::reset_pulse,
                              3.3_V,
                              stm32_target,
                              stm32_serial_lines,
                              mcu::stm32::make_machine,
                              mark_stm32_libraries};

}  // namespace lcdsim::firmware
