#include <utility>

#include "handles.hpp"

using namespace lcdsim::ports;

GPIO_TypeDef lcdsim_stm32_gpio[9];

namespace {

constexpr std::size_t pins_in_a_port = 16;

lcdsim::board::Naming pin_names() {
  lcdsim::board::Naming naming;
  for (char port = 'A'; port <= 'I'; ++port)
    naming.add({'P', port}, lcdsim::board::Line((port - 'A') * pins_in_a_port), pins_in_a_port);
  return naming;
}

struct Configured {
  Pins pins;
  std::array<int, max_pins> changes{};  ///< of the others
};

std::size_t first_pin_of(const GPIO_TypeDef* port) {
  for (std::size_t index = 0; index < std::size(lcdsim_stm32_gpio); ++index) {
    if (port == &lcdsim_stm32_gpio[index]) return index * pins_in_a_port;
  }
  stop("a GPIO port is none of GPIOA to GPIOI");
}

void write(GPIO_TypeDef* port, std::uint16_t pins, std::optional<bool> level, void* caller) {
  Configured& configured = mcu().state<Configured>();
  bool is_forgotten = false;
  const auto change = [&](Gpio& pin, std::size_t number) {
    const bool was = std::exchange(pin.level, level.value_or(!pin.level));
    if (configured.pins[number]) return;
    pin.is_output = true;
    // CubeMX writes a pin once before it sets it up, and a bare driver sets up none.
    is_forgotten = is_forgotten || (was != pin.level && configured.pins.any() &&
                                    mcu().is_wired(number) && ++configured.changes[number] == 2);
  };
  mcu().change(Pins(pins) << first_pin_of(port), change, caller);
  if (is_forgotten)
    mcu().note(
        "a pin of the display is written without HAL_GPIO_Init(), so on the chip it stays an "
        "input");
}

}  // namespace

// Estimates: a millisecond for the reset, and ten cycles at 168 MHz for HAL_GPIO_WritePin().
const Platform lcdsim::ports::platform{
    "powered-for=1ms call-cost=60ns code-time=400ns board-supply=3.3V", "PB5", pin_names, false};

void lcdsim::ports::check_bus_pins(lcdsim_display* display) {
  for (const std::string name : {"SCL", "SDA"}) {
    const auto pin = mcu().pin_of(display, name);
    if (pin && mcu().state<Configured>().pins[*pin] && !mcu().gpio(*pin).is_on_a_bus)
      mcu().note(
          name +
          " is not in an alternate function's mode, so on the chip its port does not reach it");
  }
}

void HAL_GPIO_Init(GPIO_TypeDef* port, const GPIO_InitTypeDef* config) {
  const Pins pins = Pins(config->Pin & GPIO_PIN_All) << first_pin_of(port);
  const std::uint32_t mode = config->Mode;
  mcu().state<Configured>().pins |= pins;
  mcu().change(pins, [&](Gpio& pin, std::size_t number) {
    pin.is_output = mode == GPIO_MODE_OUTPUT_PP || mode == GPIO_MODE_OUTPUT_OD;
    pin.is_open_drain = mode == GPIO_MODE_OUTPUT_OD;
    pin.is_on_a_bus = mode == GPIO_MODE_AF_PP || mode == GPIO_MODE_AF_OD;
    pin.is_pulled_up = config->Pull == GPIO_PULLUP;
    pin.is_pulled_down = config->Pull == GPIO_PULLDOWN;
    const auto line = static_cast<std::uint16_t>(1U << number % pins_in_a_port);
    if (mode == GPIO_MODE_IT_RISING || mode == GPIO_MODE_IT_RISING_FALLING)
      mcu().on_rise(number, [line] { HAL_GPIO_EXTI_Callback(line); });
    if (mode == GPIO_MODE_IT_FALLING || mode == GPIO_MODE_EVT_RISING) mcu().on_rise(number, {});
  });
  if (mode == GPIO_MODE_IT_FALLING || mode == GPIO_MODE_IT_RISING_FALLING)
    mcu().not_modelled(other_gpio_interrupts);
}

void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pins, GPIO_PinState state) {
  if (state != 0 && state % 256 == 0)
    mcu().note(
        "HAL_GPIO_WritePin() got a state above 255, of which the chip's one-byte enum keeps only a "
        "0");
  write(port, pins, state != GPIO_PIN_RESET, __builtin_return_address(0));
}

void HAL_GPIO_TogglePin(GPIO_TypeDef* port, uint16_t pins) {
  write(port, pins, std::nullopt, __builtin_return_address(0));
}

GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef* port, uint16_t pins) {
  for (std::size_t bit = 0; bit < pins_in_a_port; ++bit) {
    if ((pins >> bit & 1) != 0 && mcu().read(first_pin_of(port) + bit)) return GPIO_PIN_SET;
  }
  return GPIO_PIN_RESET;
}

__weak void HAL_GPIO_EXTI_Callback(uint16_t /*pin*/) {}
