// As pico-sdk's hardware_spi, on the PL022.

#include "chip.hpp"

using namespace lcdsim::ports;

spi_inst_t lcdsim_pico_spi[2];

namespace {

constexpr SerialLine own_select{"CS", GPIO_FUNC_SPI, 1}, serial_clock{"SCL", GPIO_FUNC_SPI, 2},
    data_out{"SDA", GPIO_FUNC_SPI, 3};

void configure(const spi_inst_t* spi) {
  lcdsim_display* const display = mcu().display_on("spi", static_cast<int>(spi_get_index(spi)));
  const SpiState& state = state_of(spi);
  if (display == nullptr || state.hertz == 0) return;
  if (lcdsim_busy(display) && mcu().now() < state.fed_until + state.time_for(fifo_depth + 1))
    mcu().note(
        "the SPI's format or rate was set while its FIFO still held words, which spoils them on "
        "the chip");
  lcdsim_wait(display);
  lcdsim_spi_configure(display, state.hertz, state.mode);
}

/// `send` gets the first word and a count.
int transfer(const spi_inst_t* spi, std::size_t count, bool reads,
             const std::function<void(lcdsim_display*, std::size_t, std::size_t)>& send) {
  if (count == 0) return 0;
  SpiState& state = state_of(spi);
  lcdsim_display* const display = display_on(spi);
  if (state.is_being_fed())
    mcu().note(
        "a blocking SPI call came while DMA was still feeding the port; on the chip their words "
        "are mixed");
  if (reads && state.has_stale_words)
    mcu().note(
        "an SPI read came after DMA; on the chip it first gives the words that are left in the "
        "FIFO");
  state.has_stale_words = false;
  if (display == nullptr) {
    mcu().delay(state.time_for(count));
    return static_cast<int>(count);
  }
  lcdsim_wait(display);
  const std::size_t step = pulses_select(spi, display) ? 1 : count;
  for (std::size_t first = 0; first < count; first += step) {
    set_select(spi, true);
    send(display, first, step);
    set_select(spi, false);
  }
  return static_cast<int>(count);
}

}  // namespace

SpiState& lcdsim::ports::state_of(const spi_inst_t* spi) {
  return mcu().state<std::array<SpiState, 2>>()[spi_get_index(spi)];
}

lcdsim_display* lcdsim::ports::display_on(const spi_inst_t* spi) {
  if (state_of(spi).hertz == 0) stop("SPI is used before spi_init(), which hangs the chip");
  if (!state_of(spi).is_initialised)
    mcu().note("only spi_init() enables the SPI, so on the chip its first write hangs");
  const uint instance = spi_get_index(spi);
  return reached_by(mcu().display_on("spi", static_cast<int>(instance)), instance,
                    {serial_clock, data_out});
}

void lcdsim::ports::set_select(const spi_inst_t* spi, bool is_selected) {
  for (uint gpio = 0; gpio < pico_pins; ++gpio) {
    if (!own_select.can_be_on(gpio, spi_get_index(spi)) ||
        mcu().state<PinFunctions>().of[gpio] != GPIO_FUNC_SPI)
      continue;
    // It follows the last clock by a period.
    mcu().delay(state_of(spi).time_for(1) / state_of(spi).bits);
    mcu().change(gpio, [&](Gpio& pin) { pin.level = !is_selected; });
  }
}

bool lcdsim::ports::pulses_select(const spi_inst_t* spi, lcdsim_display* display) {
  const auto pin = mcu().pin_of(display, own_select.name);
  return state_of(spi).mode % 2 == 0 && pin &&
         mcu().state<PinFunctions>().of[*pin] == GPIO_FUNC_SPI;
}

uint spi_init(spi_inst_t* spi, uint baudrate) {
  state_of(spi) = {0, 8, 0, true, false, state_of(spi).fed_until};
  return spi_set_baudrate(spi, baudrate);
}

/// The least even prescaler that can reach the rate, and then the least divider that does.
uint spi_set_baudrate(spi_inst_t* spi, uint baudrate) {
  constexpr std::uint64_t largest_prescaler = 254, largest_divider = 256;
  std::uint64_t prescaler = 2, divider = largest_divider;
  while (prescaler < largest_prescaler && prescaler * largest_divider * baudrate <= system_hertz)
    prescaler += 2;
  while (divider > 1 && system_hertz / (prescaler * (divider - 1)) <= baudrate) --divider;
  state_of(spi).hertz = static_cast<uint>(system_hertz / (prescaler * divider));
  configure(spi);
  return state_of(spi).hertz;
}

uint spi_get_baudrate(const spi_inst_t* spi) { return state_of(spi).hertz; }

void spi_set_format(spi_inst_t* spi, uint bits, spi_cpol_t cpol, spi_cpha_t cpha,
                    spi_order_t order) {
  if (bits < 4 || bits > 16)
    mcu().note("the Pico's SPI has words of 4 to 16 bits, not " + std::to_string(bits));
  if (order != SPI_MSB_FIRST)
    mcu().note("the Pico's SPI sends the highest bit first, whatever it is told");
  state_of(spi).bits = (bits - 1) % 16 + 1;
  state_of(spi).mode = 2 * cpol + cpha;
  configure(spi);
}

int spi_write16_blocking(spi_inst_t* spi, const uint16_t* out, size_t count) {
  return transfer(
      spi, count, false, [&](lcdsim_display* display, std::size_t first, std::size_t length) {
        lcdsim_spi_write_words(display, out + first, length, static_cast<int>(state_of(spi).bits));
      });
}

int spi_write_blocking(spi_inst_t* spi, const uint8_t* out, size_t count) {
  if (state_of(spi).bits == 8) return spi_write_read_blocking(spi, out, nullptr, count);
  return spi_write16_blocking(spi, std::vector<std::uint16_t>(out, out + count).data(), count);
}

int spi_write_read_blocking(spi_inst_t* spi, const uint8_t* out, uint8_t* in, size_t count) {
  if (state_of(spi).bits != 8) mcu().not_modelled(spi_wide_read);
  return transfer(spi, count, in != nullptr,
                  [&](lcdsim_display* display, std::size_t first, std::size_t length) {
                    lcdsim_spi_transfer(display, out + first, in != nullptr ? in + first : nullptr,
                                        length);
                  });
}

int spi_read_blocking(spi_inst_t* spi, uint8_t repeated_out, uint8_t* in, size_t count) {
  return spi_write_read_blocking(spi, std::vector(count, repeated_out).data(), in, count);
}

bool spi_is_busy(const spi_inst_t* spi) {
  const bool has_display = mcu().display_on("spi", static_cast<int>(spi_get_index(spi))) != nullptr;
  return (lcdsim_busy(mcu().board()) && has_display) || state_of(spi).is_being_fed();
}

bool spi_is_writable(const spi_inst_t* spi) {
  mcu().clock();
  return !state_of(spi).is_being_fed();
}
