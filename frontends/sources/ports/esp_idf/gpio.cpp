#include <cmath>
#include <utility>

#include "chip.hpp"

using namespace lcdsim::ports;

namespace {

struct Dimmers {
  struct Channel {
    gpio_num_t pin = GPIO_NUM_NC;
    std::uint32_t duty = 0;
    ledc_timer_t timer = 0;
  };
  std::map<std::pair<ledc_mode_t, ledc_channel_t>, Channel> channels;
  std::map<std::pair<ledc_mode_t, ledc_timer_t>, int> bits;  ///< of each timer's counter
};

struct Pads {
  Pins deaf;          ///< whose input is disabled
  Pins selected;      ///< whose pad has been given the GPIO function
  Pins chip_selects;  ///< that an SPI port drives
  std::array<gpio_int_type_t, GPIO_NUM_MAX> interrupts{};
  bool has_isr_service = false;
};

Pads& pads() { return mcu().state<Pads>(); }
bool exists(gpio_num_t pin) { return pin >= 0 && pin < GPIO_NUM_MAX; }

esp_err_t change(gpio_num_t pin, const std::function<void(Gpio&)>& how, void* caller = nullptr) {
  if (!exists(pin)) return ESP_ERR_INVALID_ARG;
  mcu().change(pin, how, caller);
  return ESP_OK;
}

void set_mode(Gpio& state, gpio_num_t pin, gpio_mode_t mode) {
  if ((mode & GPIO_MODE_OUTPUT) != 0) check_output(pin);
  if (pads().chip_selects[pin])
    mcu().note("GPIO" + std::to_string(pin) +
               " was set up after spi_bus_add_device(), which on the chip takes it from the SPI");
  pads().deaf[pin] = (mode & GPIO_MODE_INPUT) == 0;
  state.is_output = (mode & GPIO_MODE_OUTPUT) != 0;
  state.is_open_drain = mode >= GPIO_MODE_OUTPUT_OD;
}

}  // namespace

void lcdsim::ports::check_output(int pin) {
  const char* const why = pin >= 6 && pin <= 11    ? " belongs to the flash"
                          : pin >= 34 && pin <= 39 ? " is only an input"
                          : pin == 24 || (pin >= 28 && pin <= 31) || pin >= 40 ? " does not exist"
                                                                               : nullptr;
  if (why != nullptr)
    mcu().note("on an ESP32, GPIO" + std::to_string(pin) + why + ", and cannot be an output");
}

void lcdsim::ports::check_bus_pins(lcdsim_display* display, int scl, int sda) {
  for (const auto& [name, pin] : {std::pair{"SCL", scl}, {"SDA", sda}}) {
    check_output(pin);
    const auto wired = mcu().pin_of(display, name);
    if (wired && static_cast<int>(*wired) != pin)
      mcu().note(std::string("the bus has its ") + name + " on GPIO " + std::to_string(pin) +
                 ", and the pin map on " + std::to_string(*wired));
  }
}

void lcdsim::ports::take_output(int pin) {
  esp_rom_gpio_pad_select_gpio(pin);
  gpio_set_direction(pin, GPIO_MODE_OUTPUT);
}

void lcdsim::ports::take_select(int pin) {
  if (!exists(pin) || pads().chip_selects[pin]) return;
  take_output(pin);
  pads().chip_selects[pin] = true;
}

esp_err_t gpio_config(const gpio_config_t* config) {
  if (config->pin_bit_mask == 0 || config->pin_bit_mask >> GPIO_NUM_MAX != 0)
    return ESP_ERR_INVALID_ARG;
  pads().selected |= Pins(config->pin_bit_mask);
  mcu().change(Pins(config->pin_bit_mask), [&](Gpio& state, std::size_t pin) {
    set_mode(state, static_cast<gpio_num_t>(pin), config->mode);
    state.is_pulled_up = config->pull_up_en != GPIO_PULLUP_DISABLE;
    state.is_pulled_down = config->pull_down_en != GPIO_PULLDOWN_DISABLE;
    gpio_set_intr_type(static_cast<gpio_num_t>(pin), config->intr_type);
  });
  return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t pin) {
  esp_rom_gpio_pad_select_gpio(pin);
  return change(pin, [&](Gpio& state) {
    set_mode(state, pin, GPIO_MODE_DISABLE);
    state.is_pulled_up = true;
    state.is_pulled_down = false;
  });
}

void esp_rom_gpio_pad_select_gpio(uint32_t pin) {
  if (pin < GPIO_NUM_MAX) pads().selected[pin] = true;
}

esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode) {
  return change(pin, [&](Gpio& state) { set_mode(state, pin, mode); });
}

esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull) {
  return change(pin, [&](Gpio& state) {
    state.is_pulled_up = pull == GPIO_PULLUP_ONLY || pull == GPIO_PULLUP_PULLDOWN;
    state.is_pulled_down = pull == GPIO_PULLDOWN_ONLY || pull == GPIO_PULLUP_PULLDOWN;
  });
}

esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
  const bool is_jtag = pin >= 12 && pin <= 15 && !pads().selected[pin];
  if (is_jtag && mcu().gpio(pin).is_output && mcu().is_wired(pin)) {
    mcu().note("an ESP32's GPIO" + std::to_string(pin) +
               " is JTAG's until gpio_config() or gpio_reset_pin() takes it");
    pads().selected[pin] = true;
  }
  return change(
      pin, [&](Gpio& state) { state.level = level != 0; }, __builtin_return_address(0));
}

int gpio_get_level(gpio_num_t pin) {
  const bool is_high = mcu().read(pin);
  if (!is_high || !exists(pin) || !pads().deaf[pin]) return is_high ? 1 : 0;
  mcu().note("GPIO" + std::to_string(pin) + " was high but read as 0, since its mode has no input");
  return 0;
}

esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type) {
  if (!exists(pin)) return ESP_ERR_INVALID_ARG;
  if (type > GPIO_INTR_POSEDGE) mcu().not_modelled(other_gpio_interrupts);
  pads().interrupts[pin] = type;
  return ESP_OK;
}

esp_err_t gpio_install_isr_service(int /*flags*/) {
  return std::exchange(pads().has_isr_service, true) ? ESP_ERR_INVALID_STATE : ESP_OK;
}

esp_err_t gpio_isr_handler_add(gpio_num_t pin, void (*handler)(void* argument), void* argument) {
  if (!exists(pin)) return ESP_ERR_INVALID_ARG;
  if (!pads().has_isr_service)
    mcu().note("gpio_isr_handler_add() fails on the chip before gpio_install_isr_service()");
  mcu().on_rise(pin, [=] {
    if (pads().interrupts[pin] == GPIO_INTR_DISABLE)
      mcu().note("a GPIO handler ran whose pin has no intr_type, and on the chip never does");
    handler(argument);
  });
  return ESP_OK;
}

esp_err_t ledc_timer_config(const ledc_timer_config_t* config) {
  constexpr std::uint64_t fastest_source = 80'000'000;
  if (config->freq_hz == 0 || config->duty_resolution < 1 || config->duty_resolution > 20)
    return refuse(ESP_ERR_INVALID_ARG, "ledc", "a timer needs a frequency, and 1 to 20 bits");
  if (std::uint64_t{config->freq_hz} << config->duty_resolution > fastest_source)
    return refuse(ESP_FAIL, "ledc", "80 MHz are too few for this frequency and resolution");
  mcu().state<Dimmers>().bits[{config->speed_mode, config->timer_num}] = config->duty_resolution;
  return ESP_OK;
}

esp_err_t ledc_channel_config(const ledc_channel_config_t* config) {
  check_output(config->gpio_num);
  mcu().state<Dimmers>().channels[{config->speed_mode, config->channel}] = {
      config->gpio_num, config->duty, config->timer_sel};
  return ledc_update_duty(config->speed_mode, config->channel);
}

esp_err_t ledc_set_duty(ledc_mode_t mode, ledc_channel_t channel, uint32_t duty) {
  mcu().state<Dimmers>().channels[{mode, channel}].duty = duty;
  return ESP_OK;
}

esp_err_t ledc_update_duty(ledc_mode_t mode, ledc_channel_t channel) {
  const Dimmers::Channel dimmer = mcu().state<Dimmers>().channels[{mode, channel}];
  const int bits = mcu().state<Dimmers>().bits[{mode, dimmer.timer}];
  return change(dimmer.pin, [&](Gpio& state) {
    state.duty = std::min(std::ldexp(dimmer.duty, -bits), 1.0);
    state.is_output = true;
    state.level = dimmer.duty > 0;
  });
}
