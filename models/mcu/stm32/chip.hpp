#pragma once

#include <lcdsim/models/mcu/core/mcu.hpp>
#include <lcdsim/models/mcu/cortex_m/field.hpp>
#include <lcdsim/models/mcu/cortex_m/timing.hpp>

namespace lcdsim::mcu::stm32 {

using namespace cortex_m;

/// The chips that share a datasheet, as a set.
enum Products : std::uint8_t {
  f103_medium = 1,
  f103_high = 2,
  f401 = 4,
  f407 = 8,
  f410 = 16,
  f411 = 32,
  every_product = 63
};

class Peripheral;
class Soc;
struct Block;

/// One design of a peripheral, which several lines of chips may have.
struct Version {
  std::unique_ptr<Peripheral> (*make)(Soc&, const Block&);  ///< null if it is not modelled
  std::string_view registers = {};                          ///< their names, from offset 0 on
};

template <class Hardware, const auto&... Settings>
std::unique_ptr<Peripheral> make(Soc& soc, const Block& block) {
  return std::make_unique<Hardware>(soc, block, Settings...);
}

/// The models. A plain block only keeps what is written to it, as nothing depends on what it does.
extern const Version rcc_f1, rcc_f4, flash_f1, flash_f4, gpio_f1, gpio_f4, afio, exti, dma_channels,
    dma_streams, fsmc_f1, fsmc_f4, spi, i2c, usart, timer_16, timer_32, adc_f1, adc_f4, plain, pwr;
inline constexpr Version unmodelled{nullptr}, iwdg{nullptr, "KR PR RLR SR"},
    can{nullptr, "MCR MSR TSR RF0R RF1R IER ESR BTR"},
    sdio{nullptr,
         "POWER CLKCR ARG CMD RESPCMD RESP1 RESP2 RESP3 RESP4 DTIMER DLEN DCTRL DCOUNT STA"};

/// A block's bit in two registers of RCC. An offset of 0 is none.
struct Gate {
  struct Registers {
    Word enable, reset;
  } offsets{};
  unsigned index = 0;
};

/// One peripheral, with 1 KiB of addresses.
struct Block {
  std::string_view name;
  const Version& version;
  Word base;
  Gate gate = {};
  std::vector<int> interrupts = {};
  unsigned products = every_product;
};

/// Where a peripheral's signal can be. On an F4, `selector` is the alternate function of all
/// `pins`. On an F1 it is the lowest bit of the field of AFIO_MAPR that counts through them.
struct PinFunction {
  std::string_view signal;
  unsigned selector;
  std::string_view pins;
  unsigned products = every_product;
};

/// An F1's channels count as streams, from 0.
struct DmaRoute {
  std::string_view request;
  int controller, stream;
  Word channel = 0;
  unsigned products = every_product;
};

/// Flags of a block without a model that always read as set, so that start-up code gets past it.
struct ReadyFlags {
  Word address, flags;
};

struct Series {
  Core core;
  Frequency hsi;
  Field flash_size;   ///< in the system memory, in KiB
  char crystal_port;  ///< whose pins 0 and 1 are OSC_IN and OSC_OUT
  std::vector<Block> blocks;
  std::vector<PinFunction> functions;
  std::vector<DmaRoute> dma_routes;
  std::vector<ReadyFlags> ready_flags;
};

const Series& f1_series();
const Series& f4_series();

/// From a product's datasheet, for a supply of 2.7 V and up.
struct ClockLimits {
  unsigned products;
  std::array<Frequency, 2> apb;
  std::vector<Frequency> flash;  ///< the highest HCLK for each number of wait states
};

struct Chip {
  std::string_view name;  ///< without the package and the size
  const Series* series;
  Products product;
  Frequency fastest;
  std::string_view packages;
  char size;
  Word flash_kib, ram_kib, ccm_kib = 0;
  char package = 0;

  std::uint16_t pins_of(int port) const;
  const ClockLimits& clock_limits() const;
};

/// From a name such as stm32f103c8 or STM32F103C8T6. Throws InputError.
Chip chip_named(std::string_view name);

/// As ST's headers spell it, such as SPI1->SR.
std::string register_name(const Block& block, Word offset);

}  // namespace lcdsim::mcu::stm32
