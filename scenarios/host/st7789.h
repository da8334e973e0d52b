#ifndef ST7789_H
#define ST7789_H

#include "stm32_hal.h"

void st7789_init(SPI_HandleTypeDef* spi);
void st7789_fill(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint16_t colour);

#endif
