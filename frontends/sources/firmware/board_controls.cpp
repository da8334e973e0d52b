#include "board_controls.hpp"

namespace lcdsim::firmware {

BoardControls::BoardControls(const Request& request, const Board* board, const Glass& glass,
                             Circuit& circuit, Mcu& mcu,
                             std::function<void(const std::string&)> note)
    : board_(board), glass_(glass), circuit_(circuit), mcu_(mcu), note_(std::move(note)) {
  for_each_given("button", request.buttons, [&](const std::string& name, const std::string& value) {
    const auto [ignored, place, pressed] = Button::parse(name, value);
    const McuPin pin = pin_named(place);
    buttons_.push_back({name, circuit_.name_of(pin), pressed});
    // A button's board has the resistor that goes with it.
    if (pressed.level == Level::High) circuit_.set(pin, {Level::Low});
    if (pressed.level != Level::High) circuit_.pull_up(pin);
  });
  apply_inputs(*this, request.inputs, request.i2c_devices);
  send(request.serial_in);
  if (request.touch) touch(request.touch);
}

McuPin BoardControls::pin_named(std::string_view name) const {
  const McuPin pin = parse_pin(button(name) != nullptr ? button(name)->pin : name, board_);
  if (!mcu_.has(pin)) throw InputError("this MCU has no pin {}", to_string(pin));
  return pin;
}

Controls::Inventory BoardControls::inventory() const {
  Inventory all{buttons_, {}, circuit_.supply(), circuit_.panel().is_wired()};
  for (const auto& [pin, stimulus] : circuit_.stimuli()) {
    const std::string name = circuit_.name_of(pin);
    const auto is_on_it = [&](const Button& each) { return each.pin == name; };
    if (std::none_of(buttons_.begin(), buttons_.end(), is_on_it))
      all.inputs.emplace_back(name, stimulus);
  }
  return all;
}

Stimulus BoardControls::set(std::string_view pin, const Stimulus& stimulus) {
  const McuPin own = pin_named(pin);
  if (own == avcc_pin && stimulus.voltage.value_or(Voltage()).volts < 1)
    throw InputError("AVCC takes a voltage of 1 V or more");
  const Stimulus before = circuit_.set(own, stimulus);
  mcu_.inputs_changed();
  return before;
}

Stimulus BoardControls::pressed(std::string_view pin) {
  if (button(pin) != nullptr) return button(pin)->pressed;
  const McuPin own = pin_named(pin);
  if ((circuit_.read(circuit_.now(), own.port_index(), 0).defined() & own.mask()) == 0) {
    note_(
        fmt::format("{0} has no pull-up as it is pressed, so it reads 0 already; if the board has "
                    "one, give the input {0}: 1 first",
                    pin));
  }
  return {Level::Low};
}

void BoardControls::send(std::string_view bytes) {
  circuit_.send(bytes);
  mcu_.inputs_changed();
}

void BoardControls::touch(std::optional<Point> dot) {
  TouchPanel& panel = circuit_.panel();
  if (!panel.is_wired())
    throw InputError("a touch needs the panel's pins XL, XR, YU and YD wired, as in --pin XL=A2");
  if (dot && (dot->x < 0 || dot->y < 0 || dot->x >= glass_.width || dot->y >= glass_.height)) {
    throw InputError("a touch at {},{} is off the {}x{} glass", dot->x, dot->y, glass_.width,
                     glass_.height);
  }
  panel.touched.reset();
  if (dot) panel.touched = {(dot->x + 0.5) / glass_.width, (dot->y + 0.5) / glass_.height};
  mcu_.inputs_changed();
}

void BoardControls::set_registers(std::uint8_t address, std::uint8_t first,
                                  const std::vector<std::uint32_t>& values) {
  circuit_.i2c_device(address).set(first, values);
}

void BoardControls::reset() {
  circuit_.restart({});
  mcu_.reset(ResetCause::Pin);
}

void BoardControls::cycle_power(Time off_for) {
  circuit_.restart(off_for);
  mcu_.reset(ResetCause::PowerOn);
}

}  // namespace lcdsim::firmware
