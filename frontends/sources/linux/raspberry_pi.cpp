#include "raspberry_pi.hpp"

namespace lcdsim::linux {
namespace {

using board::Line;

constexpr Voltage supply = 3.3_V;

bool is_on_lines(const harness::PinMap& map, Offset clock, Offset data) {
  return map.is_wired(Pin::SCL, Line(clock)) && map.is_wired(Pin::SDA, Line(data));
}

harness::PinMap map_of(const std::vector<Assignment>& pins, const Port& port) {
  board::Naming naming;
  naming.add("GPIO", Line(0), line_count).add("", Line(0), line_count);
  naming.complaint =
      fmt::format("{{}} is not a line of /dev/gpiochip0, which has 0 to {}", line_count - 1);
  harness::PinMap map(
      pins, port,
      {naming, {Line(spi_sclk), Line(spi_mosi), Line(spi_miso), Line(i2c_sda), Line(i2c_scl)}});
  if (port.bus.protocol == Protocol::Spi && is_on_lines(map, spi_sclk, spi_mosi)) {
    map.wire_by_default(Pin::CS, Line(spi_ce0));
    map.wire_by_default(Pin::SDO, Line(spi_miso));
  }
  if (const PinSet missing = map.missing(); !missing.empty()) {
    throw InputError(
        "the {} bus needs {} wired; give each a line of /dev/gpiochip0, as in --pin {}=24, or "
        "choose another --bus",
        port.bus.name, to_string(missing), to_string(missing.list().back()));
  }
  return map;
}

}  // namespace

RaspberryPi::RaspberryPi(const Request& request, Session& session)
    : host_(session.host()),
      map_(map_of(request.pins, host_.setup().port())),
      load_(host_, map_),
      board_(load_, map_.pinout, supply, session.mcu_checker(), session.outcome.serial) {
  for (const Line terminal : map_.pinout.panel.terminals) {
    if (terminal) throw lacks("touch panel");
  }
  load_.flushes_each_change = false;
  session.outcome.note_wiring(map_, map_.pinout.naming);
  session.host_supply = {supply, is_on(Protocol::I2c)};
  if (is_on(Protocol::Spi)) selects_.high = only(spi_ce0) | only(spi_ce1);
  board_.drive_only(0, selects_, selects_.high);
  for (const Offset line : {i2c_sda, i2c_scl}) board_.pull_up(Line(line));
  controls_.apply(request);
}

bool RaspberryPi::is_on(Protocol protocol) const {
  return host_.setup().bus.protocol == protocol &&
         (protocol == Protocol::I2c ? is_on_lines(map_, i2c_scl, i2c_sda)
                                    : is_on_lines(map_, spi_sclk, spi_mosi));
}

void RaspberryPi::drive(LineSet lines, const PortDrive& drive) {
  gpio_ = gpio_.with(lines, drive);
  set_up_as_gpio_ |= lines;
  board_.drive_only(0, gpio_.over(selects_), lines);
}

void RaspberryPi::select(Offset chip_select, bool is_high) {
  const LineSet line = only(chip_select);
  selects_ = selects_.with(line, is_high ? PortDrive{0, line} : PortDrive{line});
  board_.drive_only(0, gpio_.over(selects_), line);
}

}  // namespace lcdsim::linux
