// As pico-sdk's hardware_dma, to an SPI port.

#include <algorithm>

#include "chip.hpp"

using namespace lcdsim::ports;

namespace {

constexpr std::uint8_t dreq_force = 63;

struct Channel {
  dma_channel_config config{};
  const volatile void *to = nullptr, *from = nullptr;
  uint count = 0;
  Nanoseconds ends_at{};
  bool interrupts = false;
  bool is_pending = false;  ///< its bit of INTR

  /// By the clock, since no timer fires while a handler waits for it.
  bool is_busy() const { return mcu().now() < ends_at; }
};

struct Dma {
  std::array<Channel, 12> channels;
  uint claimed = 0;
  irq_handler_t handler = nullptr;
  bool interrupts = false;
};

Dma& dma() { return mcu().state<Dma>(); }

Channel& channel_at(uint number) {
  if (number >= dma().channels.size())
    mcu().note("the RP2040 has no DMA channel " + std::to_string(number));
  return dma().channels[number % dma().channels.size()];
}

void take_interrupt() {
  const auto asks = [](const Channel& channel) { return channel.interrupts && channel.is_pending; };
  const auto is_asked = [&] {
    return std::any_of(dma().channels.begin(), dma().channels.end(), asks);
  };
  if (!dma().interrupts || dma().handler == nullptr || !is_asked()) return;
  mcu().interrupt(dma().handler);
  if (dma().interrupts && is_asked())
    mcu().note(
        "the DMA's handler did not call dma_channel_acknowledge_irq0(), so on the chip it is "
        "entered for ever");
}

void send(const spi_inst_t* spi, const Channel& channel) {
  lcdsim_display* const display = display_on(spi);
  if (display == nullptr) return;
  if (channel.config.dreq != spi_get_dreq(spi, true) && channel.count > fifo_depth)
    mcu().note(
        "a DMA channel lacks its SPI port's DREQ, so on the chip it overruns the FIFO; call "
        "channel_config_set_dreq()");
  if (pulses_select(spi, display))
    mcu().not_modelled("the rise of the SPI's own CSn between the words of a DMA transfer");
  lcdsim_wait(display);
  set_select(spi, true);
  const auto deselect = [](lcdsim_status /*status*/, void* port) {
    set_select(static_cast<spi_inst_t*>(port), false);
  };
  const lcdsim_transfer words{const_cast<const void*>(channel.from),
                              channel.count,
                              static_cast<int>(state_of(spi).bits),
                              !channel.config.increments,
                              fifo_depth,
                              deselect,
                              const_cast<spi_inst_t*>(spi)};
  lcdsim_spi_start(display, &words);
}

}  // namespace

int dma_claim_unused_channel(bool required) {
  if (dma().claimed < dma().channels.size()) return static_cast<int>(dma().claimed++);
  if (required) stop("no DMA channel is free");
  return -1;
}

dma_channel_config dma_channel_get_default_config(uint /*channel*/) {
  return {DMA_SIZE_32, true, false, dreq_force};
}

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
  if (state.is_busy())
    return mcu().note("a DMA channel was triggered while it was busy, which the chip ignores");
  const spi_inst_t* const spi = state.to == &spi0->dr ? spi0 : spi1;
  SpiState& port = state_of(spi);
  Nanoseconds length{};
  if (state.to == &spi->dr && !state.config.increments_write &&
      state.config.size == (port.bits > 8 ? DMA_SIZE_16 : DMA_SIZE_8)) {
    send(spi, state);
    port.has_stale_words = true;
    length = port.time_for(state.count - std::min<std::size_t>(state.count, fifo_depth + 1));
  } else {
    mcu().not_modelled("DMA other than to an SPI port, in that port's word size,");
  }
  // READ_ADDR is left behind the last word, while the count is loaded again at each trigger.
  if (state.config.increments)
    state.from = static_cast<const volatile char*>(state.from) +
                 (std::size_t{state.count} << state.config.size);
  state.ends_at = mcu().now() + length;
  port.fed_until = std::max(port.fed_until, state.ends_at);
  mcu().after(length, [&state] {
    state.is_pending = true;
    take_interrupt();
  });
}

bool dma_channel_is_busy(uint channel) {
  mcu().clock();
  return channel_at(channel).is_busy();
}

void dma_channel_wait_for_finish_blocking(uint channel) {
  for (const Channel& state = channel_at(channel); state.is_busy();)
    mcu().delay(state.ends_at - mcu().now());
}

void dma_channel_set_irq0_enabled(uint channel, bool enabled) {
  channel_at(channel).interrupts = enabled;
  mcu().after({}, take_interrupt);
}

void dma_channel_acknowledge_irq0(uint channel) { channel_at(channel).is_pending = false; }

void irq_set_exclusive_handler(uint irq, irq_handler_t handler) {
  if (irq != DMA_IRQ_0) return mcu().not_modelled("interrupt " + std::to_string(irq));
  if (dma().handler != nullptr && dma().handler != handler)
    mcu().note("DMA_IRQ_0 got a second exclusive handler, at which the SDK panics");
  dma().handler = handler;
}

void irq_set_enabled(uint irq, bool enabled) {
  if (irq != DMA_IRQ_0)
    return enabled ? mcu().not_modelled("interrupt " + std::to_string(irq)) : void();
  dma().interrupts = enabled;
  mcu().after({}, take_interrupt);
}
