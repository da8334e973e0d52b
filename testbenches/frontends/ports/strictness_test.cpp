// A ready port is no kinder than its SDK. Expected results are from the SDKs' sources.

#include "port_program.hpp"

namespace lcdsim::test::port {
namespace {

const std::string no_pins = tft + "\"\"", print_report = "puts(lcdsim_report(d));";

std::string esp_device(const std::string& settings) {
  return "spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){.sclk_io_num = 18, .mosi_io_num = 23}, "
         "SPI_DMA_CH_AUTO); "
         "spi_device_handle_t device; spi_bus_add_device(SPI2_HOST, "
         "&(spi_device_interface_config_t){.spics_io_num = -1, .queue_size = 1, " +
         settings + "}, &device);";
}

void check_notes(const std::string& platform,
                 std::initializer_list<std::tuple<std::string, std::string, const char*>> table) {
  for (const auto& [board, body, note] : table)
    CHECK_HAS(shown(run_on(platform, board, body + print_report)), note);
}

}  // namespace

TEST_CASE("a port's time-out cuts a transfer off") {
  // At 100 kHz a byte takes 90 us, so 1 ms is over within the twelfth.
  CHECK(shown(run_on("pico", text,
                     R"(i2c_init(i2c0, 100000); uint8_t bytes[30] = {0x40, [1 ... 29] = 'x'};
SHOW(i2c_write_timeout_us(i2c0, 0x3E, bytes, 30, false, 1000) == PICO_ERROR_TIMEOUT); SHOW(ram("DDRAM", 8)); SHOW(ram("DDRAM", 12));)")) ==
        "1 120 32 ");
  // 72 MHz by 256 moves 35 bytes in a millisecond.
  CHECK(
      shown(run_on(
          "stm32_hal", no_pins,
          R"(SPI_HandleTypeDef spi = {SPI1, {.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_256}}; HAL_SPI_Init(&spi);
static uint8_t bytes[1000]; SHOW(HAL_SPI_Transmit(&spi, bytes, 1000, 10) == HAL_TIMEOUT); SHOW(HAL_GetTick());
SHOW(HAL_SPI_Transmit(&spi, bytes, 1000, 30));)")) == "1 10 0 ");
  CHECK(
      shown(run_on(
          "stm32_hal", text,
          R"(I2C_HandleTypeDef i2c = {I2C1}; HAL_I2C_Init(&i2c); static uint8_t bytes[40] = {0x40};
SHOW(HAL_I2C_Master_Transmit(&i2c, 0x7C, bytes, 40, 1) == HAL_ERROR);)")) == "1 ");
  CHECK(shown(run_on(
            "esp_idf", text,
            R"(i2c_driver_install(0, I2C_MODE_MASTER, 0, 0, 0); static uint8_t bytes[200] = {0x40};
SHOW(i2c_master_write_to_device(0, 0x3E, bytes, 200, 1) == ESP_ERR_TIMEOUT);)")) == "1 ");
}

TEST_CASE("ESP-IDF's SPI master refuses what check_trans_valid() refuses") {
  CHECK(shown(run_on("esp_idf", no_pins,
                     "esp_log_level_set(\"*\", ESP_LOG_NONE);" +
                         esp_device(".clock_speed_hz = 1000000") + R"(
uint8_t bytes[8] = {0}; spi_transaction_t wrong[] = {{.flags = SPI_TRANS_USE_TXDATA, .length = 40}, {.tx_buffer = bytes},
  {.length = 8, .rxlength = 16, .tx_buffer = bytes}, {.flags = SPI_TRANS_CS_KEEP_ACTIVE, .length = 8, .tx_buffer = bytes}};
for (int n = 0; n < 4; ++n) SHOW(spi_device_polling_transmit(device, wrong + n) == ESP_ERR_INVALID_ARG);
SHOW(spi_device_acquire_bus(device, 10) == ESP_ERR_INVALID_ARG); spi_device_acquire_bus(device, portMAX_DELAY);
SHOW(spi_device_polling_transmit(device, wrong + 3));)")) == "1 1 1 1 1 0 ");
}

TEST_CASE("the ports round clocks as their SDKs do") {
  // 125 MHz by 313; and by 2 x 63, where the search of the divider stops.
  CHECK(
      shown(run_on("pico", text, "SHOW(i2c_init(i2c0, 400000)); SHOW(spi_init(spi0, 1000000));")) ==
      "399361 992063 ");
  // 40 MHz by 2, since the divider is rounded down.
  CHECK_HAS(shown(run_on("esp_idf", R"("st7789v2-240x320", "bus=8080-8", "")",
                         R"(esp_lcd_i80_bus_handle_t bus; esp_lcd_panel_io_handle_t io;
esp_lcd_new_i80_bus(&(esp_lcd_i80_bus_config_t){.bus_width = 8, .max_transfer_bytes = 8}, &bus);
esp_lcd_new_panel_io_i80(bus, &(esp_lcd_panel_io_i80_config_t){.pclk_hz = 15000000, .lcd_cmd_bits = 8, .lcd_param_bits = 8, .dc_levels.dc_data_level = 1}, &io);
esp_lcd_panel_io_tx_color(io, LCD_CMD_RAMWR, "abcdef", 6); esp_lcd_panel_io_del(io);)" +
                             print_report)),
            "twc was 50 ns");
}

TEST_CASE("the Pico's DMA leaves its read address behind the last word") {
  CHECK(shown(run_on("pico", tft + "\"DC=16\"",
                     R"(spi_init(spi0, 10000000); gpio_init(16); gpio_set_dir(16, GPIO_OUT);
spi_write_blocking(spi0, (uint8_t[]){0x2C}, 1); gpio_put(16, 1); static const uint8_t pixels[] = {0, 0, 4, 0, 0, 8};
dma_channel_config config = dma_channel_get_default_config(0); channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
dma_channel_configure(0, &config, &spi_get_hw(spi0)->dr, pixels, 3, false);
for (int n = 0; n < 2; ++n) { dma_channel_start(0); dma_channel_wait_for_finish_blocking(0); while (spi_is_busy(spi0)) {} }
SHOW(ram("RAM", 0)); SHOW(ram("RAM", 1));)")) == "1 2 ");
}

TEST_CASE("a Pico's handler can wait for the end of a DMA transfer") {
  CHECK(shown(run_on(
            "pico", no_pins, R"(spi_init(spi0, 1000000); static uint8_t bytes[99];
dma_channel_config config = dma_channel_get_default_config(0); channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
dma_channel_configure(0, &config, &spi_get_hw(spi0)->dr, bytes, 99, true); lcdsim_timer_start(d, 1000, 0, outwait, 0); sleep_ms(1);)",
            "void outwait(void* unused) { while (spi_is_busy(spi0)) {} SHOW(NOW_US / 8); }")) ==
        "99 ");
}

TEST_CASE("an esp_timer that has been stopped has no backlog") {
  CHECK(shown(run_on("esp_idf", text,
                     "esp_timer_create(&(esp_timer_create_args_t){slow}, &timer); "
                     "esp_timer_start_periodic(timer, 1000); vTaskDelay(20);",
                     "esp_timer_handle_t timer; void slow(void* unused) { vTaskDelay(1); SHOW(1); "
                     "esp_timer_stop(timer); }")) == "1 ");
}

TEST_CASE("an esp_timer outlives app_main() in a run that has an end, and is reported in others") {
  const Shell shell;
  shell.write("main.c", R"(#include <lcdsim/esp_idf.h>
#include <stdio.h>
void tick(void* unused) { printf("tick "); }
void app_main(void) {
  lcdsim_board_open("st7032-16x2", "report allow=no-traffic", "");
  esp_timer_handle_t timer;
  esp_timer_create(&(esp_timer_create_args_t){tick}, &timer);
  esp_timer_start_periodic(timer, 10000);
})");
  REQUIRE(shell.run(compile_command("esp_idf", "main.c")).status == 0);
  const Finished ended = shell.run("LCDSIM_SETTINGS=for=35ms ./a.out");
  CHECK_HAS(ended.out, "tick tick tick ");
  CHECK(ended.out.find("esp_timer") == std::string::npos);
  for (const std::string settings : {"", "time-limit=35ms"}) {
    const Finished endless = shell.run(fmt::format("LCDSIM_SETTINGS={} ./a.out", settings));
    CHECK(endless.status == 0);
    CHECK_HAS(endless.out, "an esp_timer still runs");
  }
}

TEST_CASE("the Pico's port says what the chip would do otherwise") {
  check_notes(
      "pico",
      {{no_pins,
        R"(spi_init(spi0, 1000000); static uint8_t bytes[99]; dma_channel_config config = dma_channel_get_default_config(0);
channel_config_set_transfer_data_size(&config, DMA_SIZE_8); dma_channel_configure(0, &config, &spi_get_hw(spi0)->dr, bytes, 99, true);)",
        "lacks its SPI port's DREQ"},
       {tft + "\"SCL=10\"",
        "spi_init(spi0, 1000000); gpio_set_function(10, GPIO_FUNC_SPI); spi_write_blocking(spi0, "
        "(uint8_t[]){0}, 1);",
        "port 0 cannot have its SCL on GPIO 10"},
       {no_pins, "spi_init(spi0, 1000000); spi_write_blocking(spi0, (uint8_t[]){0}, 1);",
        "had not given the port its SCL"},
       {text, "i2c_write_blocking(i2c0, 0x3E, (uint8_t[]){0}, 1, false);", "before i2c_init()"},
       {text, "i2c_init(i2c0, 100000); i2c_write_blocking(i2c0, 0x3E, 0, 0, false);",
        "transfer of no bytes"}});
}

TEST_CASE("the HAL's port says what the chip would do otherwise") {
  const std::string spi = "SPI_HandleTypeDef spi = {SPI1}; static uint8_t byte;",
                    send = "HAL_SPI_Transmit(&spi, &byte, 1, 9);";
  check_notes(
      "stm32_hal",
      {{no_pins, spi + send, "before HAL_SPI_Init()"},
       {no_pins, spi + "HAL_SPI_Init(&spi); spi.Init.CLKPhase = SPI_PHASE_2EDGE;" + send,
        "keeps its old settings"},
       {no_pins, spi + "HAL_SPI_Init(&spi); HAL_SPI_TransmitReceive(&spi, &byte, 0, 1, 9);",
        "needs both buffers"},
       {text, "while (DWT->CYCCNT < 1000) {}", "without TRCENA and CYCCNTENA"},
       {text, "TIM_HandleTypeDef timer = {{71, 65535}}; (void)__HAL_TIM_GET_COUNTER(&timer);",
        "before HAL_TIM_Base_Start()"}});
}

TEST_CASE("a port's PWM dims the backlight, and its supply is judged as the logic level") {
  const std::string pwm =
      "gpio_set_function(4, GPIO_FUNC_PWM); pwm_set_wrap(2, 999); pwm_set_gpio_level(4, 250); "
      "pwm_set_enabled(2, true);";
  check_notes("pico",
              {{tft + "\"BL=4\"", pwm, "the backlight is dimmed to 25 %"},
               {tft + "\"DC=4\"", pwm, "PWM on another pin than BL is not modelled"},
               {R"("rw1063-8x2", "powered-for=1s", "CS=5 RS=6")",
                "spi_init(spi0, 100000); gpio_init(5); gpio_set_dir(5, true); "
                "spi_write_blocking(spi0, (uint8_t[]){0x38}, 1);",
                "is below VIH, 3.5 V; if there is a level shifter, give the setting io=5V"}});
  check_notes("esp_idf", {{tft + "\"BL=4\"",
                           "ledc_timer_config(&(ledc_timer_config_t){.freq_hz = 5000, "
                           ".duty_resolution = 13, .timer_num = 1});"
                           "ledc_channel_config(&(ledc_channel_config_t){.gpio_num = 4, .timer_sel "
                           "= 1, .duty = 6144});",
                           "the backlight is dimmed to 75 %"}});
}

TEST_CASE("ESP-IDF's port says what the chip would do otherwise") {
  check_notes(
      "esp_idf",
      {{no_pins, esp_device(".clock_speed_hz = 40000000"), "refuses full duplex at this clock"},
       {no_pins, "gpio_set_direction(34, GPIO_MODE_OUTPUT);", "GPIO34 is only an input"},
       {tft + "\"SCL=14\"", esp_device(".clock_speed_hz = 1000000"),
        "SCL on GPIO 18, and the pin map on 14"},
       {text, "i2c_master_write_to_device(0, 0x3E, (uint8_t[]){0}, 1, 9);",
        "without i2c_driver_install()"},
       {text,
        "ledc_timer_config(&(ledc_timer_config_t){.freq_hz = 100000, .duty_resolution = 13});",
        "80 MHz are too few"}});
}

}  // namespace lcdsim::test::port
