#include <algorithm>

#include "chip.hpp"

using namespace lcdsim::ports;

spi_inst_t lcdsim_pico_spi[2];
i2c_inst_t i2c0_inst{0}, i2c1_inst{1};

namespace {

constexpr std::size_t fifo_depth = 8;

struct SpiFormat {
  uint hertz = 0, bits = 8;
  int mode = 0;
};

struct Channel {
  dma_channel_config config{};
  const volatile void *to = nullptr, *from = nullptr;
  uint count = 0;
  bool is_busy = false, interrupts = false;
};

struct Buses {
  std::array<SpiFormat, 2> spi;
  std::array<Channel, 12> channels;
  uint claimed = 0;
  irq_handler_t dma_handler = nullptr;
  bool dma_interrupts = false;
};

Buses& buses() { return mcu().state<Buses>(); }
SpiFormat& format_of(const spi_inst_t* spi) { return buses().spi[spi_get_index(spi)]; }
Channel& channel_at(uint number) { return buses().channels[number % buses().channels.size()]; }

/// Null if there is none on that port, or the port does not have its pins.
lcdsim_display* reached_by(const char* protocol, uint instance, gpio_function_t function) {
  lcdsim_display* const display = mcu().display_on(protocol, static_cast<int>(instance));
  for (const std::string name : {"SCL", "SDA"}) {
    const auto pin = mcu().pin_of(display, name);
    if (!pin || mcu().state<PinFunctions>().of[*pin] == function) continue;
    std::string note =
        "a transfer went nowhere, as gpio_set_function() had not given the port its ";
    lcdsim_note(display, note.append(name).c_str());
    return nullptr;
  }
  return display;
}

lcdsim_display* display_on(const spi_inst_t* spi) {
  if (format_of(spi).hertz == 0) stop("SPI is used before spi_init(), which hangs the chip");
  return reached_by("spi", spi_get_index(spi), GPIO_FUNC_SPI);
}

Nanoseconds time_for(const spi_inst_t* spi, std::size_t words) {
  const SpiFormat& format = format_of(spi);
  return Nanoseconds(
      static_cast<std::int64_t>(1e9 * static_cast<double>(words * format.bits) / format.hertz));
}

void configure(const spi_inst_t* spi) {
  lcdsim_display* const display = mcu().display_on("spi", static_cast<int>(spi_get_index(spi)));
  if (display == nullptr || format_of(spi).hertz == 0) return;
  lcdsim_wait(display);
  lcdsim_spi_configure(display, format_of(spi).hertz, format_of(spi).mode);
}

/// Moves the port's own chip select, if a pin has that function.
void set_select(const spi_inst_t* spi, bool is_selected) {
  for (uint gpio = 1; gpio < pico_pins; gpio += 4) {
    if (gpio / 8 % 2 == spi_get_index(spi) &&
        mcu().state<PinFunctions>().of[gpio] == GPIO_FUNC_SPI) {
      // It follows the last clock by a period.
      mcu().delay(time_for(spi, 1) / format_of(spi).bits);
      mcu().change(gpio, [&](Gpio& pin) { pin.level = !is_selected; });
    }
  }
}

int transfer(const spi_inst_t* spi, std::size_t count,
             const std::function<void(lcdsim_display*)>& send) {
  lcdsim_display* const display = display_on(spi);
  if (display == nullptr) {
    mcu().delay(time_for(spi, count));
  } else {
    lcdsim_wait(display);
    set_select(spi, true);
    send(display);
    set_select(spi, false);
  }
  return static_cast<int>(count);
}

int i2c_result(lcdsim_status status, std::size_t count) {
  return status == LCDSIM_OK ? static_cast<int>(count) : PICO_ERROR_GENERIC;
}

}  // namespace

uint spi_init(spi_inst_t* spi, uint baudrate) {
  format_of(spi) = {};
  return spi_set_baudrate(spi, baudrate);
}

/// The fastest rate that an even divider gives, and which is not too fast.
uint spi_set_baudrate(spi_inst_t* spi, uint baudrate) {
  const uint halves = (system_hertz / 2 - 1) / std::max(baudrate, 1U) + 1;
  format_of(spi).hertz = std::max(system_hertz / 2 / halves, 1U);
  configure(spi);
  return format_of(spi).hertz;
}

uint spi_get_baudrate(const spi_inst_t* spi) { return format_of(spi).hertz; }

void spi_set_format(spi_inst_t* spi, uint bits, spi_cpol_t cpol, spi_cpha_t cpha,
                    spi_order_t /*order*/) {
  // The port can only send the most significant bit first.
  format_of(spi) = {format_of(spi).hertz, bits, 2 * cpol + cpha};
  configure(spi);
}

int spi_write16_blocking(spi_inst_t* spi, const uint16_t* out, size_t count) {
  return transfer(spi, count, [&](lcdsim_display* display) {
    lcdsim_spi_write_words(display, out, count, static_cast<int>(format_of(spi).bits));
  });
}

int spi_write_blocking(spi_inst_t* spi, const uint8_t* out, size_t count) {
  if (format_of(spi).bits == 8) return spi_write_read_blocking(spi, out, nullptr, count);
  return count == 0 ? 0
                    : spi_write16_blocking(spi, std::vector<std::uint16_t>(out, out + count).data(),
                                           count);
}

int spi_write_read_blocking(spi_inst_t* spi, const uint8_t* out, uint8_t* in, size_t count) {
  return transfer(spi, count,
                  [&](lcdsim_display* display) { lcdsim_spi_transfer(display, out, in, count); });
}

int spi_read_blocking(spi_inst_t* spi, uint8_t repeated_out, uint8_t* in, size_t count) {
  return spi_write_read_blocking(spi, std::vector(count, repeated_out).data(), in, count);
}

bool spi_is_busy(const spi_inst_t* /*spi*/) { return lcdsim_busy(mcu().board()); }

int dma_claim_unused_channel(bool required) {
  if (buses().claimed < buses().channels.size()) return static_cast<int>(buses().claimed++);
  if (required) stop("no DMA channel is free");
  return -1;
}

dma_channel_config dma_channel_get_default_config(uint /*channel*/) { return {DMA_SIZE_32, true}; }

void dma_channel_configure(uint channel, const dma_channel_config* config, volatile void* to,
                           const volatile void* from, uint count, bool trigger) {
  channel_at(channel).config = *config;
  channel_at(channel).to = to;
  channel_at(channel).count = count;
  dma_channel_set_read_addr(channel, from, trigger);
}

void dma_channel_set_read_addr(uint channel, const volatile void* from, bool trigger) {
  channel_at(channel).from = from;
  if (trigger) dma_channel_start(channel);
}

void dma_channel_set_trans_count(uint channel, uint32_t count, bool trigger) {
  channel_at(channel).count = count;
  if (trigger) dma_channel_start(channel);
}

void dma_channel_transfer_from_buffer_now(uint channel, const volatile void* from, uint32_t count) {
  channel_at(channel).count = count;
  dma_channel_set_read_addr(channel, from, true);
}

void dma_channel_start(uint channel) {
  Channel& state = channel_at(channel);
  const spi_inst_t* const spi = state.to == &spi0->dr ? spi0 : spi1;
  if (state.to != &spi->dr ||
      state.config.size != (format_of(spi).bits > 8 ? DMA_SIZE_16 : DMA_SIZE_8))
    return mcu().not_modelled("DMA other than to an SPI port, in that port's word size,");
  if (lcdsim_display* const display = display_on(spi)) {
    lcdsim_wait(display);
    set_select(spi, true);
    const auto deselect = [](lcdsim_status /*status*/, void* port) {
      set_select(static_cast<spi_inst_t*>(port), false);
    };
    const lcdsim_transfer words{const_cast<const void*>(state.from),
                                state.count,
                                static_cast<int>(format_of(spi).bits),
                                !state.config.increments,
                                fifo_depth,
                                deselect,
                                const_cast<spi_inst_t*>(spi)};
    lcdsim_spi_start(display, &words);
  }
  state.is_busy = true;
  mcu().after(time_for(spi, state.count - std::min<std::size_t>(state.count, fifo_depth + 1)),
              [&state] {
                state.is_busy = false;
                if (state.interrupts && buses().dma_interrupts && buses().dma_handler != nullptr)
                  buses().dma_handler();
              });
}

bool dma_channel_is_busy(uint channel) {
  mcu().clock();
  return channel_at(channel).is_busy;
}

void dma_channel_wait_for_finish_blocking(uint channel) {
  while (channel_at(channel).is_busy) __wfi();
}

void dma_channel_set_irq0_enabled(uint channel, bool enabled) {
  channel_at(channel).interrupts = enabled;
}

void irq_set_exclusive_handler(uint irq, irq_handler_t handler) {
  if (irq != DMA_IRQ_0) return mcu().not_modelled("interrupt " + std::to_string(irq));
  buses().dma_handler = handler;
}

void irq_set_enabled(uint irq, bool enabled) {
  if (irq == DMA_IRQ_0) buses().dma_interrupts = enabled;
}

uint i2c_init(i2c_inst_t* i2c, uint baudrate) {
  if (lcdsim_display* const display = mcu().display_on("i2c", i2c->index))
    lcdsim_i2c_configure(display, baudrate);
  return baudrate;
}

int i2c_write_blocking(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, size_t count,
                       bool nostop) {
  lcdsim_display* const display = reached_by("i2c", i2c->index, GPIO_FUNC_I2C);
  if (display == nullptr) return PICO_ERROR_GENERIC;
  return i2c_result(lcdsim_i2c_transfer(display, address, out, count, nullptr, 0, !nostop), count);
}

int i2c_read_blocking(i2c_inst_t* i2c, uint8_t address, uint8_t* in, size_t count, bool nostop) {
  lcdsim_display* const display = reached_by("i2c", i2c->index, GPIO_FUNC_I2C);
  if (display == nullptr) return PICO_ERROR_GENERIC;
  return i2c_result(lcdsim_i2c_transfer(display, address, nullptr, 0, in, count, !nostop), count);
}
