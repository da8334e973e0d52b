#include "port_program.hpp"

namespace lcdsim::test::port {

TEST_CASE("the ready ports have their platforms' delays") {
  // HAL_Delay() adds a tick, and ends at one.
  CHECK(shown(run_on("stm32_hal", text,
                     "lcdsim_delay_us(d, 300); HAL_Delay(1); SHOW(NOW_US); HAL_Delay(0); "
                     "SHOW(NOW_US); SHOW(HAL_GetTick());")) == "2000 3000 3 ");
  // A tick is 10 ms, so 5 ms are none, and the first tick is short.
  CHECK(shown(run_on("esp_idf", text,
                     "esp_rom_delay_us(9000); vTaskDelay(pdMS_TO_TICKS(5)); SHOW(NOW_US); "
                     "vTaskDelay(1); SHOW(NOW_US);")) == "9000 10000 ");
  CHECK(shown(run_on("pico", text,
                     "busy_wait_at_least_cycles(100); sleep_us(1); SHOW(lcdsim_now_ns(d) < 1100); "
                     "sleep_ms(3); SHOW(time_us_64());")) == "1 3001 ");
  CHECK(
      shown(run_on("stm32_hal", text,
                   "DWT->CYCCNT = 0; while (DWT->CYCCNT < SystemCoreClock / 1000) {} SHOW(NOW_US);"
                   "TIM_HandleTypeDef timer = {{71, 65535}}; __HAL_TIM_SET_COUNTER(&timer, 0); "
                   "while (__HAL_TIM_GET_COUNTER(&timer) < 50) {} SHOW(NOW_US);")) == "1000 1050 ");
}

TEST_CASE("a port's pin map ties with low and high, and takes 0 for a GPIO") {
  const std::string pins = R"("st7066u-16x2", "", "RS=high RW=low E=0 DB7=gp07")";
  const std::string out = shown(run_on("pico", pins, R"(SHOW(lcdsim_pin_read(d, "RS"));
gpio_init(0); gpio_set_dir(0, true); gpio_put(0, 1); SHOW(lcdsim_pin_read(d, "E"));
puts(lcdsim_report(d));)"));
  CHECK(out.substr(0, 4) == "1 1 ");
  CHECK_HAS(out, "E=GPIO0");
  CHECK_HAS(out, "DB7=GP07");
}

TEST_CASE("the ready ports have their platforms' boot times") {
  // The ST7032 needs 40 ms.
  const std::string board = R"("st7032-16x2", "", "")", verdict = "SHOW(lcdsim_passed(d));";
  const std::string write = "lcdsim_i2c_write(d, 0x3E, (uint8_t[]){0, 0x38}, 2);";
  for (const auto& [platform, passes] :
       {std::pair{"esp_idf", "1 "}, {"pico", "0 "}, {"stm32_hal", "0 "}})
    CHECK(shown(run_on(platform, board, write + verdict)) == passes);
}

TEST_CASE("the ready ports have their platforms' SPI clocks") {
  // 125 MHz by an even number; 80 MHz by the nearest; and the bus of an F103 by a power of two.
  CHECK(shown(run_on("pico", tft + "\"\"",
                     "SHOW(spi_init(spi0, 40000000)); SHOW(spi_set_baudrate(spi0, 10000000)); "
                     "SHOW(spi_set_baudrate(spi0, 125000000));")) == "31250000 8928571 62500000 ");
  const std::string bytes = "static uint8_t bytes[4000]; uint64_t start = NOW_US;";
  CHECK(shown(run_on("esp_idf", tft + "\"\"", bytes + R"(
spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){0}, SPI_DMA_CH_AUTO); spi_device_handle_t device;
spi_bus_add_device(SPI2_HOST, &(spi_device_interface_config_t){.clock_speed_hz = 35000000, .spics_io_num = -1}, &device);
spi_device_polling_transmit(device, &(spi_transaction_t){.length = 32000, .tx_buffer = bytes}); SHOW((NOW_US - start) / 20 * 20);
esp_log_level_set("*", ESP_LOG_NONE);
SHOW(spi_device_transmit(device, &(spi_transaction_t){.length = 8 * 4093, .tx_buffer = bytes}) == ESP_ERR_INVALID_ARG);)")) ==
        "800 1 ");
  CHECK(shown(run_on("stm32_hal", tft + "\"\"", bytes + R"(
HAL_RCC_OscConfig(&((RCC_OscInitTypeDef){.PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSE, RCC_PLL_MUL8}}));
HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){0, RCC_SYSCLKSOURCE_PLLCLK, RCC_SYSCLK_DIV1, RCC_HCLK_DIV2, RCC_HCLK_DIV1}, 2);
SPI_HandleTypeDef spi = {SPI2, {.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_4}};
HAL_SPI_Transmit(&spi, bytes, 4000, 9); SHOW(NOW_US - start);)")) == "4000 ");
}

TEST_CASE("I2C works through each ready port, with its platform's results") {
  const std::string check =
      "SHOW(ram(\"DDRAM\", 0)); SHOW(ram(\"DDRAM\", 1)); SHOW(lcdsim_passed(d));";
  CHECK(shown(run_on("pico", text,
                     R"(i2c_init(i2c0, 100000);
SHOW(i2c_write_blocking(i2c0, 0x3E, (uint8_t[]){0x40, 1}, 2, true)); SHOW(i2c_write_blocking(i2c0, 0x3E, (uint8_t[]){0x40, 2}, 2, false));
SHOW(i2c_write_blocking(i2c0, 0x3F, (uint8_t[]){0}, 1, false) == PICO_ERROR_GENERIC);)" +
                         check)) == "2 2 1 1 2 1 ");
  CHECK(shown(run_on("stm32_hal", text,
                     R"(I2C_HandleTypeDef i2c = {I2C1}; static uint8_t two[] = {0x40, 2};
SHOW(HAL_I2C_IsDeviceReady(&i2c, 0x3E, 2, 9)); SHOW(HAL_I2C_Mem_Write(&i2c, 0x7C, 0x40, I2C_MEMADD_SIZE_8BIT, (uint8_t[]){1}, 1, 9));
HAL_I2C_Master_Transmit_DMA(&i2c, 0x7C, two, 2); SHOW(HAL_I2C_Master_Transmit(&i2c, 0x7C, two, 2, 9));
while (HAL_I2C_GetState(&i2c) != HAL_I2C_STATE_READY) {})" +
                         check)) == "1 0 2 1 2 1 ");
  CHECK(shown(run_on("esp_idf", text,
                     R"(i2c_driver_install(0, I2C_MODE_MASTER, 0, 0, 0);
i2c_cmd_handle_t list = i2c_cmd_link_create(); i2c_master_start(list); i2c_master_write(list, (uint8_t[]){0x7C, 0x40, 1}, 3, true); i2c_master_stop(list);
SHOW(i2c_master_cmd_begin(0, list, 9)); i2c_cmd_link_delete(list);
i2c_master_bus_handle_t bus; i2c_master_dev_handle_t device; i2c_new_master_bus(&(i2c_master_bus_config_t){0}, &bus);
i2c_master_bus_add_device(bus, &(i2c_device_config_t){.device_address = 0x3E, .scl_speed_hz = 100000}, &device);
SHOW(i2c_master_probe(bus, 0x27, 9) == ESP_ERR_NOT_FOUND); SHOW(i2c_master_transmit(device, ((uint8_t[]){0x40, 2}), 2, 9));)" +
                         check)) == "0 1 0 1 2 1 ");
}

TEST_CASE("the Pico's DMA is done before its SPI port is") {
  const auto race = [](const std::string& wait) {
    return shown(run_on("pico", tft + "\"CS=17 SCL=18\"",
                        R"(static uint8_t bytes[100];
spi_init(spi0, 10000000); gpio_set_function(18, GPIO_FUNC_SPI); gpio_init(17); gpio_set_dir(17, GPIO_OUT);
dma_channel_config config = dma_channel_get_default_config(0); channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
dma_channel_configure(0, &config, &spi_get_hw(spi0)->dr, bytes, 100, true); dma_channel_wait_for_finish_blocking(0);)" +
                            wait + "gpio_put(17, 1); puts(lcdsim_report(d));"));
  };
  // The FIFO has eight words, and the shift register one.
  CHECK_HAS(race("sleep_us(0);"), "CS rose while 9 of 100 words had yet to be sent");
  CHECK_HAS(race("while (spi_is_busy(spi0)) {}"), "PASS  0 errors, 0 warnings");
}

TEST_CASE("the Pico has twelve DMA channels") {
  const Finished finished = run_on("pico", text, R"(
for (int count = 0; count < 11; ++count) dma_claim_unused_channel(true);
SHOW(dma_claim_unused_channel(true)); SHOW(dma_claim_unused_channel(false)); dma_claim_unused_channel(true);)");
  CHECK_HAS(finished.out, "11 -1 ");
  CHECK_HAS(finished.err, "no DMA channel is free");
}

TEST_CASE("a pin that the firmware has not set up does not reach the display") {
  CHECK_HAS(shown(run_on("pico", tft + "\"SCL=18\"",
                         "spi_init(spi0, 1000000); spi_write_blocking(spi0, (uint8_t[]){0}, 1); "
                         "puts(lcdsim_report(d));")),
            "gpio_set_function() had not given the port its SCL");
  CHECK_HAS(
      shown(run_on("esp_idf", tft + "\"DC=2\"", "gpio_set_level(2, 1); puts(lcdsim_report(d));")),
      "DC never became an output");
  CHECK(
      shown(run_on("esp_idf", tft + "\"DC=2\"",
                   "gpio_config(&(gpio_config_t){1 << 2, GPIO_MODE_OUTPUT}); gpio_set_level(2, 1); "
                   "puts(lcdsim_report(d));"))
          .find("never became") == std::string::npos);
}

TEST_CASE("TE raises each platform's GPIO interrupt") {
  const std::string wake =
      "lcdsim_pin_write(d, \"DC\", 0); lcdsim_spi_transfer(d, (uint8_t[]){0x11}, 0, 1); "
      "lcdsim_delay_ms(d, 6); lcdsim_spi_transfer(d, (uint8_t[]){0x35}, 0, 1);";
  // A frame is 16.9 ms.
  const std::string wait = "while (frames == 0) {} lcdsim_delay_ms(d, 100); SHOW(frames);",
                    counter = "volatile int frames;\n";
  CHECK(shown(run_on(
            "pico", tft + "\"TE=3\"",
            wake + "gpio_set_irq_enabled_with_callback(3, GPIO_IRQ_EDGE_RISE, true, on_te);" + wait,
            counter + "void on_te(uint pin, uint32_t events) { ++frames; }")) == "6 ");
  CHECK(
      shown(run_on("esp_idf", tft + "\"TE=3\"", wake + "gpio_isr_handler_add(3, on_te, 0);" + wait,
                   counter + "void on_te(void* unused) { ++frames; }")) == "6 ");
  for (const char* edges : {"RISING", "RISING_FALLING"}) {
    CHECK(shown(run_on(
              "stm32_hal", tft + "\"TE=PB3\"",
              fmt::format(
                  "{}HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){{GPIO_PIN_3, GPIO_MODE_IT_{}}});{}",
                  wake, edges, wait),
              counter +
                  "void HAL_GPIO_EXTI_Callback(uint16_t pin) { frames += pin == GPIO_PIN_3; }")) ==
          "6 ");
  }
}

TEST_CASE("FreeRTOS tasks take turns where they wait, and timers wake them") {
  CHECK(shown(run_on(
            "esp_idf", text,
            R"(queue = xQueueCreate(1, sizeof(int)); TaskHandle_t task; esp_timer_handle_t timer;
xTaskCreate(listen, "", 0, 0, 2, &task);
esp_timer_create(&(esp_timer_create_args_t){wake, task}, &timer); esp_timer_start_periodic(timer, 25000);
for (int item; xQueueReceive(queue, &item, pdMS_TO_TICKS(40));) SHOW(item);
SHOW(NOW_US);)",
            R"(QueueHandle_t queue; void wake(void* task) { vTaskNotifyGiveFromISR(task, NULL); }
void listen(void* unused) { for (int turn = 0; turn < 2; ++turn) { ulTaskNotifyTake(pdTRUE, portMAX_DELAY); int now = NOW_US / 1000; xQueueSend(queue, &now, 0); } vTaskDelete(NULL); })")) ==
        "25 50 90000 ");
}

TEST_CASE("esp_lcd writes and reads over SPI, and writes over the 8080 bus") {
  const std::string draw =
      R"(esp_lcd_panel_io_tx_param(io, LCD_CMD_COLMOD, (uint8_t[]){0x55}, 1); static uint16_t red[] = {0xF800, 0xF800};
esp_lcd_panel_io_tx_color(io, LCD_CMD_RAMWR, red, 4); esp_lcd_panel_io_del(io); SHOW(ram("RAM", 1) >> 12); SHOW(lcdsim_passed(d));)";
  CHECK(shown(run_on("esp_idf", R"("st7789v2-240x320", "bus=8080-8", "")",
                     R"(esp_lcd_i80_bus_handle_t bus; esp_lcd_panel_io_handle_t io;
esp_lcd_new_i80_bus(&(esp_lcd_i80_bus_config_t){.bus_width = 8}, &bus);
esp_lcd_new_panel_io_i80(bus, &(esp_lcd_panel_io_i80_config_t){.pclk_hz = 10000000, .lcd_cmd_bits = 8, .lcd_param_bits = 8, .dc_levels.dc_data_level = 1, .flags.swap_color_bytes = 1}, &io);)" +
                         draw)) == "62 1 ");
  CHECK(
      shown(run_on(
          "esp_idf", tft + "\"CS=5 DC=2\"",
          R"(esp_lcd_panel_io_handle_t io; uint8_t mode = 0; spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){0}, SPI_DMA_CH_AUTO);
esp_lcd_new_panel_io_spi(SPI2_HOST, &(esp_lcd_panel_io_spi_config_t){5, 2, 3, 4000000, 2, .lcd_cmd_bits = 8, .lcd_param_bits = 8}, &io);
esp_lcd_panel_io_rx_param(io, 0xDA, &mode, 1); SHOW(mode); esp_lcd_panel_io_tx_param(io, 0xB0, (uint8_t[]){0, 0xF8}, 2);)" +
              draw)) == "133 62 1 ");
}

TEST_CASE("a mistake in the pin map ends the program with its cause") {
  const std::pair<const char*, const char*> cases[] = {
      {"\"CS=PB5\"", "the pin map's CS is 'PB5', not a pin such as 17"},
      {"\"CS=30\"", "not a pin such as 17"},
      {"\"E=3\"", "the spi4 bus has no pin 'E'"},
      {"\"SPI=first\"", "takes a port's number"}};
  for (const auto& [pins, message] : cases) {
    const Finished finished = run_on("pico", tft + pins, "");
    CHECK(finished.status == 2);
    CHECK_HAS(finished.err, message);
  }
  CHECK_HAS(run_on("stm32_hal", tft + "\"CS=PJ1\"", "").err,
            "the pin map's CS is 'PJ1', not a pin");
}

TEST_CASE("a display that does not exist ends the program with its name") {
  const Finished finished = run_on("pico", R"("st7032-99x9", "", "")", "");
  CHECK(finished.status == 2);
  CHECK_HAS(finished.err, "st7032-99x9");
}

TEST_CASE("calls that do not reach the display take time all the same") {
  // Each write of a pin takes 16 ns.
  CHECK(shown(run_on("pico", text,
                     "for (int n = 0; n < 1000; ++n) { gpio_put(25, n & 1); } SHOW(NOW_US);")) ==
        "16 ");
  // Two frames of ten bits.
  CHECK(shown(run_on("stm32_hal", text,
                     "UART_HandleTypeDef uart = {USART1, {9600}}; HAL_UART_Transmit(&uart, "
                     "(const uint8_t*)\"ab\", 2, 9); SHOW(NOW_US);")) == "ab2083 ");
}

TEST_CASE("a FreeRTOS delay of no ticks gives way to a task of the same priority") {
  CHECK(shown(run_on("esp_idf", text,
                     R"(xTaskCreate(other, "", 0, 0, 1, NULL); SHOW(1); vTaskDelay(0); SHOW(3);)",
                     "void other(void* unused) { SHOW(2); vTaskDelete(NULL); }")) == "1 2 3 ");
}

}  // namespace lcdsim::test::port
