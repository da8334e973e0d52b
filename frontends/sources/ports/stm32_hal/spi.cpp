// As stm32f4xx_hal_spi.c and stm32f4xx_hal_dma.c.

#include <cstring>
#include <utility>

#include "handles.hpp"

using namespace lcdsim::ports;

SPI_TypeDef lcdsim_stm32_ports[3] = {{1}, {2}, {3}};

namespace {

/// The HAL's own work before the first bit, and as much after the last.
constexpr Nanoseconds spi_overhead{250};
/// The data register and the shift register.
constexpr std::int64_t words_in_the_port = 2;

struct Spi {
  std::map<lcdsim_display*, std::pair<std::uint32_t, int>> clocks;  ///< and modes, as last set
  std::map<const SPI_HandleTypeDef*, SPI_InitTypeDef> initialised;
  std::map<SPI_HandleTypeDef*, DMA_HandleTypeDef> spare_dma;
  std::map<const DMA_HandleTypeDef*, std::uint32_t> increments;  ///< MemInc at HAL_DMA_Init()
};

Spi& spis() { return mcu().state<Spi>(); }

std::uint32_t hertz_of(const SPI_HandleTypeDef* spi) {
  // A program that gives ST's own number has it in the place of CR1's BR.
  const std::uint32_t given = spi->Init.BaudRatePrescaler,
                      prescaler = given < 8 ? given : given / 8 % 8;
  return (number_of(spi) == 1 ? HAL_RCC_GetPCLK2Freq() : HAL_RCC_GetPCLK1Freq()) >> (prescaler + 1);
}

int bits_of(const SPI_HandleTypeDef* spi) { return 8 + static_cast<int>(spi->Init.DataSize); }

Nanoseconds time_for(const SPI_HandleTypeDef* spi, std::int64_t count) {
  return Nanoseconds(1'000'000'000LL * count * bits_of(spi) / hertz_of(spi));
}

/// Null if there is none.
lcdsim_display* configure(SPI_HandleTypeDef* spi) {
  lcdsim_display* const display = mcu().display_on("spi", number_of(spi));
  const std::pair clock(hertz_of(spi),
                        static_cast<int>(2 * spi->Init.CLKPolarity + spi->Init.CLKPhase));
  if (display != nullptr && std::exchange(spis().clocks[display], clock) != clock)
    lcdsim_spi_configure(display, clock.first, clock.second);
  if (spi->Init.FirstBit != SPI_FIRSTBIT_MSB) mcu().not_modelled(spi_lsb_first);
  return display;
}

/// The same, for a transfer.
lcdsim_display* enable(SPI_HandleTypeDef* spi) {
  const auto initialised = spis().initialised.find(spi);
  if (spi->State == HAL_SPI_STATE_RESET && spi->Instance != nullptr) {
    mcu().note(
        "SPI is used before HAL_SPI_Init(), so on the chip it gives HAL_BUSY and sends nothing");
  } else if (initialised != spis().initialised.end() &&
             std::memcmp(&initialised->second, &spi->Init, sizeof spi->Init) != 0) {
    mcu().note(
        "an SPI's Init was changed without HAL_SPI_Init(), so the chip keeps its old settings");
  }
  lcdsim_display* const display = configure(spi);
  check_bus_pins(display);
  // The port's own NSS is low from its first transfer on.
  const auto select = mcu().pin_of(display, "CS");
  if (spi->Init.NSS == SPI_NSS_HARD_OUTPUT && select && mcu().gpio(*select).is_on_a_bus)
    mcu().change(*select, [](Gpio& pin) {
      pin = {};
      pin.is_output = true;
    });
  mcu().delay(spi_overhead);
  return display;
}

HAL_StatusTypeDef exchange(SPI_HandleTypeDef* spi, const std::uint8_t* out, std::uint8_t* in,
                           std::uint16_t wanted, std::uint32_t timeout, bool has_buffers) {
  if (const auto status = check(spi->State == HAL_SPI_STATE_BUSY_TX, has_buffers && wanted > 0);
      status != HAL_OK)
    return status;
  const Nanoseconds deadline = after_ticks(timeout);
  lcdsim_display* const display = enable(spi);
  const Nanoseconds left = std::max(deadline - mcu().now(), Nanoseconds());
  const std::int64_t count =
      left >= time_for(spi, wanted)
          ? wanted
          : std::min<std::int64_t>(wanted,
                                   left * wanted / time_for(spi, wanted) + words_in_the_port);
  if (display == nullptr) {
    mcu().delay(time_for(spi, count));
  } else if (bits_of(spi) == 8) {
    lcdsim_spi_transfer(display, out, in, count);
  } else if (in == nullptr) {
    std::vector<std::uint16_t> words(count);
    std::memcpy(words.data(), out, sizeof words[0] * count);
    lcdsim_spi_write_words(display, words.data(), count, bits_of(spi));
  } else {
    mcu().not_modelled(spi_wide_read);
  }
  mcu().delay(spi_overhead);
  if (timeout == 0)
    mcu().note(
        "an SPI call has a time-out of 0, with which the HAL returns while the last word is still "
        "going out");
  if (count == wanted && timeout > 0 && left < time_for(spi, wanted))
    mcu().note(
        "an SPI call's time-out ran out in its last words, at which the HAL returns HAL_ERROR "
        "without waiting for them");
  if (count == wanted) return HAL_OK;
  mcu().note("an SPI transfer took longer than its time-out, and was cut off");
  return HAL_TIMEOUT;
}

void link_dma(SPI_HandleTypeDef* spi) {
  if (spi->hdmatx == nullptr) HAL_DMA_Init(spi->hdmatx = &spis().spare_dma[spi]);
}

void finish(lcdsim_status /*status*/, void* handle) {
  auto* const spi = static_cast<SPI_HandleTypeDef*>(handle);
  mcu().delay(spi_overhead);
  if (spi->hdmatx->State == HAL_DMA_STATE_BUSY) spi->hdmatx->State = HAL_DMA_STATE_READY;
  spi->State = HAL_SPI_STATE_READY;
  mcu().interrupt([spi] { HAL_SPI_TxCpltCallback(spi); });
}

HAL_StatusTypeDef start(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count, bool by_dma) {
  if (const auto status = check(spi->State == HAL_SPI_STATE_BUSY_TX, out != nullptr && count > 0);
      status != HAL_OK)
    return status;
  link_dma(spi);
  if (by_dma && spi->hdmatx->State == HAL_DMA_STATE_RESET)
    mcu().note(
        "DMA is used before HAL_DMA_Init(), so on the chip it gives HAL_ERROR and sends nothing");
  if (const auto set = spis().increments.find(spi->hdmatx);
      by_dma && set != spis().increments.end() && set->second != spi->hdmatx->Init.MemInc)
    mcu().note("MemInc was changed without HAL_DMA_Init(), so the chip keeps the old one");
  lcdsim_display* const display = enable(spi);
  const lcdsim_transfer words{
      out, count,  bits_of(spi), by_dma && spi->hdmatx->Init.MemInc == DMA_MINC_DISABLE,
      1,   finish, spi};
  if (display == nullptr) {
    mcu().after(time_for(spi, count), [spi] { finish(LCDSIM_OK, spi); });
  } else if (lcdsim_spi_start(display, &words) != LCDSIM_OK) {
    return HAL_ERROR;
  }
  spi->State = HAL_SPI_STATE_BUSY_TX;
  if (by_dma) spi->hdmatx->State = HAL_DMA_STATE_BUSY;
  if (by_dma) mcu().after(time_for(spi, count / 2), [spi] { HAL_SPI_TxHalfCpltCallback(spi); });
  return HAL_OK;
}

}  // namespace

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef* dma) {
  if (dma == nullptr) return HAL_ERROR;
  spis().increments[dma] = dma->Init.MemInc;
  dma->State = HAL_DMA_STATE_READY;
  return HAL_OK;
}

HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef* dma) {
  mcu().clock();
  return dma->State;
}

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef* spi) {
  if (spi == nullptr) return HAL_ERROR;
  if (spi->State == HAL_SPI_STATE_RESET) HAL_SPI_MspInit(spi);
  if (spi->State == HAL_SPI_STATE_BUSY_TX)
    mcu().note(
        "HAL_SPI_Init() came during a transfer, which on the chip then ends without its callback");
  link_dma(spi);
  spis().initialised[spi] = spi->Init;
  spi->State = HAL_SPI_STATE_READY;
  configure(spi);
  return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count,
                                   uint32_t timeout) {
  return exchange(spi, out, nullptr, count, timeout, out != nullptr);
}

/// With two lines, the HAL sends whatever the buffer holds.
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef* spi, uint8_t* in, uint16_t count,
                                  uint32_t timeout) {
  return exchange(spi, spi->Init.Direction == SPI_DIRECTION_1LINE ? nullptr : in, in, count,
                  timeout, in != nullptr);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef* spi, const uint8_t* out, uint8_t* in,
                                          uint16_t count, uint32_t timeout) {
  const bool has_buffers = out != nullptr && in != nullptr;
  if (!has_buffers) mcu().note("HAL_SPI_TransmitReceive() needs both buffers, so it sent nothing");
  return exchange(spi, out, in, count, timeout, has_buffers);
}

HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count) {
  return start(spi, out, count, true);
}

HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count) {
  return start(spi, out, count, false);
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef* spi) {
  mcu().clock();
  return spi->State == HAL_SPI_STATE_RESET ? HAL_SPI_STATE_READY : spi->State;
}

__weak void HAL_SPI_MspInit(SPI_HandleTypeDef* /*spi*/) {}
__weak void HAL_SPI_TxHalfCpltCallback(SPI_HandleTypeDef* /*spi*/) {}
__weak void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* /*spi*/) {}
