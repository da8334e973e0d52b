// The STM32F103. Its reference manual is RM0008.

#include "chip.hpp"

namespace lcdsim::mcu::stm32 {

const Series& f1_series() {
  static constexpr Version rtc{nullptr, "CRH CRL PRLH PRLL DIVH DIVL CNTH CNTL"},
      adc3{nullptr, "SR CR1 CR2"};
  constexpr Gate::Registers ahb{0x14, 0}, apb2{0x18, 0x0C}, apb1{0x1C, 0x10};
  constexpr unsigned high = f103_high, fixed = 0;
  // clang-format off
  static const Series series{Core::M3, 8_MHz, {0x1FFFF7E0, 15, 0}, 'D', {
      {"TIM2",   timer_16,     0x40000000, {apb1, 0},  {28}},
      {"TIM3",   timer_16,     0x40000400, {apb1, 1},  {29}},
      {"TIM4",   timer_16,     0x40000800, {apb1, 2},  {30}},
      {"TIM5",   timer_16,     0x40000C00, {apb1, 3},  {50}, high},
      {"TIM6",   timer_16,     0x40001000, {apb1, 4},  {54}, high},
      {"TIM7",   timer_16,     0x40001400, {apb1, 5},  {55}, high},
      {"RTC",    rtc,          0x40002800},
      {"WWDG",   unmodelled,   0x40002C00},
      {"IWDG",   iwdg,         0x40003000},
      {"SPI2",   spi,          0x40003800, {apb1, 14}, {36}},
      {"SPI3",   spi,          0x40003C00, {apb1, 15}, {51}, high},
      {"USART2", usart,        0x40004400, {apb1, 17}, {38}},
      {"USART3", usart,        0x40004800, {apb1, 18}, {39}},
      {"UART4",  usart,        0x40004C00, {apb1, 19}, {52}, high},
      {"UART5",  usart,        0x40005000, {apb1, 20}, {53}, high},
      {"I2C1",   i2c,          0x40005400, {apb1, 21}, {31, 32}},
      {"I2C2",   i2c,          0x40005800, {apb1, 22}, {33, 34}},
      {"USB",    unmodelled,   0x40005C00},
      {"CAN1",   can,          0x40006400},
      {"BKP",    plain,        0x40006C00},
      {"PWR",    pwr,          0x40007000},
      {"DAC",    unmodelled,   0x40007400, {}, {}, high},
      {"AFIO",   afio,         0x40010000, {apb2, 0}},
      {"EXTI",   exti,         0x40010400, {}, {6, 7, 8, 9, 10, 23, 40}},
      {"GPIOA",  gpio_f1,      0x40010800, {apb2, 2}},
      {"GPIOB",  gpio_f1,      0x40010C00, {apb2, 3}},
      {"GPIOC",  gpio_f1,      0x40011000, {apb2, 4}},
      {"GPIOD",  gpio_f1,      0x40011400, {apb2, 5}},
      {"GPIOE",  gpio_f1,      0x40011800, {apb2, 6}},
      {"GPIOF",  gpio_f1,      0x40011C00, {apb2, 7},  {}, high},
      {"GPIOG",  gpio_f1,      0x40012000, {apb2, 8},  {}, high},
      {"ADC1",   adc_f1,       0x40012400, {apb2, 9},  {18}},
      {"ADC2",   adc_f1,       0x40012800, {apb2, 10}, {18}},
      {"TIM1",   timer_16,     0x40012C00, {apb2, 11}, {25, 27}},
      {"SPI1",   spi,          0x40013000, {apb2, 12}, {35}},
      {"TIM8",   timer_16,     0x40013400, {apb2, 13}, {44, 46}, high},
      {"USART1", usart,        0x40013800, {apb2, 14}, {37}},
      {"ADC3",   adc3,         0x40013C00, {apb2, 15}, {47}, high},
      {"SDIO",   sdio,         0x40018000, {}, {}, high},
      {"DMA1",   dma_channels, 0x40020000, {ahb, 0},   {11, 12, 13, 14, 15, 16, 17}},
      {"DMA2",   dma_channels, 0x40020400, {ahb, 1},   {56, 57, 58, 59, 59}, high},
      {"RCC",    rcc_f1,       0x40021000},
      {"FLASH",  flash_f1,     0x40022000},
      {"CRC",    unmodelled,   0x40023000},
      {"FSMC",   fsmc_f1,      0xA0000000, {ahb, 8},   {}, high},
  }, {
      {"SPI1_SCK", 0, "A5 B3"},   {"SPI1_MISO", 0, "A6 B4"},   {"SPI1_MOSI", 0, "A7 B5"},   {"SPI1_NSS", 0, "A4 A15"},
      {"SPI2_SCK", fixed, "B13"}, {"SPI2_MISO", fixed, "B14"}, {"SPI2_MOSI", fixed, "B15"}, {"SPI2_NSS", fixed, "B12"},
      {"SPI3_SCK", fixed, "B3"},  {"SPI3_MISO", fixed, "B4"},  {"SPI3_MOSI", fixed, "B5"},  {"SPI3_NSS", fixed, "A15"},
      {"I2C1_SCL", 1, "B6 B8"},   {"I2C1_SDA", 1, "B7 B9"},
      {"I2C2_SCL", fixed, "B10"}, {"I2C2_SDA", fixed, "B11"},
      {"TIM1_CH1", 7, "A8 E9"},        {"TIM1_CH2", 7, "A9 E11"},       {"TIM1_CH3", 7, "A10 E13"}, {"TIM1_CH4", 7, "A11 E14"},
      {"TIM2_CH1", 8, "A0 A15"},       {"TIM2_CH2", 8, "A1 B3"},        {"TIM2_CH3", 9, "A2 B10"},  {"TIM2_CH4", 9, "A3 B11"},
      {"TIM3_CH1", 10, "A6 - B4 C6"},  {"TIM3_CH2", 10, "A7 - B5 C7"},  {"TIM3_CH3", 10, "B0 C8"},  {"TIM3_CH4", 10, "B1 C9"},
      {"TIM4_CH1", 12, "B6 D12"},      {"TIM4_CH2", 12, "B7 D13"},      {"TIM4_CH3", 12, "B8 D14"}, {"TIM4_CH4", 12, "B9 D15"},
      {"TIM5_CH1", fixed, "A0"},       {"TIM5_CH2", fixed, "A1"},       {"TIM5_CH3", fixed, "A2"},  {"TIM5_CH4", fixed, "A3"},
      {"TIM8_CH1", fixed, "C6"},       {"TIM8_CH2", fixed, "C7"},       {"TIM8_CH3", fixed, "C8"},  {"TIM8_CH4", fixed, "C9"},
  }, {
      {"SPI1_RX", 1, 1},   {"SPI1_TX", 1, 2},   {"SPI2_RX", 1, 3},   {"SPI2_TX", 1, 4},   {"SPI3_RX", 2, 0}, {"SPI3_TX", 2, 1},
      {"I2C1_RX", 1, 6},   {"I2C1_TX", 1, 5},   {"I2C2_RX", 1, 4},   {"I2C2_TX", 1, 3},
      {"USART1_RX", 1, 4}, {"USART1_TX", 1, 3}, {"USART2_RX", 1, 5}, {"USART2_TX", 1, 6},
      {"USART3_RX", 1, 2}, {"USART3_TX", 1, 1}, {"UART4_RX", 2, 2},  {"UART4_TX", 2, 4},
      {"ADC1_RX", 1, 0},
  }, {
      {0x40002804, 0x0028},  // RTC_CRL: RTOFF and RSF
  }};
  // clang-format on
  return series;
}

}  // namespace lcdsim::mcu::stm32
