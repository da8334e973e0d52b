// A task draws bands of colour on a TFT, through esp_lcd's panel I/O.

#include "driver/gpio.h"
#include "esp_lcd_panel_commands.h"
#include "esp_lcd_panel_io.h"
#include "freertos/semphr.h"

enum { CS = 5, DC = 16, BACKLIGHT = 4, SIDE = 240, BAND = 80 };

static SemaphoreHandle_t buffer_is_free;

static bool on_sent(esp_lcd_panel_io_handle_t io, esp_lcd_panel_io_event_data_t* event,
                    void* context) {
  (void)io, (void)event, (void)context;
  xSemaphoreGiveFromISR(buffer_is_free, NULL);
  return false;
}

static void draw(void* io) {
  static uint8_t pixels[SIDE * BAND][2];
  const uint16_t colours[] = {0xF800, 0x07E0, 0x001F};
  for (int band = 0; band < 3; ++band) {
    xSemaphoreTake(buffer_is_free, portMAX_DELAY);
    for (int index = 0; index < SIDE * BAND; ++index) {
      pixels[index][0] = colours[band] >> 8;
      pixels[index][1] = colours[band] & 0xFF;
    }
    esp_lcd_panel_io_tx_color(io, band == 0 ? LCD_CMD_RAMWR : LCD_CMD_RAMWRC, pixels,
                              sizeof pixels);
  }
  esp_lcd_panel_io_tx_param(io, LCD_CMD_DISPON, NULL, 0);
  gpio_set_level(BACKLIGHT, 1);
  vTaskDelete(NULL);
}

void app_main(void) {
  const spi_bus_config_t bus = {.mosi_io_num = 23, .miso_io_num = -1, .sclk_io_num = 18};
  const esp_lcd_panel_io_spi_config_t config = {.cs_gpio_num = CS,
                                                .dc_gpio_num = DC,
                                                .pclk_hz = 20000000,
                                                .trans_queue_depth = 4,
                                                .on_color_trans_done = on_sent,
                                                .lcd_cmd_bits = 8,
                                                .lcd_param_bits = 8};
  esp_lcd_panel_io_handle_t io = NULL;
  gpio_set_direction(BACKLIGHT, GPIO_MODE_OUTPUT);
  ESP_ERROR_CHECK(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
  ESP_ERROR_CHECK(esp_lcd_new_panel_io_spi(SPI2_HOST, &config, &io));

  esp_lcd_panel_io_tx_param(io, LCD_CMD_SLPOUT, NULL, 0);
  vTaskDelay(pdMS_TO_TICKS(20));
  esp_lcd_panel_io_tx_param(io, LCD_CMD_COLMOD, (uint8_t[]){0x55}, 1);
  esp_lcd_panel_io_tx_param(io, LCD_CMD_INVON, NULL, 0);
  buffer_is_free = xSemaphoreCreateCounting(1, 1);
  xTaskCreate(draw, "draw", 4096, io, 5, NULL);
}
