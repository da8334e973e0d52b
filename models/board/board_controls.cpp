#include "board_controls.hpp"

namespace lcdsim::board {

Stimulus Stimulus::parse(std::string_view text) {
  constexpr Named<Level> levels[] = {{"0", Level::Low}, {"1", Level::High}, {"z", Level::Floating}};
  for (const auto& [name, level] : levels) {
    if (same_name(name, text)) return {level};
  }
  if (text.empty() || lower_case(text).back() != 'v')
    throw InputError("{} is not 0, 1, z or a voltage such as 2.5V", quote(text));
  const Voltage voltage = parse_voltage(text);
  if (voltage.volts < 0 || voltage.volts > 6)
    throw InputError("{} is outside 0 to 6 V", quote(text));
  return {Level::Floating, voltage};
}

std::string to_string(const Stimulus& stimulus) {
  return stimulus.voltage ? fmt::format("{}V", stimulus.voltage->volts)
                          : std::string(1, to_char(stimulus.level));
}

void BoardControls::apply(const Inputs& inputs) {
  for_each_given("button", inputs.buttons,
                 [&](auto& name, auto& place) { add_button(name, place); });
  for_each_given("input", inputs.levels,
                 [&](auto& pin, auto& value) { set(pin, Stimulus::parse(value)); });
  for_each_given("i2c-device", inputs.i2c_devices, [&](auto& address, auto& list) {
    std::vector<std::uint32_t> values;
    for (const std::string& value : list.empty() ? Names() : split(list, ','))
      values.push_back(static_cast<std::uint32_t>(parse_integer(value, 0, 0xFF)));
    set_registers(static_cast<std::uint8_t>(parse_integer(address, 0x08, 0x77)), 0, values);
  });
  if (!inputs.serial.empty()) send(inputs.serial);
  if (inputs.touch) touch(inputs.touch);
  processor_.inputs_changed();
}

void BoardControls::add_button(const std::string& name, const std::string& place) {
  const Names parts = split(place, ':');
  if (parts.size() > 2) throw InputError("a button is PIN, or PIN:VOLTS");
  const Stimulus pressed = Stimulus::parse(parts.size() > 1 ? parts[1] : "0");
  // A keypad's buttons have names such as 4, so a line's own name comes first.
  const Button* const other = board_.pinout().naming.find(parts[0]) ? nullptr : button(parts[0]);
  const Line line = line_named(other != nullptr ? other->pin : parts[0]);
  buttons_.push_back({name, board_.name_of(line), pressed});
  // A button's board has the resistor that goes with it.
  if (pressed.level == Level::High) board_.set(line, {Level::Low});
  if (pressed.level != Level::High) board_.pull_up(line);
}

const Controls::Button* BoardControls::button(std::string_view name) const {
  for (const Button& each : buttons_) {
    if (same_name(each.name, name)) return &each;
  }
  return nullptr;
}

Line BoardControls::line_named(const std::string& name) const {
  const Line line = board_.pinout().line_named(name);
  if (!processor_.has(line)) throw InputError("this MCU has no pin {}", to_string(line));
  return line;
}

Controls::Inventory BoardControls::inventory() const {
  Inventory all{buttons_, {}, board_.supply(), board_.panel().is_wired()};
  for (const auto& [pin, stimulus] : board_.stimuli()) {
    const std::string name = board_.name_of(pin);
    const auto is_on_it = [&](const Button& each) { return each.pin == name; };
    if (std::none_of(buttons_.begin(), buttons_.end(), is_on_it))
      all.inputs.emplace_back(name, stimulus);
  }
  return all;
}

Stimulus BoardControls::set(std::string_view pin, const Stimulus& stimulus) {
  const Line own = line_named(button(pin) != nullptr ? button(pin)->pin : std::string(pin));
  if (own == avcc_line && stimulus.voltage.value_or(Voltage()).volts < 1)
    throw InputError("AVCC takes a voltage of 1 V or more");
  const Stimulus before = board_.set(own, stimulus);
  processor_.inputs_changed();
  return before;
}

Stimulus BoardControls::pressed(std::string_view pin) {
  if (button(pin) != nullptr) return button(pin)->pressed;
  const Line own = line_named(std::string(pin));
  if (on_advice && (board_.read(board_.now(), own.port(), 0).defined() & own.mask()) == 0) {
    on_advice(
        fmt::format("{0} has no pull-up as it is pressed, so it reads 0 already; if the board has "
                    "one, give the input {0}: 1 first",
                    pin));
  }
  return {Level::Low};
}

void BoardControls::send(std::string_view bytes) {
  board_.send(bytes);
  processor_.inputs_changed();
}

void BoardControls::touch(std::optional<Point> dot) {
  TouchPanel& panel = board_.panel();
  if (!panel.is_wired())
    throw InputError("a touch needs the panel's pins XL, XR, YU and YD wired, as in --pin XL=A2");
  if (dot && (dot->x < 0 || dot->y < 0 || dot->x >= glass_.x || dot->y >= glass_.y)) {
    throw InputError("a touch at {},{} is off the {}x{} glass", dot->x, dot->y, glass_.x, glass_.y);
  }
  panel.touched.reset();
  if (dot) panel.touched = {(dot->x + 0.5) / glass_.x, (dot->y + 0.5) / glass_.y};
  processor_.inputs_changed();
}

void BoardControls::set_registers(std::uint8_t address, std::uint8_t first,
                                  const std::vector<std::uint32_t>& values) {
  board_.add_i2c_device(address).set(first, values);
}

void BoardControls::reset() {
  board_.restart({});
  processor_.reset(ResetCause::Pin);
}

void BoardControls::cycle_power(Time off_for) {
  board_.restart(off_for);
  processor_.reset(ResetCause::PowerOn);
}

}  // namespace lcdsim::board
