// The STM32F401, F407, F410 and F411. Their reference manuals are RM0368, RM0090, RM0401 and
// RM0383.

#include "chip.hpp"

namespace lcdsim::mcu::stm32 {

const Series& f4_series() {
  static constexpr Version rtc{nullptr, "TR DR CR ISR"}, rng{nullptr, "CR SR DR"},
      otg{nullptr, "GOTGCTL GOTGINT GAHBCFG GUSBCFG GRSTCTL GINTSTS"};
  constexpr Gate::Registers ahb1{0x30, 0x10}, ahb3{0x38, 0x18}, apb1{0x40, 0x20}, apb2{0x44, 0x24};
  constexpr unsigned most = f401 | f407 | f411, f41x = f410 | f411, small = f401 | f41x;
  // clang-format off
  static const Series series{Core::M4, 16_MHz, {0x1FFF7A20, 31, 16}, 'H', {
      {"TIM2",   timer_32,     0x40000000, {apb1, 0},  {28}, most},
      {"TIM3",   timer_16,     0x40000400, {apb1, 1},  {29}, most},
      {"TIM4",   timer_16,     0x40000800, {apb1, 2},  {30}, most},
      {"TIM5",   timer_32,     0x40000C00, {apb1, 3},  {50}},
      {"TIM6",   timer_16,     0x40001000, {apb1, 4},  {54}, f407 | f410},
      {"TIM7",   timer_16,     0x40001400, {apb1, 5},  {55}, f407},
      {"TIM12",  timer_16,     0x40001800, {apb1, 6},  {43}, f407},
      {"TIM13",  timer_16,     0x40001C00, {apb1, 7},  {44}, f407},
      {"TIM14",  timer_16,     0x40002000, {apb1, 8},  {45}, f407},
      {"LPTIM1", unmodelled,   0x40002400, {}, {}, f410},
      {"RTC",    rtc,          0x40002800},
      {"WWDG",   unmodelled,   0x40002C00},
      {"IWDG",   iwdg,         0x40003000},
      {"SPI2",   spi,          0x40003800, {apb1, 14}, {36}},
      {"SPI3",   spi,          0x40003C00, {apb1, 15}, {51}, most},
      {"USART2", usart,        0x40004400, {apb1, 17}, {38}},
      {"USART3", usart,        0x40004800, {apb1, 18}, {39}, f407},
      {"UART4",  usart,        0x40004C00, {apb1, 19}, {52}, f407},
      {"UART5",  usart,        0x40005000, {apb1, 20}, {53}, f407},
      {"I2C1",   i2c,          0x40005400, {apb1, 21}, {31, 32}},
      {"I2C2",   i2c,          0x40005800, {apb1, 22}, {33, 34}},
      {"I2C3",   i2c,          0x40005C00, {apb1, 23}, {72, 73}, most},
      {"FMPI2C1", unmodelled,   0x40006000, {}, {}, f410},
      {"CAN1",   can,          0x40006400, {}, {}, f407},
      {"CAN2",   can,          0x40006800, {}, {}, f407},
      {"PWR",    pwr,          0x40007000, {apb1, 28}},
      {"DAC",    unmodelled,   0x40007400, {}, {}, f407 | f410},
      {"TIM1",   timer_16,     0x40010000, {apb2, 0},  {25, 27}},
      {"TIM8",   timer_16,     0x40010400, {apb2, 1},  {44, 46}, f407},
      {"USART1", usart,        0x40011000, {apb2, 4},  {37}},
      {"USART6", usart,        0x40011400, {apb2, 5},  {71}},
      {"ADC1",   adc_f4,       0x40012000, {apb2, 8},  {18}},
      {"SDIO",   sdio,         0x40012C00, {}, {}, most},
      {"SPI1",   spi,          0x40013000, {apb2, 12}, {35}},
      {"SPI4",   spi,          0x40013400, {apb2, 13}, {84}, f401 | f411},
      {"SYSCFG", plain,        0x40013800, {apb2, 14}},
      {"EXTI",   exti,         0x40013C00, {}, {6, 7, 8, 9, 10, 23, 40}},
      {"TIM9",   timer_16,     0x40014000, {apb2, 16}, {24}},
      {"TIM10",  timer_16,     0x40014400, {apb2, 17}, {25}, most},
      {"TIM11",  timer_16,     0x40014800, {apb2, 18}, {26}},
      {"SPI5",   spi,          0x40015000, {apb2, 20}, {85}, f41x},
      {"GPIOA",  gpio_f4,      0x40020000, {ahb1, 0}},
      {"GPIOB",  gpio_f4,      0x40020400, {ahb1, 1}},
      {"GPIOC",  gpio_f4,      0x40020800, {ahb1, 2}},
      {"GPIOD",  gpio_f4,      0x40020C00, {ahb1, 3},  {}, most},
      {"GPIOE",  gpio_f4,      0x40021000, {ahb1, 4},  {}, most},
      {"GPIOF",  gpio_f4,      0x40021400, {ahb1, 5},  {}, f407},
      {"GPIOG",  gpio_f4,      0x40021800, {ahb1, 6},  {}, f407},
      {"GPIOH",  gpio_f4,      0x40021C00, {ahb1, 7}},
      {"GPIOI",  gpio_f4,      0x40022000, {ahb1, 8},  {}, f407},
      {"CRC",    unmodelled,   0x40023000},
      {"RCC",    rcc_f4,       0x40023800},
      {"FLASH",  flash_f4,     0x40023C00},
      {"DMA1",   dma_streams,  0x40026000, {ahb1, 21}, {11, 12, 13, 14, 15, 16, 17, 47}},
      {"DMA2",   dma_streams,  0x40026400, {ahb1, 22}, {56, 57, 58, 59, 60, 68, 69, 70}},
      {"RNG",    rng,          0x40080000, {}, {}, f410},
      {"OTG_FS", otg,          0x50000000, {}, {}, most},
      {"RNG",    rng,          0x50060800, {}, {}, f407},
      {"FSMC",   fsmc_f4,      0xA0000000, {ahb3, 0},  {}, f407},
  }, {
      {"SPI1_SCK", 5, "A5 B3"},      {"SPI1_MISO", 5, "A6 B4"},      {"SPI1_MOSI", 5, "A7 B5"},      {"SPI1_NSS", 5, "A4 A15"},
      {"SPI2_SCK", 5, "B13 B10 I1"}, {"SPI2_MISO", 5, "B14 C2 I2"},  {"SPI2_MOSI", 5, "B15 C3 I3"},  {"SPI2_NSS", 5, "B12 B9 I0"},
      {"SPI2_SCK", 5, "D3", small},  {"SPI2_SCK", 5, "C7", f41x},
      {"SPI3_SCK", 6, "B3 C10"},     {"SPI3_MISO", 6, "B4 C11"},     {"SPI3_MOSI", 6, "B5 C12"},     {"SPI3_NSS", 6, "A4 A15"},
      {"SPI3_SCK", 7, "B12", f411},  {"SPI3_MOSI", 5, "D6", small},
      {"SPI4_SCK", 5, "E2 E12"},     {"SPI4_MISO", 5, "E5 E13"},     {"SPI4_MOSI", 5, "E6 E14"},     {"SPI4_NSS", 5, "E4 E11"},
      {"SPI4_SCK", 6, "B13", f411},  {"SPI4_MISO", 6, "A11", f411},  {"SPI4_MOSI", 5, "A1", f411},   {"SPI4_NSS", 6, "B12", f411},
      {"SPI5_SCK", 6, "B0 E2 E12"},  {"SPI5_MISO", 6, "A12 E5 E13"}, {"SPI5_MOSI", 6, "A10 B8 E6 E14"}, {"SPI5_NSS", 6, "B1 E4 E11"},
      {"I2C1_SCL", 4, "B6 B8"},      {"I2C1_SDA", 4, "B7 B9"},
      {"I2C2_SCL", 4, "B10 F1 H4"},  {"I2C2_SDA", 4, "B11 F0 H5"},   {"I2C2_SDA", 9, "B3", small},   {"I2C2_SDA", 9, "B9", f41x},
      {"I2C3_SCL", 4, "A8 H7"},      {"I2C3_SDA", 4, "C9 H8"},       {"I2C3_SDA", 9, "B4", small},   {"I2C3_SDA", 9, "B8", f411},
      {"TIM1_CH1", 1, "A8 E9"},      {"TIM1_CH2", 1, "A9 E11"},      {"TIM1_CH3", 1, "A10 E13"},     {"TIM1_CH4", 1, "A11 E14"},
      {"TIM2_CH1", 1, "A0 A5 A15"},  {"TIM2_CH2", 1, "A1 B3"},       {"TIM2_CH3", 1, "A2 B10"},      {"TIM2_CH4", 1, "A3 B11"},
      {"TIM3_CH1", 2, "A6 B4 C6"},   {"TIM3_CH2", 2, "A7 B5 C7"},    {"TIM3_CH3", 2, "B0 C8"},       {"TIM3_CH4", 2, "B1 C9"},
      {"TIM4_CH1", 2, "B6 D12"},     {"TIM4_CH2", 2, "B7 D13"},      {"TIM4_CH3", 2, "B8 D14"},      {"TIM4_CH4", 2, "B9 D15"},
      {"TIM5_CH1", 2, "A0 H10"},     {"TIM5_CH2", 2, "A1 H11"},      {"TIM5_CH3", 2, "A2 H12"},      {"TIM5_CH4", 2, "A3 I0"},
      {"TIM8_CH1", 3, "C6 I5"},      {"TIM8_CH2", 3, "C7 I6"},       {"TIM8_CH3", 3, "C8 I7"},       {"TIM8_CH4", 3, "C9 I2"},
      {"TIM9_CH1", 3, "A2 E5"},      {"TIM9_CH2", 3, "A3 E6"},       {"TIM10_CH1", 3, "B8 F6"},      {"TIM11_CH1", 3, "B9 F7"},
      {"TIM12_CH1", 9, "B14 H6"},    {"TIM12_CH2", 9, "B15 H9"},     {"TIM13_CH1", 9, "A6 F8"},      {"TIM14_CH1", 9, "A7 F9"},
  }, {
      {"SPI1_RX", 2, 0, 3}, {"SPI1_RX", 2, 2, 3}, {"SPI1_TX", 2, 3, 3}, {"SPI1_TX", 2, 5, 3}, {"SPI1_TX", 2, 2, 2, f41x},
      {"SPI2_RX", 1, 3, 0}, {"SPI2_TX", 1, 4, 0},
      {"SPI3_RX", 1, 0, 0}, {"SPI3_RX", 1, 2, 0}, {"SPI3_TX", 1, 5, 0}, {"SPI3_TX", 1, 7, 0},
      {"SPI4_RX", 2, 0, 4}, {"SPI4_RX", 2, 3, 5}, {"SPI4_RX", 2, 4, 4, f411}, {"SPI4_TX", 2, 1, 4}, {"SPI4_TX", 2, 4, 5},
      {"SPI5_RX", 2, 3, 2}, {"SPI5_RX", 2, 5, 7}, {"SPI5_TX", 2, 4, 2}, {"SPI5_TX", 2, 5, 5}, {"SPI5_TX", 2, 6, 7},
      {"I2C1_RX", 1, 0, 1}, {"I2C1_RX", 1, 5, 1}, {"I2C1_TX", 1, 6, 1}, {"I2C1_TX", 1, 7, 1}, {"I2C1_TX", 1, 1, 0, f41x},
      {"I2C2_RX", 1, 2, 7}, {"I2C2_RX", 1, 3, 7}, {"I2C2_TX", 1, 7, 7},
      {"I2C3_RX", 1, 2, 3}, {"I2C3_RX", 1, 1, 1, small}, {"I2C3_TX", 1, 4, 3}, {"I2C3_TX", 1, 5, 6, small},
      {"USART1_RX", 2, 2, 4}, {"USART1_RX", 2, 5, 4}, {"USART1_TX", 2, 7, 4},
      {"USART2_RX", 1, 5, 4}, {"USART2_RX", 1, 7, 6, f41x}, {"USART2_TX", 1, 6, 4},
      {"USART3_RX", 1, 1, 4}, {"USART3_TX", 1, 3, 4}, {"USART3_TX", 1, 4, 7},
      {"UART4_RX", 1, 2, 4},  {"UART4_TX", 1, 4, 4},  {"UART5_RX", 1, 0, 4},  {"UART5_TX", 1, 7, 4},
      {"USART6_RX", 2, 1, 5}, {"USART6_RX", 2, 2, 5}, {"USART6_TX", 2, 6, 5}, {"USART6_TX", 2, 7, 5},
      {"ADC1_RX", 2, 0, 0},   {"ADC1_RX", 2, 4, 0},
  }, {
      {0x4000280C, 0x0067},  // RTC_ISR: INITF, RSF, and those that allow writes
      {0x40007004, 0x4008},  // PWR_CSR: VOSRDY and BRR
  }};
  // clang-format on
  return series;
}

}  // namespace lcdsim::mcu::stm32
