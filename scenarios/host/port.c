// The porting layer: the HAL calls that the driver makes, on lcdsim instead of hardware.

#include <lcdsim/lcdsim.h>

#include "stm32_hal.h"

lcdsim_display* lcd;

void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pin, GPIO_PinState state) {
  static const char* const names[] = {
      [LCD_CS_Pin] = "CS", [LCD_DC_Pin] = "DC", [LCD_RST_Pin] = "RESET"};
  (void)port;
  lcdsim_pin_write(lcd, names[pin], state == GPIO_PIN_SET ? LCDSIM_HIGH : LCDSIM_LOW);
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef* spi, const uint8_t* data, uint16_t size,
                                   uint32_t timeout) {
  (void)spi;
  (void)timeout;
  return lcdsim_spi_transfer(lcd, data, NULL, size) == LCDSIM_OK ? HAL_OK : HAL_ERROR;
}

void HAL_Delay(uint32_t milliseconds) { lcdsim_delay_ms(lcd, milliseconds); }
