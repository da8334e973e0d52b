// As stm32f4xx_hal_i2c.c.

#include <algorithm>

#include "handles.hpp"

using namespace lcdsim::ports;

namespace {

constexpr std::uint32_t standard_hertz = 100'000, fast_hertz = 400'000;

/// CCR is rounded up.
std::uint32_t hertz_of(const I2C_HandleTypeDef* i2c) {
  const std::uint32_t wanted = i2c->Init.ClockSpeed != 0 ? i2c->Init.ClockSpeed : standard_hertz,
                      phases = wanted <= standard_hertz ? 2 : 3, bus = HAL_RCC_GetPCLK1Freq();
  const std::uint32_t ccr = std::max((bus - 1) / phases / wanted + 1, phases == 2 ? 4U : 1U);
  return bus / (phases * ccr);
}

/// Null if there is none.
lcdsim_display* display_on(const I2C_HandleTypeDef* i2c) {
  if (i2c->State == HAL_I2C_STATE_RESET && i2c->Instance != nullptr)
    mcu().note(
        "I2C is used before HAL_I2C_Init(), so on the chip it gives HAL_BUSY and sends nothing");
  if (i2c->Init.ClockSpeed > fast_hertz) mcu().note("an STM32's I2C is made for at most 400 kHz");
  if (i2c->Init.Timing != 0) mcu().not_modelled("I2C's Timing, for which 100 kHz is taken,");
  lcdsim_display* const display = mcu().display_on("i2c", number_of(i2c));
  check_bus_pins(display);
  return display;
}

HAL_StatusTypeDef run(I2C_HandleTypeDef* i2c, std::uint16_t address,
                      const std::vector<std::uint8_t>& out, std::uint8_t* in, std::uint16_t count,
                      std::uint32_t timeout) {
  if (const auto status = check(i2c->State == HAL_I2C_STATE_BUSY_TX, true); status != HAL_OK)
    return status;
  const I2cTransfer wanted{static_cast<unsigned>(address >> 1), out.data(), out.size(), in, count};
  return transfer(display_on(i2c), hertz_of(i2c), wanted, deadline_for(timeout)) == I2cResult::Done
             ? HAL_OK
             : HAL_ERROR;
}

std::vector<std::uint8_t> bytes_of(std::uint16_t location, std::uint16_t size) {
  const auto low = static_cast<std::uint8_t>(location);
  if (size == I2C_MEMADD_SIZE_8BIT) return {low};
  return {static_cast<std::uint8_t>(location >> 8), low};
}

void finish_i2c(lcdsim_status status, void* handle) {
  auto* const i2c = static_cast<I2C_HandleTypeDef*>(handle);
  i2c->State = HAL_I2C_STATE_READY;
  mcu().interrupt([=] {
    status == LCDSIM_OK ? HAL_I2C_MasterTxCpltCallback(i2c) : HAL_I2C_ErrorCallback(i2c);
  });
}

}  // namespace

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef* i2c) {
  if (i2c == nullptr) return HAL_ERROR;
  if (i2c->State == HAL_I2C_STATE_RESET) HAL_I2C_MspInit(i2c);
  if (HAL_RCC_GetPCLK1Freq() < (i2c->Init.ClockSpeed > standard_hertz ? 4'000'000 : 2'000'000))
    return HAL_ERROR;
  i2c->State = HAL_I2C_STATE_READY;
  return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef* i2c, uint16_t address,
                                          const uint8_t* out, uint16_t count, uint32_t timeout) {
  return run(i2c, address, {out, out + count}, nullptr, 0, timeout);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* in,
                                         uint16_t count, uint32_t timeout) {
  return run(i2c, address, {}, in, count, timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t location,
                                    uint16_t location_size, const uint8_t* out, uint16_t count,
                                    uint32_t timeout) {
  std::vector<std::uint8_t> bytes = bytes_of(location, location_size);
  bytes.insert(bytes.end(), out, out + count);
  return run(i2c, address, bytes, nullptr, 0, timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t location,
                                   uint16_t location_size, uint8_t* in, uint16_t count,
                                   uint32_t timeout) {
  return run(i2c, address, bytes_of(location, location_size), in, count, timeout);
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef* i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout) {
  HAL_StatusTypeDef status = HAL_ERROR;
  for (std::uint32_t trial = 0; trial < std::max(trials, 1U) && status == HAL_ERROR; ++trial)
    status = run(i2c, address, {}, nullptr, 0, timeout);
  return status;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_DMA(I2C_HandleTypeDef* i2c, uint16_t address,
                                              const uint8_t* out, uint16_t count) {
  if (const auto status = check(i2c->State == HAL_I2C_STATE_BUSY_TX, out != nullptr || count == 0);
      status != HAL_OK)
    return status;
  const lcdsim_transfer bytes{out, count, 8, false, 1, finish_i2c, i2c};
  if (lcdsim_display* const display = display_on(i2c)) {
    lcdsim_i2c_configure(display, hertz_of(i2c));
    if (lcdsim_i2c_start(display, address >> 1 & 0x7F, &bytes) != LCDSIM_OK) return HAL_ERROR;
  } else {
    mcu().after(i2c_time_for(1, hertz_of(i2c)), [i2c] { finish_i2c(LCDSIM_NACK, i2c); });
  }
  i2c->State = HAL_I2C_STATE_BUSY_TX;
  return HAL_OK;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef* i2c) {
  mcu().clock();
  return i2c->State == HAL_I2C_STATE_RESET ? HAL_I2C_STATE_READY : i2c->State;
}

__weak void HAL_I2C_MspInit(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* /*i2c*/) {}
