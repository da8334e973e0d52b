/* esp_lcd: panel I/O over SPI and the 8080 bus, and the interface of a panel's driver. The driver
 * itself, such as ESP-IDF's esp_lcd_panel_st7789.c, is compiled with the program. */

#ifndef LCDSIM_ESP_IDF_LCD_H
#define LCDSIM_ESP_IDF_LCD_H

#include "drivers.h"

#ifdef __cplusplus
extern "C" {
#endif

/* MIPI's display commands, and the bits of MADCTL. */
enum {
  LCD_CMD_NOP = 0x00,
  LCD_CMD_SWRESET = 0x01,
  LCD_CMD_RDDID = 0x04,
  LCD_CMD_RDDST = 0x09,
  LCD_CMD_SLPIN = 0x10,
  LCD_CMD_SLPOUT = 0x11,
  LCD_CMD_PTLON = 0x12,
  LCD_CMD_NORON = 0x13,
  LCD_CMD_INVOFF = 0x20,
  LCD_CMD_INVON = 0x21,
  LCD_CMD_GAMSET = 0x26,
  LCD_CMD_DISPOFF = 0x28,
  LCD_CMD_DISPON = 0x29,
  LCD_CMD_CASET = 0x2A,
  LCD_CMD_RASET = 0x2B,
  LCD_CMD_RAMWR = 0x2C,
  LCD_CMD_RAMRD = 0x2E,
  LCD_CMD_PTLAR = 0x30,
  LCD_CMD_VSCRDEF = 0x33,
  LCD_CMD_TEOFF = 0x34,
  LCD_CMD_TEON = 0x35,
  LCD_CMD_MADCTL = 0x36,
  LCD_CMD_VSCSAD = 0x37,
  LCD_CMD_IDMOFF = 0x38,
  LCD_CMD_IDMON = 0x39,
  LCD_CMD_COLMOD = 0x3A,
  LCD_CMD_RAMWRC = 0x3C,
  LCD_CMD_STE = 0x44,
  LCD_CMD_WRDISBV = 0x51
};
enum {
  LCD_CMD_MH_BIT = 0x04,
  LCD_CMD_BGR_BIT = 0x08,
  LCD_CMD_ML_BIT = 0x10,
  LCD_CMD_MV_BIT = 0x20,
  LCD_CMD_MX_BIT = 0x40,
  LCD_CMD_MY_BIT = 0x80
};

/* ---- Panel I/O ---- */

typedef struct esp_lcd_panel_io_t* esp_lcd_panel_io_handle_t;
typedef struct esp_lcd_panel_io_event_data_t esp_lcd_panel_io_event_data_t;
typedef bool (*esp_lcd_panel_io_color_trans_done_cb_t)(esp_lcd_panel_io_handle_t io,
                                                       esp_lcd_panel_io_event_data_t* event,
                                                       void* user_ctx);
typedef struct {
  esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
} esp_lcd_panel_io_callbacks_t;

typedef int esp_lcd_spi_bus_handle_t;
typedef struct {
  int cs_gpio_num, dc_gpio_num, spi_mode;
  unsigned pclk_hz;
  size_t trans_queue_depth;
  esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
  void* user_ctx;
  int lcd_cmd_bits, lcd_param_bits;
  uint8_t cs_ena_pretrans, cs_ena_posttrans;
  struct {
    unsigned dc_high_on_cmd : 1, dc_low_on_data : 1, dc_low_on_param : 1, sio_mode : 1,
        lsb_first : 1, cs_high_active : 1;
  } flags;
} esp_lcd_panel_io_spi_config_t;
esp_err_t esp_lcd_new_panel_io_spi(esp_lcd_spi_bus_handle_t bus,
                                   const esp_lcd_panel_io_spi_config_t* config,
                                   esp_lcd_panel_io_handle_t* io);

/* The 8080 bus is wired as the display has it, so it needs no pins in the map. */
typedef struct esp_lcd_i80_bus_t* esp_lcd_i80_bus_handle_t;
enum { LCD_CLK_SRC_DEFAULT = 0, LCD_CLK_SRC_PLL160M = 0 };
typedef struct {
  int dc_gpio_num, wr_gpio_num, clk_src, data_gpio_nums[16];
  size_t bus_width, max_transfer_bytes, dma_burst_size, psram_trans_align, sram_trans_align;
} esp_lcd_i80_bus_config_t;
typedef struct {
  int cs_gpio_num;
  uint32_t pclk_hz;
  size_t trans_queue_depth;
  esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
  void* user_ctx;
  int lcd_cmd_bits, lcd_param_bits;
  struct {
    unsigned dc_idle_level : 1, dc_cmd_level : 1, dc_dummy_level : 1, dc_data_level : 1;
  } dc_levels;
  struct {
    unsigned swap_color_bytes : 1;
  } flags;
} esp_lcd_panel_io_i80_config_t;
esp_err_t esp_lcd_new_i80_bus(const esp_lcd_i80_bus_config_t* config,
                              esp_lcd_i80_bus_handle_t* bus);
esp_err_t esp_lcd_new_panel_io_i80(esp_lcd_i80_bus_handle_t bus,
                                   const esp_lcd_panel_io_i80_config_t* config,
                                   esp_lcd_panel_io_handle_t* io);

/* A command of -1 is none. Colours go in the background, and all else waits for them. */
esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int command, const void* bytes,
                                    size_t size);
esp_err_t esp_lcd_panel_io_rx_param(esp_lcd_panel_io_handle_t io, int command, void* bytes,
                                    size_t size);
esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int command, const void* bytes,
                                    size_t size);
esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t* callbacks,
                                                    void* user_ctx);
esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io);

/* ---- Panels ---- */

typedef enum {
  LCD_RGB_ELEMENT_ORDER_RGB = 0,
  LCD_RGB_ELEMENT_ORDER_BGR = 1,
  LCD_RGB_ENDIAN_RGB = 0,
  LCD_RGB_ENDIAN_BGR = 1,
  ESP_LCD_COLOR_SPACE_RGB = 0,
  ESP_LCD_COLOR_SPACE_BGR = 1
} lcd_rgb_element_order_t;
typedef enum { LCD_RGB_DATA_ENDIAN_BIG, LCD_RGB_DATA_ENDIAN_LITTLE } lcd_rgb_data_endian_t;
typedef struct {
  int reset_gpio_num;
  __extension__ union { lcd_rgb_element_order_t rgb_ele_order, rgb_endian, color_space; };
  lcd_rgb_data_endian_t data_endian;
  uint32_t bits_per_pixel;
  struct {
    uint32_t reset_active_high : 1;
  } flags;
  void* vendor_config;
} esp_lcd_panel_dev_config_t;

typedef struct esp_lcd_panel_t esp_lcd_panel_t, *esp_lcd_panel_handle_t;
struct esp_lcd_panel_t {
  esp_err_t (*reset)(esp_lcd_panel_t*), (*init)(esp_lcd_panel_t*), (*del)(esp_lcd_panel_t*);
  esp_err_t (*draw_bitmap)(esp_lcd_panel_t*, int, int, int, int, const void*);
  esp_err_t (*mirror)(esp_lcd_panel_t*, bool, bool);
  esp_err_t (*set_gap)(esp_lcd_panel_t*, int, int);
  esp_err_t (*swap_xy)(esp_lcd_panel_t*, bool), (*invert_color)(esp_lcd_panel_t*, bool);
  esp_err_t (*disp_on_off)(esp_lcd_panel_t*, bool), (*disp_sleep)(esp_lcd_panel_t*, bool);
  esp_err_t (*set_brightness)(esp_lcd_panel_t*, int);
  void* user_data;
};
esp_err_t esp_lcd_new_panel_st7789(esp_lcd_panel_io_handle_t io,
                                   const esp_lcd_panel_dev_config_t* config,
                                   esp_lcd_panel_handle_t* panel);

#define LCDSIM_PANEL_CALL(panel, call, ...) \
  ((panel)->call != NULL ? (panel)->call(__VA_ARGS__) : ESP_ERR_NOT_SUPPORTED)
#define esp_lcd_panel_reset(panel) LCDSIM_PANEL_CALL(panel, reset, panel)
#define esp_lcd_panel_init(panel) LCDSIM_PANEL_CALL(panel, init, panel)
#define esp_lcd_panel_del(panel) LCDSIM_PANEL_CALL(panel, del, panel)
esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int x_start, int y_start,
                                    int x_end, int y_end, const void* colours);
#define esp_lcd_panel_mirror(panel, ...) LCDSIM_PANEL_CALL(panel, mirror, panel, __VA_ARGS__)
#define esp_lcd_panel_set_gap(panel, ...) LCDSIM_PANEL_CALL(panel, set_gap, panel, __VA_ARGS__)
#define esp_lcd_panel_swap_xy(panel, ...) LCDSIM_PANEL_CALL(panel, swap_xy, panel, __VA_ARGS__)
#define esp_lcd_panel_invert_color(panel, ...) \
  LCDSIM_PANEL_CALL(panel, invert_color, panel, __VA_ARGS__)
#define esp_lcd_panel_disp_on_off(panel, ...) \
  LCDSIM_PANEL_CALL(panel, disp_on_off, panel, __VA_ARGS__)
#define esp_lcd_panel_disp_sleep(panel, ...) \
  LCDSIM_PANEL_CALL(panel, disp_sleep, panel, __VA_ARGS__)
#define esp_lcd_panel_set_brightness(panel, ...) \
  LCDSIM_PANEL_CALL(panel, set_brightness, panel, __VA_ARGS__)

#ifdef __cplusplus
}
#endif

#endif
