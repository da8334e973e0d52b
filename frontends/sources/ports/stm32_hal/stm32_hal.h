/* The calls of ST's HAL that display drivers use, and as much more as the main.c from CubeMX needs
 * for an F1 or F4. There are no registers. */

#ifndef LCDSIM_STM32_HAL_H
#define LCDSIM_STM32_HAL_H

#include <lcdsim/board.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { RESET, SET } FlagStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;
#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(value) ((void)(value))
#define __IO volatile
#define __STATIC_INLINE static inline
#define __weak __attribute__((weak))

/* Clock gates and the NVIC are not modelled: every peripheral runs, and calls back. */
#define __HAL_RCC_GPIOA_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOB_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOC_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOD_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOE_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOF_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOG_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOH_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOI_CLK_ENABLE() ((void)0)
#define __HAL_RCC_AFIO_CLK_ENABLE() ((void)0)
#define __HAL_RCC_SYSCFG_CLK_ENABLE() ((void)0)
#define __HAL_RCC_PWR_CLK_ENABLE() ((void)0)
#define __HAL_RCC_DMA1_CLK_ENABLE() ((void)0)
#define __HAL_RCC_DMA2_CLK_ENABLE() ((void)0)
#define __HAL_RCC_SPI1_CLK_ENABLE() ((void)0)
#define __HAL_RCC_SPI2_CLK_ENABLE() ((void)0)
#define __HAL_RCC_SPI3_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C1_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C2_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C3_CLK_ENABLE() ((void)0)
#define __HAL_PWR_VOLTAGESCALING_CONFIG(...) ((void)0)
#define HAL_NVIC_SetPriority(...) ((void)0)
#define HAL_NVIC_EnableIRQ(...) ((void)0)
#define HAL_SYSTICK_Config(...) ((void)0)
#define HAL_SYSTICK_CLKSourceConfig(...) ((void)0)
#define __disable_irq() ((void)0)
#define __enable_irq() ((void)0)

/* ---- Clocks and time ---- */

#ifndef HSE_VALUE
#define HSE_VALUE 8000000U
#endif
/* The library learns the HSI's rate from the family whose header a file includes. */
extern uint32_t lcdsim_stm32_hsi_hertz;
#ifdef LCDSIM_STM32_HAS_SLOW_HSI
__attribute__((constructor)) static void lcdsim_stm32_set_hsi(void) {
  lcdsim_stm32_hsi_hertz = 8000000;
}
#endif
typedef struct {
  uint32_t PLLState, PLLSource, PLLMUL, PLLM, PLLN, PLLP, PLLQ, PLLR;
} RCC_PLLInitTypeDef;
typedef struct {
  uint32_t OscillatorType, HSEState, HSEPredivValue, LSEState, HSIState, HSICalibrationValue,
      LSIState;
  RCC_PLLInitTypeDef PLL;
} RCC_OscInitTypeDef;
typedef struct {
  uint32_t ClockType, SYSCLKSource, AHBCLKDivider, APB1CLKDivider, APB2CLKDivider;
} RCC_ClkInitTypeDef;
/* Dividers and multipliers stand for themselves. */
enum {
  RCC_OSCILLATORTYPE_HSE = 1,
  RCC_OSCILLATORTYPE_HSI = 2,
  RCC_OSCILLATORTYPE_LSE = 4,
  RCC_OSCILLATORTYPE_LSI = 8
};
enum {
  RCC_CLOCKTYPE_SYSCLK = 1,
  RCC_CLOCKTYPE_HCLK = 2,
  RCC_CLOCKTYPE_PCLK1 = 4,
  RCC_CLOCKTYPE_PCLK2 = 8
};
enum {
  RCC_HSE_ON = 1,
  RCC_HSE_BYPASS = 2,
  RCC_HSI_ON = 1,
  RCC_LSE_ON = 1,
  RCC_LSI_ON = 1,
  RCC_HSICALIBRATION_DEFAULT = 16
};
enum { RCC_PLL_NONE, RCC_PLL_OFF, RCC_PLL_ON };
enum { RCC_PLLSOURCE_HSI, RCC_PLLSOURCE_HSI_DIV2, RCC_PLLSOURCE_HSE };
enum { RCC_SYSCLKSOURCE_HSI, RCC_SYSCLKSOURCE_HSE, RCC_SYSCLKSOURCE_PLLCLK };
enum { RCC_HSE_PREDIV_DIV1 = 1, RCC_HSE_PREDIV_DIV2 = 2 };
enum {
  RCC_PLL_MUL2 = 2,
  RCC_PLL_MUL3,
  RCC_PLL_MUL4,
  RCC_PLL_MUL5,
  RCC_PLL_MUL6,
  RCC_PLL_MUL7,
  RCC_PLL_MUL8,
  RCC_PLL_MUL9,
  RCC_PLL_MUL10,
  RCC_PLL_MUL11,
  RCC_PLL_MUL12,
  RCC_PLL_MUL13,
  RCC_PLL_MUL14,
  RCC_PLL_MUL15,
  RCC_PLL_MUL16
};
enum { RCC_PLLP_DIV2 = 2, RCC_PLLP_DIV4 = 4, RCC_PLLP_DIV6 = 6, RCC_PLLP_DIV8 = 8 };
enum { RCC_SYSCLK_DIV1 = 1, RCC_SYSCLK_DIV2 = 2, RCC_SYSCLK_DIV4 = 4, RCC_SYSCLK_DIV8 = 8 };
enum {
  RCC_HCLK_DIV1 = 1,
  RCC_HCLK_DIV2 = 2,
  RCC_HCLK_DIV4 = 4,
  RCC_HCLK_DIV8 = 8,
  RCC_HCLK_DIV16 = 16
};
enum {
  FLASH_LATENCY_0,
  FLASH_LATENCY_1,
  FLASH_LATENCY_2,
  FLASH_LATENCY_3,
  FLASH_LATENCY_4,
  FLASH_LATENCY_5
};

static inline HAL_StatusTypeDef HAL_Init(void) { return HAL_OK; }
HAL_StatusTypeDef lcdsim_stm32_oscillators(const RCC_OscInitTypeDef* config, uint32_t crystal);
#define HAL_RCC_OscConfig(config) lcdsim_stm32_oscillators(config, HSE_VALUE)
HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef* config, uint32_t latency);
uint32_t HAL_RCC_GetHCLKFreq(void);
uint32_t HAL_RCC_GetPCLK1Freq(void);
uint32_t HAL_RCC_GetPCLK2Freq(void);
#define SystemCoreClock HAL_RCC_GetHCLKFreq()

/* As on the chip, it waits for one tick more than it is asked to. */
void HAL_Delay(uint32_t milliseconds);
uint32_t HAL_GetTick(void);
void __NOP(void);
void __WFI(void);

/* The cycle counter, for delays of microseconds. */
typedef struct {
  volatile uint32_t CTRL, CYCCNT, DEMCR;
} DWT_Type;
DWT_Type* lcdsim_stm32_dwt(void);
#define DWT lcdsim_stm32_dwt()
#define CoreDebug DWT
#define DWT_CTRL_CYCCNTENA_Msk 1U
#define CoreDebug_DEMCR_TRCENA_Msk (1U << 24)

/* A timer's counter, for the same. One whose Prescaler is 0 counts microseconds. */
typedef struct {
  struct {
    uint32_t Prescaler, Period;
  } Init;
  int64_t zero_at;
  bool is_started, is_checked;
} TIM_HandleTypeDef;
HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef* timer);
#define __HAL_TIM_SET_COUNTER lcdsim_stm32_set_counter
HAL_StatusTypeDef lcdsim_stm32_set_counter(TIM_HandleTypeDef* timer, uint32_t count);
uint32_t __HAL_TIM_GET_COUNTER(TIM_HandleTypeDef* timer);

/* ---- GPIO. A pin that HAL_GPIO_Init() has not set up is an output once it is written. ---- */

typedef struct {
  char has_no_registers;
} GPIO_TypeDef;
extern GPIO_TypeDef lcdsim_stm32_gpio[9];
#define GPIOA (&lcdsim_stm32_gpio[0])
#define GPIOB (&lcdsim_stm32_gpio[1])
#define GPIOC (&lcdsim_stm32_gpio[2])
#define GPIOD (&lcdsim_stm32_gpio[3])
#define GPIOE (&lcdsim_stm32_gpio[4])
#define GPIOF (&lcdsim_stm32_gpio[5])
#define GPIOG (&lcdsim_stm32_gpio[6])
#define GPIOH (&lcdsim_stm32_gpio[7])
#define GPIOI (&lcdsim_stm32_gpio[8])
#define GPIO_PIN_0 0x0001U
#define GPIO_PIN_1 0x0002U
#define GPIO_PIN_2 0x0004U
#define GPIO_PIN_3 0x0008U
#define GPIO_PIN_4 0x0010U
#define GPIO_PIN_5 0x0020U
#define GPIO_PIN_6 0x0040U
#define GPIO_PIN_7 0x0080U
#define GPIO_PIN_8 0x0100U
#define GPIO_PIN_9 0x0200U
#define GPIO_PIN_10 0x0400U
#define GPIO_PIN_11 0x0800U
#define GPIO_PIN_12 0x1000U
#define GPIO_PIN_13 0x2000U
#define GPIO_PIN_14 0x4000U
#define GPIO_PIN_15 0x8000U
#define GPIO_PIN_All 0xFFFFU
typedef unsigned GPIO_PinState; /* drivers pass any number */
enum { GPIO_PIN_RESET, GPIO_PIN_SET };
typedef struct {
  uint32_t Pin, Mode, Pull, Speed, Alternate;
} GPIO_InitTypeDef;
enum {
  GPIO_MODE_INPUT,
  GPIO_MODE_OUTPUT_PP,
  GPIO_MODE_OUTPUT_OD,
  GPIO_MODE_AF_PP,
  GPIO_MODE_AF_OD,
  GPIO_MODE_ANALOG,
  GPIO_MODE_IT_RISING,
  GPIO_MODE_IT_FALLING,
  GPIO_MODE_IT_RISING_FALLING,
  GPIO_MODE_EVT_RISING
};
enum { GPIO_NOPULL, GPIO_PULLUP, GPIO_PULLDOWN };
enum {
  GPIO_SPEED_FREQ_LOW,
  GPIO_SPEED_FREQ_MEDIUM,
  GPIO_SPEED_FREQ_HIGH,
  GPIO_SPEED_FREQ_VERY_HIGH
};

void HAL_GPIO_Init(GPIO_TypeDef* port, const GPIO_InitTypeDef* config);
void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pins, GPIO_PinState state);
void HAL_GPIO_TogglePin(GPIO_TypeDef* port, uint16_t pins);
GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef* port, uint16_t pins);
void HAL_GPIO_EXTI_Callback(uint16_t pin);

/* ---- SPI and I2C. A handle that is all zeros is port 1 as CubeMX first sets it up. ---- */

typedef struct {
  int number;
} SPI_TypeDef, I2C_TypeDef;
extern SPI_TypeDef lcdsim_stm32_ports[3];
#define SPI1 (&lcdsim_stm32_ports[0])
#define SPI2 (&lcdsim_stm32_ports[1])
#define SPI3 (&lcdsim_stm32_ports[2])
#define I2C1 SPI1
#define I2C2 SPI2
#define I2C3 SPI3

typedef enum { HAL_DMA_STATE_RESET, HAL_DMA_STATE_READY, HAL_DMA_STATE_BUSY } HAL_DMA_StateTypeDef;
enum { DMA_MINC_ENABLE, DMA_MINC_DISABLE };
typedef struct {
  struct {
    uint32_t MemInc;
  } Init;
  volatile HAL_DMA_StateTypeDef State;
} DMA_HandleTypeDef;
#define __HAL_LINKDMA(handle, field, dma) ((void)((handle)->field = &(dma)))
HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef* dma);
HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef* dma);

typedef enum {
  HAL_SPI_STATE_RESET,
  HAL_SPI_STATE_READY,
  HAL_SPI_STATE_BUSY,
  HAL_SPI_STATE_BUSY_TX
} HAL_SPI_StateTypeDef;
typedef struct {
  uint32_t Mode, Direction, DataSize, CLKPolarity, CLKPhase, NSS, BaudRatePrescaler, FirstBit,
      TIMode, CRCCalculation, CRCPolynomial;
} SPI_InitTypeDef;
typedef struct {
  SPI_TypeDef* Instance;
  SPI_InitTypeDef Init;
  DMA_HandleTypeDef* hdmatx;
  volatile HAL_SPI_StateTypeDef State;
} SPI_HandleTypeDef;
enum { SPI_MODE_MASTER = 0, SPI_TIMODE_DISABLE = 0, SPI_CRCCALCULATION_DISABLE = 0 };
enum { SPI_DIRECTION_2LINES, SPI_DIRECTION_1LINE };
enum { SPI_DATASIZE_8BIT, SPI_DATASIZE_9BIT, SPI_DATASIZE_16BIT = 8 };
enum { SPI_POLARITY_LOW, SPI_POLARITY_HIGH };
enum { SPI_PHASE_1EDGE, SPI_PHASE_2EDGE };
enum { SPI_NSS_SOFT, SPI_NSS_HARD_OUTPUT };
enum { SPI_FIRSTBIT_MSB, SPI_FIRSTBIT_LSB };
enum {
  SPI_BAUDRATEPRESCALER_2,
  SPI_BAUDRATEPRESCALER_4,
  SPI_BAUDRATEPRESCALER_8,
  SPI_BAUDRATEPRESCALER_16,
  SPI_BAUDRATEPRESCALER_32,
  SPI_BAUDRATEPRESCALER_64,
  SPI_BAUDRATEPRESCALER_128,
  SPI_BAUDRATEPRESCALER_256
};

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef* spi);
HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count,
                                   uint32_t timeout);
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef* spi, uint8_t* in, uint16_t count,
                                  uint32_t timeout);
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef* spi, const uint8_t* out, uint8_t* in,
                                          uint16_t count, uint32_t timeout);
HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count);
HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef* spi, const uint8_t* out, uint16_t count);
HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef* spi);
void HAL_SPI_MspInit(SPI_HandleTypeDef* spi);
void HAL_SPI_TxHalfCpltCallback(SPI_HandleTypeDef* spi);
void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* spi);

typedef enum {
  HAL_I2C_STATE_RESET,
  HAL_I2C_STATE_READY,
  HAL_I2C_STATE_BUSY_TX
} HAL_I2C_StateTypeDef;
typedef struct {
  uint32_t ClockSpeed, Timing, DutyCycle, OwnAddress1, AddressingMode, DualAddressMode, OwnAddress2,
      GeneralCallMode, NoStretchMode;
} I2C_InitTypeDef;
typedef struct {
  I2C_TypeDef* Instance;
  I2C_InitTypeDef Init;
  volatile HAL_I2C_StateTypeDef State;
} I2C_HandleTypeDef;
enum {
  I2C_DUTYCYCLE_2 = 0,
  I2C_ADDRESSINGMODE_7BIT = 0,
  I2C_DUALADDRESS_DISABLE = 0,
  I2C_GENERALCALL_DISABLE = 0,
  I2C_NOSTRETCH_DISABLE = 0
};
enum { I2C_MEMADD_SIZE_8BIT = 1, I2C_MEMADD_SIZE_16BIT = 16 };

/* Addresses are shifted left by one bit. */
HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef* i2c);
HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef* i2c, uint16_t address,
                                          const uint8_t* out, uint16_t count, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* in,
                                         uint16_t count, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t location,
                                    uint16_t location_size, const uint8_t* out, uint16_t count,
                                    uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t location,
                                   uint16_t location_size, uint8_t* in, uint16_t count,
                                   uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef* i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Transmit_DMA(I2C_HandleTypeDef* i2c, uint16_t address,
                                              const uint8_t* out, uint16_t count);
#define HAL_I2C_Master_Transmit_IT HAL_I2C_Master_Transmit_DMA
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef* i2c);
void HAL_I2C_MspInit(I2C_HandleTypeDef* i2c);
void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* i2c);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* i2c);

/* ---- A UART, which writes to standard output ---- */

typedef struct {
  I2C_TypeDef* Instance;
  struct {
    uint32_t BaudRate, WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling;
  } Init;
} UART_HandleTypeDef;
#define USART1 SPI1
#define USART2 SPI2
#define USART3 SPI3
enum {
  UART_WORDLENGTH_8B = 0,
  UART_STOPBITS_1 = 0,
  UART_PARITY_NONE = 0,
  UART_MODE_TX_RX = 0,
  UART_HWCONTROL_NONE = 0,
  UART_OVERSAMPLING_16 = 0
};
#define HAL_UART_Init(uart) ((void)(uart), HAL_OK)
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* uart, const uint8_t* out, uint16_t count,
                                    uint32_t timeout);

#ifdef __cplusplus
}
#endif

#endif
