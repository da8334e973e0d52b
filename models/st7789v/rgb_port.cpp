#include "rgb_port.hpp"

#include "limits.hpp"

namespace lcdsim::st7789v {

/// Joins the input to the rest of the chip for the length of one update.
struct RgbPort::Sink final : RgbInput::Target {
  Sink(RgbPort& owner, const Wires& pins, const Registers& values, Panel& glass,
       DisplayChecks& watch, Checker& findings)
      : port(owner),
        wires(pins),
        registers(values),
        panel(glass),
        checks(watch),
        checker(findings) {}

  bool writes_ram() const { return port.settings_.to_ram && !port.settings_.bypass; }

  void rgb_frame(Time at) override {
    checker.log(at, [] { return "RGB frame"; });
    began_frame = true;
    if (panel.scan().path().sync == Sync::Rgb) {
      panel.scan().vsync(at);
      checks.frame_synced(at, checker);
    }
    Pointer& pointer = port.pointer_;
    pointer.configure(registers);
    if (writes_ram()) check_window(registers, at, checker);
    const int width = writes_ram() ? pointer.width() : ram_columns;
    port.input_.expect(width, !writes_ram() || width * pointer.height() == ram_columns * ram_rows);
    if (registers[RGB_REWINDS]) pointer.rewind();
    panel.begin_update();
  }

  void rgb_pixel(Time at, Pixel pixel) override {
    wires.sample(port.settings_.data_lines(), checker);
    panel.throughput().count(at, at, 1);
    if (writes_ram())
      panel.store(port.pointer_, {&pixel, 1}, at, 1_ps, registers[RGB_REWINDS], checker);
  }

  void rgb_line(const Pixel* pixels) override {
    Scan& scan = panel.scan();
    const bool shown = port.settings_.to_ram
                           ? pixels != nullptr
                           : scan.line_at(wires.now()) >= port.settings_.first_line;
    if (shown) return scan.rgb_line(panel.ram(), pixels);
    scan.rgb_blank_line();
  }

  RgbPort& port;
  const Wires& wires;
  const Registers& registers;
  Panel& panel;
  DisplayChecks& checks;
  Checker& checker;
  bool began_frame = false;
};

RgbPort::RgbPort(const Setup& setup)
    : wide_(column_of(rgb_limits, setup)), narrow_(column_of(six_bit_rgb_limits, setup)) {}

void RgbPort::configure(const RgbSettings& settings) {
  if (!settings.counts_like(settings_)) input_ = {};
  settings_ = settings;
}

bool RgbPort::update(const Wires& wires, const Registers& registers, Panel& panel,
                     DisplayChecks& checks, Checker& checker) {
  if (!settings_.active) return false;
  const auto beat = (settings_.six_bits ? narrow_ : wide_)
                        .update(wires, checker, settings_.inverted.has(Pin::DOTCLK),
                                settings_.data_lines(), settings_.uses_enable);
  if (!beat) return false;
  Sink sink(*this, wires, registers, panel, checks, checker);
  input_.take(*beat, settings_, checker, sink);
  return sink.began_frame;
}

}  // namespace lcdsim::st7789v
