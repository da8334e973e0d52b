/* The calls of the Pico SDK that display drivers use, for an RP2040 at 125 MHz. */

#ifndef LCDSIM_PICO_H
#define LCDSIM_PICO_H

#include <assert.h>
#include <lcdsim/board.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned int uint;
enum { PICO_OK = 0, PICO_ERROR_GENERIC = -1, PICO_ERROR_TIMEOUT = -2 };

#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#define bi_decl(...)
#define __not_in_flash_func(name) name
#define __time_critical_func(name) name
/* Unlike assert(), it stays under NDEBUG. */
#define hard_assert(holds) \
  ((holds) ? (void)0 : ((void)fputs("hard_assert failed: " #holds "\n", stderr), __builtin_abort()))

/* The pins of the Pico board. */
#define PICO_DEFAULT_LED_PIN 25
#define PICO_DEFAULT_I2C_SDA_PIN 4
#define PICO_DEFAULT_I2C_SCL_PIN 5
#define PICO_DEFAULT_SPI_RX_PIN 16
#define PICO_DEFAULT_SPI_CSN_PIN 17
#define PICO_DEFAULT_SPI_SCK_PIN 18
#define PICO_DEFAULT_SPI_TX_PIN 19

/* ---- Time ---- */

typedef uint64_t absolute_time_t;
typedef struct repeating_timer repeating_timer_t;
typedef bool (*repeating_timer_callback_t)(repeating_timer_t* timer);
struct repeating_timer {
  int64_t delay_us;
  int alarm_id;
  repeating_timer_callback_t callback;
  void* user_data;
};
enum clock_index { clk_sys = 5, clk_peri = 6 };

static inline bool stdio_init_all(void) { return true; }
uint32_t clock_get_hz(enum clock_index clock);
void sleep_ms(uint32_t milliseconds);
void sleep_us(uint64_t microseconds);
void sleep_until(absolute_time_t time);
void busy_wait_us(uint64_t microseconds);
static inline void busy_wait_ms(uint32_t milliseconds) { busy_wait_us(1000ULL * milliseconds); }
#define busy_wait_us_32 busy_wait_us
void busy_wait_at_least_cycles(uint32_t cycles);
static inline void tight_loop_contents(void) {}
void __wfi(void);
uint64_t time_us_64(void);
static inline uint32_t time_us_32(void) { return (uint32_t)time_us_64(); }
#define get_absolute_time time_us_64
static inline uint64_t to_us_since_boot(absolute_time_t time) { return time; }
static inline uint32_t to_ms_since_boot(absolute_time_t time) { return (uint32_t)(time / 1000); }
static inline absolute_time_t make_timeout_time_us(uint64_t us) { return time_us_64() + us; }
static inline absolute_time_t make_timeout_time_ms(uint32_t ms) {
  return time_us_64() + 1000ULL * ms;
}
static inline bool time_reached(absolute_time_t time) { return time_us_64() >= time; }
static inline int64_t absolute_time_diff_us(absolute_time_t from, absolute_time_t to) {
  return (int64_t)(to - from);
}
bool add_repeating_timer_us(int64_t delay_us, repeating_timer_callback_t callback, void* user_data,
                            repeating_timer_t* timer);
#define add_repeating_timer_ms(ms, ...) add_repeating_timer_us(1000LL * (ms), __VA_ARGS__)
bool cancel_repeating_timer(repeating_timer_t* timer);

/* ---- GPIO, and PWM as far as it dims a backlight ---- */

#define GPIO_OUT 1
#define GPIO_IN 0
typedef enum gpio_function {
  GPIO_FUNC_SPI = 1,
  GPIO_FUNC_UART,
  GPIO_FUNC_I2C,
  GPIO_FUNC_PWM,
  GPIO_FUNC_SIO,
  GPIO_FUNC_NULL = 31
} gpio_function_t;
enum { GPIO_IRQ_EDGE_FALL = 4, GPIO_IRQ_EDGE_RISE = 8 };
enum { PWM_CHAN_A, PWM_CHAN_B };
typedef void (*gpio_irq_callback_t)(uint gpio, uint32_t events);

void gpio_init(uint gpio);
void gpio_init_mask(uint32_t mask);
void gpio_set_function(uint gpio, gpio_function_t function);
void gpio_set_dir(uint gpio, bool out);
void gpio_set_dir_masked(uint32_t mask, uint32_t outputs);
#define gpio_set_dir_out_masked(mask) gpio_set_dir_masked(mask, UINT32_MAX)
#define gpio_set_dir_in_masked(mask) gpio_set_dir_masked(mask, 0)
void gpio_set_pulls(uint gpio, bool up, bool down);
#define gpio_pull_up(gpio) gpio_set_pulls(gpio, true, false)
#define gpio_pull_down(gpio) gpio_set_pulls(gpio, false, true)
#define gpio_disable_pulls(gpio) gpio_set_pulls(gpio, false, false)
void gpio_put(uint gpio, bool level);
void gpio_put_masked(uint32_t mask, uint32_t levels);
#define gpio_set_mask(mask) gpio_put_masked(mask, UINT32_MAX)
#define gpio_clr_mask(mask) gpio_put_masked(mask, 0)
#define gpio_put_all(levels) gpio_put_masked(UINT32_MAX, levels)
bool gpio_get(uint gpio);
void gpio_set_irq_enabled_with_callback(uint gpio, uint32_t events, bool enabled,
                                        gpio_irq_callback_t callback);

static inline uint pwm_gpio_to_slice_num(uint gpio) { return gpio >> 1 & 7; }
static inline uint pwm_gpio_to_channel(uint gpio) { return gpio & 1; }
void pwm_set_wrap(uint slice, uint16_t wrap);
#define pwm_set_clkdiv(slice, divider) ((void)(slice), (void)(divider))
typedef struct {
  uint32_t top;
} pwm_config;
static inline pwm_config pwm_get_default_config(void) {
  const pwm_config config = {UINT16_MAX};
  return config;
}
#define pwm_config_set_wrap(config, wrap) ((void)((config)->top = (wrap)))
#define pwm_config_set_clkdiv(config, divider) ((void)(config), (void)(divider))
/* It sets both levels to 0. */
void pwm_init(uint slice, const pwm_config* config, bool starts);
void pwm_set_enabled(uint slice, bool enabled);
void pwm_set_chan_level(uint slice, uint channel, uint16_t level);
#define pwm_set_gpio_level(gpio, level) \
  pwm_set_chan_level(pwm_gpio_to_slice_num(gpio), pwm_gpio_to_channel(gpio), level)

/* ---- SPI, and DMA to it ---- */

typedef struct spi_inst {
  volatile uint32_t dr; /* only as the address that DMA writes to */
} spi_inst_t, spi_hw_t;
extern spi_inst_t lcdsim_pico_spi[2];
#define spi0 (&lcdsim_pico_spi[0])
#define spi1 (&lcdsim_pico_spi[1])
#define spi_default spi0
#define PICO_DEFAULT_SPI_INSTANCE spi0
typedef enum { SPI_CPHA_0, SPI_CPHA_1 } spi_cpha_t;
typedef enum { SPI_CPOL_0, SPI_CPOL_1 } spi_cpol_t;
typedef enum { SPI_LSB_FIRST, SPI_MSB_FIRST } spi_order_t;

uint spi_init(spi_inst_t* spi, uint baudrate);
uint spi_set_baudrate(spi_inst_t* spi, uint baudrate);
uint spi_get_baudrate(const spi_inst_t* spi);
void spi_set_format(spi_inst_t* spi, uint bits, spi_cpol_t cpol, spi_cpha_t cpha,
                    spi_order_t order);
int spi_write_blocking(spi_inst_t* spi, const uint8_t* out, size_t count);
int spi_write16_blocking(spi_inst_t* spi, const uint16_t* out, size_t count);
int spi_write_read_blocking(spi_inst_t* spi, const uint8_t* out, uint8_t* in, size_t count);
int spi_read_blocking(spi_inst_t* spi, uint8_t repeated_out, uint8_t* in, size_t count);
bool spi_is_busy(const spi_inst_t* spi);
/* The FIFO has room long before the port is idle. */
bool spi_is_writable(const spi_inst_t* spi);
#define spi_get_hw(spi) (spi)
#define spi_get_index(spi) ((uint)((spi) == spi1))
#define spi_get_dreq(spi, is_tx) (DREQ_SPI0_TX + 2 * spi_get_index(spi) + !(is_tx))

enum { DREQ_SPI0_TX = 16, DREQ_SPI1_TX = 18, DMA_IRQ_0 = 11 };
enum dma_channel_transfer_size { DMA_SIZE_8, DMA_SIZE_16, DMA_SIZE_32 };
typedef struct {
  enum dma_channel_transfer_size size;
  bool increments, increments_write;
  uint8_t dreq;
} dma_channel_config;
typedef void (*irq_handler_t)(void);

int dma_claim_unused_channel(bool required);
dma_channel_config dma_channel_get_default_config(uint channel);
#define channel_config_set_transfer_data_size(config, value) ((void)((config)->size = (value)))
#define channel_config_set_read_increment(config, value) ((void)((config)->increments = (value)))
#define channel_config_set_write_increment(config, value) \
  ((void)((config)->increments_write = (value)))
#define channel_config_set_dreq(config, value) ((void)((config)->dreq = (uint8_t)(value)))
void dma_channel_configure(uint channel, const dma_channel_config* config, volatile void* to,
                           const volatile void* from, uint count, bool trigger);
void dma_channel_set_read_addr(uint channel, const volatile void* from, bool trigger);
void dma_channel_set_trans_count(uint channel, uint32_t count, bool trigger);
void dma_channel_transfer_from_buffer_now(uint channel, const volatile void* from, uint32_t count);
void dma_channel_start(uint channel);
/* As on the chip, a channel is done while the SPI port's FIFO still holds eight words. */
bool dma_channel_is_busy(uint channel);
void dma_channel_wait_for_finish_blocking(uint channel);
void dma_channel_set_irq0_enabled(uint channel, bool enabled);
void dma_channel_acknowledge_irq0(uint channel);
void irq_set_exclusive_handler(uint irq, irq_handler_t handler);
void irq_set_enabled(uint irq, bool enabled);

/* ---- I2C ---- */

typedef struct i2c_inst {
  int index;
} i2c_inst_t;
extern i2c_inst_t i2c0_inst, i2c1_inst;
#define i2c0 (&i2c0_inst)
#define i2c1 (&i2c1_inst)
#define i2c_default i2c0

uint i2c_init(i2c_inst_t* i2c, uint baudrate);
uint i2c_set_baudrate(i2c_inst_t* i2c, uint baudrate);
int i2c_write_blocking(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, size_t count,
                       bool nostop);
int i2c_read_blocking(i2c_inst_t* i2c, uint8_t address, uint8_t* in, size_t count, bool nostop);
int i2c_write_timeout_us(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, size_t count,
                         bool nostop, uint microseconds);
int i2c_read_timeout_us(i2c_inst_t* i2c, uint8_t address, uint8_t* in, size_t count, bool nostop,
                        uint microseconds);

#ifdef __cplusplus
}
#endif

#endif
