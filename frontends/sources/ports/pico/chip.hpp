#pragma once

#include "../mcu.hpp"
#include "pico.h"

namespace lcdsim::ports {

constexpr std::size_t pico_pins = 30;
constexpr std::uint32_t system_hertz = 125'000'000;

struct PinFunctions {
  std::array<gpio_function_t, pico_pins> of{};
};

constexpr std::size_t fifo_depth = 8;

struct SpiState {
  uint hertz = 0, bits = 8;
  int mode = 0;
  bool is_initialised = false;
  bool has_stale_words = false;  ///< in its receive FIFO
  Nanoseconds fed_until{};       ///< by the DMA

  bool is_being_fed() const { return mcu().now() < fed_until; }
  Nanoseconds time_for(std::size_t words) const {
    return Nanoseconds(static_cast<std::int64_t>(1e9 * static_cast<double>(words * bits) / hertz));
  }
};
SpiState& state_of(const spi_inst_t* spi);
/// Null if there is none on that port, or the port does not have its pins.
lcdsim_display* display_on(const spi_inst_t* spi);
/// Moves the port's own chip select, if a pin has that function.
void set_select(const spi_inst_t* spi, bool is_selected);
/// Whether the display's CS is the port's own, which with CPHA 0 rises after every word.
bool pulses_select(const spi_inst_t* spi, lcdsim_display* display);

/// A serial port's line, by the RP2040's table of functions.
struct SerialLine {
  const char* name;  ///< the display's pin
  gpio_function_t function;
  uint place;  ///< in each group of pins

  bool can_be_on(std::size_t gpio, uint instance) const {
    return function == GPIO_FUNC_SPI ? gpio % 4 == place && gpio / 8 % 2 == instance
                                     : gpio % 2 == place && gpio / 2 % 2 == instance;
  }
};
/// The display, or null if the pin map puts a line where the port does not reach it.
lcdsim_display* reached_by(lcdsim_display* display, uint instance,
                           std::initializer_list<SerialLine> lines);

}  // namespace lcdsim::ports
