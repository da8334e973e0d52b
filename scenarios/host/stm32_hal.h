// As much of an STM32 HAL and a board's pin names as the driver uses.

#ifndef STM32_HAL_H
#define STM32_HAL_H

#include <stdint.h>

typedef enum { HAL_OK, HAL_ERROR } HAL_StatusTypeDef;
typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;
typedef struct GPIO GPIO_TypeDef;
typedef struct SPI SPI_HandleTypeDef;

#define LCD_GPIO_Port ((GPIO_TypeDef*)0)
enum { LCD_CS_Pin = 1, LCD_DC_Pin = 2, LCD_RST_Pin = 4 };

void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pin, GPIO_PinState state);
HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef* spi, const uint8_t* data, uint16_t size,
                                   uint32_t timeout);
void HAL_Delay(uint32_t milliseconds);

#endif
