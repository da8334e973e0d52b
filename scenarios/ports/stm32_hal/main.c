// Fills a TFT by DMA, a row at a time. With -DHASTY it does not wait for the last row.

#include "stm32f1xx_hal.h"

enum { SIDE = 240 };

static SPI_HandleTypeDef hspi1 = {.Instance = SPI1,
                                  .Init = {.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_8}};
static volatile bool is_sending;

void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* spi) {
  (void)spi;
  is_sending = false;
}

static void command(uint8_t opcode) {
  HAL_GPIO_WritePin(GPIOB, GPIO_PIN_0, GPIO_PIN_RESET);
  HAL_SPI_Transmit(&hspi1, &opcode, 1, HAL_MAX_DELAY);
  HAL_GPIO_WritePin(GPIOB, GPIO_PIN_0, GPIO_PIN_SET);
}

static void wait_for_dma(void) {
  while (is_sending) {
  }
}

int main(void) {
  static uint8_t row[SIDE][3];
  HAL_Init();
  HAL_SPI_Init(&hspi1);
  HAL_Delay(120);
  HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_RESET);
  command(0x11);
  HAL_Delay(5);
  command(0x21);
  command(0x29);
  command(0x2C);
  for (int y = 0; y < SIDE; ++y) {
    wait_for_dma();
    for (int x = 0; x < SIDE; ++x) row[x][0] = x, row[x][2] = y;
    is_sending = true;
    HAL_SPI_Transmit_DMA(&hspi1, row[0], sizeof row);
  }
#ifndef HASTY
  wait_for_dma();
#endif
  HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_SET);
  while (1) {
  }
}
