/* ESP-IDF's drivers for GPIO, LEDC, the SPI master and I2C. */

#ifndef LCDSIM_ESP_IDF_DRIVERS_H
#define LCDSIM_ESP_IDF_DRIVERS_H

#include "system.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- GPIO ---- */

typedef int gpio_num_t;
enum {
  GPIO_NUM_NC = -1,
  GPIO_NUM_0,
  GPIO_NUM_1,
  GPIO_NUM_2,
  GPIO_NUM_3,
  GPIO_NUM_4,
  GPIO_NUM_5,
  GPIO_NUM_6,
  GPIO_NUM_7,
  GPIO_NUM_8,
  GPIO_NUM_9,
  GPIO_NUM_10,
  GPIO_NUM_11,
  GPIO_NUM_12,
  GPIO_NUM_13,
  GPIO_NUM_14,
  GPIO_NUM_15,
  GPIO_NUM_16,
  GPIO_NUM_17,
  GPIO_NUM_18,
  GPIO_NUM_19,
  GPIO_NUM_20,
  GPIO_NUM_21,
  GPIO_NUM_22,
  GPIO_NUM_23,
  GPIO_NUM_24,
  GPIO_NUM_25,
  GPIO_NUM_26,
  GPIO_NUM_27,
  GPIO_NUM_28,
  GPIO_NUM_29,
  GPIO_NUM_30,
  GPIO_NUM_31,
  GPIO_NUM_32,
  GPIO_NUM_33,
  GPIO_NUM_34,
  GPIO_NUM_35,
  GPIO_NUM_36,
  GPIO_NUM_37,
  GPIO_NUM_38,
  GPIO_NUM_39,
  GPIO_NUM_40,
  GPIO_NUM_41,
  GPIO_NUM_42,
  GPIO_NUM_43,
  GPIO_NUM_44,
  GPIO_NUM_45,
  GPIO_NUM_46,
  GPIO_NUM_47,
  GPIO_NUM_48,
  GPIO_NUM_MAX
};
typedef enum {
  GPIO_MODE_DISABLE = 0,
  GPIO_MODE_INPUT = 1,
  GPIO_MODE_OUTPUT = 2,
  GPIO_MODE_INPUT_OUTPUT = 3,
  GPIO_MODE_OUTPUT_OD = 6,
  GPIO_MODE_INPUT_OUTPUT_OD = 7
} gpio_mode_t;
typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum {
  GPIO_PULLUP_ONLY,
  GPIO_PULLDOWN_ONLY,
  GPIO_PULLUP_PULLDOWN,
  GPIO_FLOATING
} gpio_pull_mode_t;
typedef enum {
  GPIO_INTR_DISABLE,
  GPIO_INTR_POSEDGE,
  GPIO_INTR_NEGEDGE,
  GPIO_INTR_ANYEDGE
} gpio_int_type_t;
typedef struct {
  uint64_t pin_bit_mask;
  gpio_mode_t mode;
  gpio_pullup_t pull_up_en;
  gpio_pulldown_t pull_down_en;
  gpio_int_type_t intr_type;
} gpio_config_t;

esp_err_t gpio_config(const gpio_config_t* config);
esp_err_t gpio_reset_pin(gpio_num_t pin);
void esp_rom_gpio_pad_select_gpio(uint32_t pin);
#define gpio_pad_select_gpio esp_rom_gpio_pad_select_gpio
esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode);
esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull);
esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level);
int gpio_get_level(gpio_num_t pin);
esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type);
esp_err_t gpio_install_isr_service(int flags);
esp_err_t gpio_isr_handler_add(gpio_num_t pin, void (*handler)(void* argument), void* argument);

/* ---- LEDC, as far as it switches a backlight on or off ---- */

typedef int ledc_mode_t, ledc_channel_t, ledc_timer_t, ledc_timer_bit_t;
enum {
  LEDC_HIGH_SPEED_MODE = 0,
  LEDC_LOW_SPEED_MODE = 1,
  LEDC_AUTO_CLK = 0,
  LEDC_INTR_DISABLE = 0
};
enum { LEDC_TIMER_0, LEDC_TIMER_1, LEDC_TIMER_2, LEDC_TIMER_3 };
enum { LEDC_CHANNEL_0, LEDC_CHANNEL_1, LEDC_CHANNEL_2, LEDC_CHANNEL_3 };
enum {
  LEDC_TIMER_8_BIT = 8,
  LEDC_TIMER_10_BIT = 10,
  LEDC_TIMER_12_BIT = 12,
  LEDC_TIMER_13_BIT = 13
};
typedef struct {
  int speed_mode, duty_resolution, timer_num;
  uint32_t freq_hz;
  int clk_cfg;
} ledc_timer_config_t;
typedef struct {
  int gpio_num, speed_mode, channel, intr_type, timer_sel;
  uint32_t duty;
  int hpoint;
} ledc_channel_config_t;
esp_err_t ledc_timer_config(const ledc_timer_config_t* config);
esp_err_t ledc_channel_config(const ledc_channel_config_t* config);
esp_err_t ledc_set_duty(ledc_mode_t mode, ledc_channel_t channel, uint32_t duty);
esp_err_t ledc_update_duty(ledc_mode_t mode, ledc_channel_t channel);

/* ---- The SPI master ---- */

typedef enum {
  SPI1_HOST,
  SPI2_HOST,
  SPI3_HOST,
  HSPI_HOST = SPI2_HOST,
  VSPI_HOST = SPI3_HOST
} spi_host_device_t;
enum { SPI_DMA_DISABLED, SPI_DMA_CH1, SPI_DMA_CH2, SPI_DMA_CH_AUTO };
#define SPI_MASTER_FREQ_8M (80000000 / 10)
#define SPI_MASTER_FREQ_10M (80000000 / 8)
#define SPI_MASTER_FREQ_16M (80000000 / 5)
#define SPI_MASTER_FREQ_20M (80000000 / 4)
#define SPI_MASTER_FREQ_26M (80000000 / 3)
#define SPI_MASTER_FREQ_40M (80000000 / 2)
#define SPI_MASTER_FREQ_80M (80000000 / 1)
enum {
  SPI_DEVICE_TXBIT_LSBFIRST = 1,
  SPI_DEVICE_3WIRE = 4,
  SPI_DEVICE_POSITIVE_CS = 8,
  SPI_DEVICE_HALFDUPLEX = 16,
  SPI_DEVICE_NO_DUMMY = 64
};
enum { SPI_TRANS_USE_RXDATA = 4, SPI_TRANS_USE_TXDATA = 8, SPI_TRANS_CS_KEEP_ACTIVE = 256 };
enum { SPICOMMON_BUSFLAG_MASTER = 1 };

typedef struct {
  int mosi_io_num, miso_io_num, sclk_io_num, quadwp_io_num, quadhd_io_num, max_transfer_sz;
  uint32_t flags;
  int intr_flags;
} spi_bus_config_t;
typedef struct spi_transaction_t {
  uint32_t flags;
  uint16_t cmd;
  uint64_t addr;
  size_t length, rxlength; /* in bits */
  void* user;
  __extension__ union {
    const void* tx_buffer;
    uint8_t tx_data[4];
  };
  __extension__ union {
    void* rx_buffer;
    uint8_t rx_data[4];
  };
} spi_transaction_t;
typedef void (*transaction_cb_t)(spi_transaction_t* transaction);
typedef struct {
  uint8_t command_bits, address_bits, dummy_bits, mode;
  uint16_t duty_cycle_pos, cs_ena_pretrans;
  uint8_t cs_ena_posttrans;
  int clock_speed_hz, input_delay_ns, spics_io_num;
  uint32_t flags;
  int queue_size;
  transaction_cb_t pre_cb, post_cb;
} spi_device_interface_config_t;
typedef struct spi_device_t* spi_device_handle_t;

esp_err_t spi_bus_initialize(spi_host_device_t host, const spi_bus_config_t* config, int dma);
esp_err_t spi_bus_add_device(spi_host_device_t host, const spi_device_interface_config_t* config,
                             spi_device_handle_t* device);
esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t* transaction,
                                 TickType_t ticks);
esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t** transaction,
                                      TickType_t ticks);
esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t* transaction);
esp_err_t spi_device_polling_transmit(spi_device_handle_t device, spi_transaction_t* transaction);
esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks);
void spi_device_release_bus(spi_device_handle_t device);
#define spi_bus_dma_memory_alloc(host, size, capabilities) calloc(1, size)

/* ---- I2C: the driver of ESP-IDF 5.2 on, and the one before it ---- */

typedef int i2c_port_t, i2c_port_num_t;
enum { I2C_NUM_0, I2C_NUM_1 };
enum { I2C_CLK_SRC_DEFAULT = 0, I2C_ADDR_BIT_LEN_7 = 0 };
typedef struct i2c_master_bus_t* i2c_master_bus_handle_t;
typedef struct i2c_master_dev_t* i2c_master_dev_handle_t;
typedef struct {
  i2c_port_num_t i2c_port;
  gpio_num_t sda_io_num, scl_io_num;
  int clk_source;
  uint8_t glitch_ignore_cnt;
  int intr_priority;
  size_t trans_queue_depth;
  struct {
    uint32_t enable_internal_pullup : 1;
  } flags;
} i2c_master_bus_config_t;
typedef struct {
  int dev_addr_length;
  uint16_t device_address;
  uint32_t scl_speed_hz, scl_wait_us;
} i2c_device_config_t;

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t* config, i2c_master_bus_handle_t* bus);
esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t* config,
                                    i2c_master_dev_handle_t* device);
esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout);
esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t* out,
                                      size_t out_count, uint8_t* in, size_t in_count, int timeout);
#define i2c_master_transmit(device, out, count, timeout) \
  i2c_master_transmit_receive(device, out, count, NULL, 0, timeout)
#define i2c_master_receive(device, in, count, timeout) \
  i2c_master_transmit_receive(device, NULL, 0, in, count, timeout)

typedef enum { I2C_MODE_SLAVE, I2C_MODE_MASTER } i2c_mode_t;
typedef enum { I2C_MASTER_ACK, I2C_MASTER_NACK, I2C_MASTER_LAST_NACK } i2c_ack_type_t;
enum { I2C_MASTER_WRITE, I2C_MASTER_READ };
typedef void* i2c_cmd_handle_t;
typedef struct {
  i2c_mode_t mode;
  int sda_io_num, scl_io_num;
  bool sda_pullup_en, scl_pullup_en;
  struct {
    uint32_t clk_speed;
  } master;
  uint32_t clk_flags;
} i2c_config_t;

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t* config);
esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t in_size, size_t out_size,
                             int flags);
i2c_cmd_handle_t i2c_cmd_link_create(void);
void i2c_cmd_link_delete(i2c_cmd_handle_t commands);
esp_err_t i2c_master_start(i2c_cmd_handle_t commands);
esp_err_t i2c_master_write(i2c_cmd_handle_t commands, const uint8_t* out, size_t count,
                           bool checks_ack);
esp_err_t i2c_master_write_byte(i2c_cmd_handle_t commands, uint8_t byte, bool checks_ack);
esp_err_t i2c_master_read(i2c_cmd_handle_t commands, uint8_t* in, size_t count, i2c_ack_type_t ack);
#define i2c_master_read_byte(commands, in, ack) i2c_master_read(commands, in, 1, ack)
esp_err_t i2c_master_stop(i2c_cmd_handle_t commands);
esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t commands, TickType_t ticks);
esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t* out,
                                       size_t out_count, uint8_t* in, size_t in_count,
                                       TickType_t ticks);
#define i2c_master_write_to_device(port, address, out, count, ticks) \
  i2c_master_write_read_device(port, address, out, count, NULL, 0, ticks)
#define i2c_master_read_from_device(port, address, in, count, ticks) \
  i2c_master_write_read_device(port, address, NULL, 0, in, count, ticks)

#ifdef __cplusplus
}
#endif

#endif
