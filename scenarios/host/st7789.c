// An ST7789V driver as it would be written for an STM32. It knows nothing of lcdsim.

#include "st7789.h"

static SPI_HandleTypeDef* bus;

static void transmit(GPIO_PinState dc, const uint8_t* bytes, uint16_t count) {
  HAL_GPIO_WritePin(LCD_GPIO_Port, LCD_DC_Pin, dc);
  HAL_GPIO_WritePin(LCD_GPIO_Port, LCD_CS_Pin, GPIO_PIN_RESET);
  HAL_SPI_Transmit(bus, bytes, count, 100);
  HAL_GPIO_WritePin(LCD_GPIO_Port, LCD_CS_Pin, GPIO_PIN_SET);
}

static void command(uint8_t opcode) { transmit(GPIO_PIN_RESET, &opcode, 1); }

static void set_range(uint8_t opcode, uint16_t first, uint16_t last) {
  const uint8_t range[] = {first >> 8, first & 0xFF, last >> 8, last & 0xFF};
  command(opcode);
  transmit(GPIO_PIN_SET, range, sizeof range);
}

void st7789_init(SPI_HandleTypeDef* spi) {
  const uint8_t sixteen_bits = 0x55;
  bus = spi;
  HAL_GPIO_WritePin(LCD_GPIO_Port, LCD_RST_Pin, GPIO_PIN_RESET);
  HAL_Delay(1);
  HAL_GPIO_WritePin(LCD_GPIO_Port, LCD_RST_Pin, GPIO_PIN_SET);
  HAL_Delay(120);
  command(0x11);  // sleep out
  HAL_Delay(5);
  command(0x3A);
  transmit(GPIO_PIN_SET, &sixteen_bits, 1);
  command(0x21);  // inversion, which IPS glass needs
  command(0x29);  // display on
}

void st7789_fill(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint16_t colour) {
  uint8_t line[2 * 240];
  for (unsigned at = 0; at < sizeof line; at += 2) {
    line[at] = colour >> 8;
    line[at + 1] = colour & 0xFF;
  }
  set_range(0x2A, x, x + width - 1);
  set_range(0x2B, y, y + height - 1);
  command(0x2C);
  while (height-- > 0) transmit(GPIO_PIN_SET, line, 2 * width);
}
