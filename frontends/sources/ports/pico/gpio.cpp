#include "chip.hpp"

using namespace lcdsim::ports;

namespace {

/// What software has written, which reaches a pin only while its function is SIO, or PWM.
struct Registers {
  std::uint32_t levels = 0, outputs = 0;
  std::array<bool, 8> pwm_runs{};
  std::array<std::uint16_t, 16> pwm_levels{};
  std::array<std::uint16_t, 8> pwm_tops{UINT16_MAX, UINT16_MAX, UINT16_MAX, UINT16_MAX,
                                        UINT16_MAX, UINT16_MAX, UINT16_MAX, UINT16_MAX};
  gpio_irq_callback_t callback = nullptr;  ///< one for all pins
};

Registers& registers() { return mcu().state<Registers>(); }

std::uint32_t mask_of(uint gpio) {
  if (gpio < pico_pins) return 1U << gpio;
  mcu().note("the RP2040 has no GPIO " + std::to_string(static_cast<int>(gpio)) +
             ", so calls for it did nothing");
  return 0;
}

void update(std::uint32_t mask, void* caller = nullptr) {
  const Registers& written = registers();
  const auto& functions = mcu().state<PinFunctions>().of;
  const auto follow = [&](Gpio& pin, std::size_t gpio) {
    const bool is_pwm = functions[gpio] == GPIO_FUNC_PWM;
    pin.is_on_a_bus = functions[gpio] == GPIO_FUNC_I2C;
    pin.is_output =
        is_pwm || (functions[gpio] == GPIO_FUNC_SIO && (written.outputs >> gpio & 1) != 0);
    pin.level = is_pwm ? written.pwm_runs[gpio / 2 % 8] && written.pwm_levels[gpio % 16] > 0
                       : (written.levels >> gpio & 1) != 0;
    const double counts = written.pwm_tops[gpio / 2 % 8] + 1.0;
    pin.duty = is_pwm ? std::min(written.pwm_levels[gpio % 16] / counts, 1.0) : 1;
    if (functions[gpio] != GPIO_FUNC_SPI) return;
    // Every fourth pin is a port's own chip select, which idles high.
    pin.is_on_a_bus = gpio % 4 != 1;
    pin.is_output = pin.level = true;
  };
  mcu().change(Pins(mask & ((1U << pico_pins) - 1)), follow, caller);
}

void update_pwm() {
  std::uint32_t mask = 0;
  for (uint gpio = 0; gpio < pico_pins; ++gpio)
    mask |= mcu().state<PinFunctions>().of[gpio] == GPIO_FUNC_PWM ? mask_of(gpio) : 0;
  update(mask);
}

void put(std::uint32_t mask, std::uint32_t levels, void* caller) {
  registers().levels = (registers().levels & ~mask) | (levels & mask);
  update(mask, caller);
}

}  // namespace

lcdsim_display* lcdsim::ports::reached_by(lcdsim_display* display, uint instance,
                                          std::initializer_list<SerialLine> lines) {
  if (display == nullptr) return nullptr;
  const auto& functions = mcu().state<PinFunctions>().of;
  for (const SerialLine& line : lines) {
    const std::string name = line.name;
    const auto pin = mcu().pin_of(display, name);
    if (pin && !line.can_be_on(*pin, instance)) {
      mcu().note("a transfer went nowhere, as port " + std::to_string(instance) +
                 " cannot have its " + name + " on GPIO " + std::to_string(*pin));
      return nullptr;
    }
    bool has_a_pin = false;
    for (std::size_t gpio = 0; gpio < pico_pins; ++gpio)
      has_a_pin = has_a_pin || (pin.value_or(gpio) == gpio && functions[gpio] == line.function &&
                                line.can_be_on(gpio, instance));
    if (has_a_pin) continue;
    mcu().note((pin ? "a transfer went nowhere" : "on the chip a transfer would go nowhere") +
               (", as gpio_set_function() had not given the port its " + name));
    if (pin) return nullptr;
  }
  return display;
}

void gpio_init(uint gpio) { gpio_init_mask(mask_of(gpio)); }

void gpio_init_mask(uint32_t mask) {
  registers().levels &= ~mask;
  registers().outputs &= ~mask;
  for (uint gpio = 0; gpio < pico_pins; ++gpio) {
    if ((mask >> gpio & 1) != 0) gpio_set_function(gpio, GPIO_FUNC_SIO);
  }
}

void gpio_set_function(uint gpio, gpio_function_t function) {
  const std::uint32_t mask = mask_of(gpio);
  if (mask != 0) mcu().state<PinFunctions>().of[gpio] = function;
  update(mask);
}

void gpio_set_dir(uint gpio, bool out) { gpio_set_dir_masked(mask_of(gpio), out ? UINT32_MAX : 0); }

void gpio_set_dir_masked(uint32_t mask, uint32_t outputs) {
  registers().outputs = (registers().outputs & ~mask) | (outputs & mask);
  update(mask);
}

void gpio_set_pulls(uint gpio, bool up, bool down) {
  mcu().change(Pins(mask_of(gpio)), [&](Gpio& pin, std::size_t /*gpio*/) {
    pin.is_pulled_up = up;
    pin.is_pulled_down = down;
  });
}

void gpio_put(uint gpio, bool level) {
  put(mask_of(gpio), level ? UINT32_MAX : 0, __builtin_return_address(0));
}
void gpio_put_masked(uint32_t mask, uint32_t levels) {
  put(mask, levels, __builtin_return_address(0));
}
bool gpio_get(uint gpio) { return mcu().read(gpio); }

void gpio_set_irq_enabled_with_callback(uint gpio, uint32_t events, bool enabled,
                                        gpio_irq_callback_t callback) {
  if (enabled && events != GPIO_IRQ_EDGE_RISE) mcu().not_modelled(other_gpio_interrupts);
  registers().callback = callback;
  if ((events & GPIO_IRQ_EDGE_RISE) == 0) return;
  const auto call = [gpio] {
    if (registers().callback != nullptr) registers().callback(gpio, GPIO_IRQ_EDGE_RISE);
  };
  mcu().on_rise(gpio, enabled ? call : std::function<void()>());
}

void pwm_init(uint slice, const pwm_config* config, bool starts) {
  registers().pwm_tops[slice % 8] = static_cast<std::uint16_t>(config->top);
  for (const uint channel : {PWM_CHAN_A, PWM_CHAN_B})
    registers().pwm_levels[(2 * slice + channel) % 16] = 0;
  pwm_set_enabled(slice, starts);
}

void pwm_set_wrap(uint slice, uint16_t wrap) {
  registers().pwm_tops[slice % 8] = wrap;
  update_pwm();
}

void pwm_set_enabled(uint slice, bool enabled) {
  registers().pwm_runs[slice % 8] = enabled;
  update_pwm();
}

void pwm_set_chan_level(uint slice, uint channel, uint16_t level) {
  registers().pwm_levels[(2 * slice + channel) % 16] = level;
  update_pwm();
}
