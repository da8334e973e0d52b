#include "board.hpp"

#include <algorithm>

namespace lcdsim::linux {
namespace {

std::string name_of(Line line) { return fmt::format("GPIO{}", line); }

Line parse_line(std::string_view text) {
  for (Line line = 0; line < line_count; ++line) {
    if (same_name(text, name_of(line)) || text == std::to_string(line)) return line;
  }
  throw InputError("{} is not a line of /dev/gpiochip0, which has 0 to {}", quote(text),
                   line_count - 1);
}

Drive with(const Drive& drive, LineSet lines, const Drive& other) {
  const auto merged = [&](LineSet own, LineSet theirs) {
    return (own & ~lines) | (theirs & lines);
  };
  return {merged(drive.low, other.low), merged(drive.high, other.high),
          merged(drive.pulled_up, other.pulled_up)};
}

/// With `weaker` on the lines that `drive` leaves alone.
Drive over(const Drive& drive, const Drive& weaker) {
  return {drive.low | (weaker.low & ~drive.high), drive.high | (weaker.high & ~drive.low),
          drive.pulled_up | weaker.pulled_up};
}

Drive all(LineSet lines, Level level) {
  return {level == Level::Low ? lines : 0, level == Level::High ? lines : 0};
}

Level level_of(const Drive& drive, Line line) {
  return (drive.low & only(line)) != 0    ? Level::Low
         : (drive.high & only(line)) != 0 ? Level::High
                                          : Level::Floating;
}

}  // namespace

Board::Board(const Request& request, Session& session) : session_(session) {
  wire(request.pins);
  inputs_.pulled_up = only(i2c_sda) | only(i2c_scl);
  for_each_given("button", request.buttons, [&](const std::string& name, const std::string& value) {
    const Button added = Button::parse(name, value);
    const Line line = parse_line(added.pin);
    buttons_.push_back({name, name_of(line), added.pressed});
    // A button's board has the resistor that goes with it.
    if (added.pressed.level != Level::High) inputs_.pulled_up |= only(line);
  });
  apply_inputs(*this, request.inputs, request.i2c_devices);
}

void Board::wire(const std::vector<Assignment>& given) {
  const Port port = host().setup().port();
  Levels ties;
  for_each_given("pin", given, [&](const std::string& name, const std::string& source) {
    const Pin pin = find_pin(name, port);
    if (wires_.count(pin) > 0 || ties.driven().has(pin)) throw InputError("it is named twice");
    const auto tie = Assignment{name, source}.tie();
    if (tie) ties = ties | Levels::all(pin, *tie);
    if (!tie) wires_[pin] = parse_line(source);
  });

  const Protocol protocol = port.bus.protocol;
  const bool is_i2c = protocol == Protocol::I2c;
  const Line clock = is_i2c ? i2c_scl : spi_sclk, data = is_i2c ? i2c_sda : spi_mosi;
  const auto wire_unless_given = [&](Pin pin, Line line) {
    if (port.pins.has(pin) && !ties.driven().has(pin) && (wired() & only(line)) == 0)
      wires_.emplace(pin, line);
  };
  if (!port.bus.is_parallel()) {
    wire_unless_given(Pin::SCL, clock);
    wire_unless_given(Pin::SDA, data);
  }
  if (is_wired(Pin::SCL, clock) && is_wired(Pin::SDA, data)) hardware_ = protocol;
  if (is_on(Protocol::Spi)) {
    wire_unless_given(Pin::CS, spi_ce0);
    wire_unless_given(Pin::SDO, spi_miso);
  }

  PinSet connected = ties.driven();
  for (const auto& [pin, line] : wires_) {
    connected |= pin;
    session_.outcome.wiring[pin] = name_of(line);
  }
  if (const PinSet missing = port.needed - connected; !missing.empty()) {
    throw InputError(
        "the {} bus needs {} wired; give each a line of /dev/gpiochip0, as in --pin {}=24, or "
        "choose another --bus",
        port.bus.name, to_string(missing), to_string(missing.list().back()));
  }
  ties = ties | port.ties(port.pins - connected);
  session_.outcome.note_ties(ties);
  driver().set(port.pins, ties);
  if (!is_on(Protocol::Spi)) selects_ = {};
  update(selects_.high);
}

LineSet Board::wired() const {
  LineSet lines = 0;
  for (const auto& [pin, line] : wires_) lines |= only(line);
  return lines;
}

Drive Board::board_side() const { return over(over(gpio_, selects_), inputs_); }

void Board::update(LineSet lines) {
  const Drive drive = board_side();
  for (const auto& [pin, line] : wires_) {
    if ((lines & only(line)) == 0) continue;
    Levels levels = Levels::all(pin, level_of(drive, line));
    if (levels.driven().empty() && (drive.pulled_up & only(line)) != 0) levels.pulled_up = pin;
    driver().set(pin, levels);
  }
}

void Board::drive(LineSet lines, const Drive& drive) {
  gpio_ = with(gpio_, lines, drive);
  set_up_as_gpio_ |= lines;
  update(lines);
}

void Board::select(Line chip_select, bool is_high) {
  selects_ =
      with(selects_, only(chip_select), all(only(chip_select), is_high ? Level::High : Level::Low));
  update(only(chip_select));
}

LineSet Board::read(LineSet sampled) {
  Drive drive = board_side();
  PinSet looked_at;
  for (const auto& [pin, line] : wires_) {
    if ((sampled & ~drive.low & ~drive.high & only(line)) != 0) looked_at |= pin;
  }
  driver().flush();
  const Levels sensed = host().link().sense(driver().now(), looked_at);
  for (const auto& wire : wires_) {
    const auto if_in = [&](PinSet pins) { return pins.has(wire.first) ? only(wire.second) : 0; };
    drive = over(drive, {if_in(sensed.low), if_in(sensed.high), if_in(sensed.pulled_up)});
  }
  return (drive.high | drive.pulled_up) & ~drive.low;
}

Time Board::next_change(LineSet lines) {
  return (lines & wired()) != 0 ? host().look().next_output_change(driver().now()) : forever;
}

RegisterChip* Board::i2c_device(std::uint8_t address) {
  const auto found = i2c_devices_.find(address);
  return found != i2c_devices_.end() ? &found->second : nullptr;
}

Controls::Inventory Board::inventory() const {
  Inventory all{buttons_, {}, 3.3_V};
  for (Line line = 0; line < line_count; ++line) {
    const auto is_on_it = [&](const Button& each) { return each.pin == name_of(line); };
    if (level_of(inputs_, line) != Level::Floating &&
        std::none_of(buttons_.begin(), buttons_.end(), is_on_it))
      all.inputs.emplace_back(name_of(line), Stimulus{level_of(inputs_, line)});
  }
  return all;
}

Stimulus Board::set(std::string_view pin, const Stimulus& stimulus) {
  const Line line = parse_line(button(pin) != nullptr ? button(pin)->pin : pin);
  if (stimulus.voltage) throw lacks("analog inputs");
  const Stimulus before{level_of(inputs_, line)};
  inputs_ =
      over(all(only(line), stimulus.level), with(inputs_, only(line), {0, 0, inputs_.pulled_up}));
  update(only(line));
  if (on_input) on_input();
  return before;
}

Stimulus Board::pressed(std::string_view pin) {
  return button(pin) != nullptr ? button(pin)->pressed : Stimulus{Level::Low};
}

void Board::set_registers(std::uint8_t address, std::uint8_t first,
                          const std::vector<std::uint32_t>& values) {
  i2c_devices_[address].set(first, values);
}

}  // namespace lcdsim::linux
