#pragma once

#include <lcdsim/models/mcu/core/mcu.hpp>
#include <lcdsim/models/mcu/cortex_m/timing.hpp>

namespace lcdsim::mcu::stm32 {

using namespace cortex_m;

/// The chips that share a datasheet, as a set.
enum Lines : std::uint8_t {
  f103_medium = 1,
  f103_high = 2,
  f401 = 4,
  f407 = 8,
  f410 = 16,
  f411 = 32,
  every_line = 63
};

/// Plain hardware only keeps what is written to it, as nothing here depends on what it does.
enum class Hardware : std::uint8_t {
  Unmodelled,
  Plain,
  Rcc,
  Flash,
  Gpio,
  Afio,
  Spi,
  I2c,
  Usart,
  Dma,
  Exti,
  Timer,
  Adc,
  Fsmc
};

/// A bit of one of RCC's enable registers; none if `offset` is 0.
struct Gate {
  Word offset = 0;
  unsigned index = 0;
};

/// One peripheral, with 1 KiB of addresses.
struct Block {
  std::string_view name;
  Hardware hardware;
  Word base;
  Gate gate = {};
  std::vector<int> interrupts = {};
  unsigned lines = every_line;
};

/// Where a peripheral's signal can be. On an F4, `selector` is the alternate function of all
/// `pins`. On an F1 it is the lowest bit of the field of AFIO_MAPR that counts through them.
struct PinFunction {
  std::string_view signal;
  unsigned selector;
  std::string_view pins;
  unsigned lines = every_line;
};

/// An F1's channels count as streams, from 0.
struct DmaRoute {
  std::string_view request;
  int controller, stream;
  Word channel = 0;
  unsigned lines = every_line;
};

/// Flags of a block without a model that always read as set, so that start-up code gets past it.
struct ReadyFlags {
  Word address, flags;
};

struct Series {
  bool is_f1;
  Core core;
  Frequency hsi;
  std::vector<Block> blocks;
  std::vector<PinFunction> functions;
  std::vector<DmaRoute> dma_routes;
  std::vector<ReadyFlags> ready_flags;
};

const Series& f1_series();
const Series& f4_series();

/// From a line's datasheet, for a supply of 2.7 V and up.
struct ClockLimits {
  unsigned lines;
  std::array<Frequency, 2> apb;
  std::vector<Frequency> flash;  ///< the highest HCLK for each number of wait states
};

struct Chip {
  std::string_view name;  ///< without the package and the size
  const Series* series;
  Lines line;
  Frequency fastest;
  std::string_view packages;
  char size;
  Word flash_kib, ram_kib, ccm_kib = 0;
  char package = 0;

  bool is_f1() const { return series->is_f1; }
  std::uint16_t pins_of(int port) const;
  const ClockLimits& clock_limits() const;
};

/// From a name such as stm32f103c8 or STM32F103C8T6. Throws InputError.
Chip chip_named(std::string_view name);

/// As ST's headers spell it, such as SPI1->SR.
std::string register_name(const Chip& chip, const Block& block, Word offset);

}  // namespace lcdsim::mcu::stm32
