#include "backpack.hpp"

namespace lcdsim {
namespace {

/// Behind a backpack, the host can only add bytes.
constexpr std::string_view byte_before =
    "send one more expander byte: first the new levels with E low, then E high";
constexpr std::string_view byte_after =
    "send one more expander byte: first lower E alone, then change the other lines";
constexpr Repair backpack_repairs[] = {
    {Interval::AddressSetup, byte_before},
    {Interval::AddressHold, byte_after},
    {Interval::DataHold, byte_after},
    {Interval::Turnaround, byte_after},
};

}  // namespace

const Span<Repair> Backpack::repairs = backpack_repairs;

PortWiring Backpack::wiring_of(const Setup& setup, std::string_view usual) {
  return setup.option("wiring", [&](auto text) { return PortWiring::parse(text, usual); });
}

Backpack::Backpack(const Setup& setup, std::string_view usual_wiring)
    : Device(setup, setup.front().name),
      wiring_(wiring_of(setup, usual_wiring)),
      display_(make_device(setup.behind_adapter())) {}

Backpack::Backpack(const Backpack& other)
    : Device(other),
      wiring_(other.wiring_),
      display_(other.display_->clone()),
      writes_(other.writes_) {}

void Backpack::observe(Observer* observer) {
  Device::observe(observer);
  relay_.to = observer;
  display_->observe(observer != nullptr ? &relay_ : nullptr);
}

Levels Backpack::display_levels() const {
  const PortLevels port = outputs();
  const Port& socket = display_->port();
  return socket.ties(socket.pins - wiring_.wired()) |
         Levels{wiring_.pins_for(port.low), wiring_.pins_for(port.high),
                wiring_.pins_for(port.pulled_up)};
}

void Backpack::drive_display(Time at, const Levels& levels) {
  const Edge edge{at, levels};
  display_->apply(Span<Edge>(&edge, 1));
}

void Backpack::react() {
  if (wires().first()) {
    display_->apply(Recording{resolution(), {}});
    drive_display(now(), display_levels());
    relay_.is_switching = false;
  }
  display_->advance(now());
  follow_host();
}

void Backpack::power_changed() {
  relay_.is_switching = true;
  if (!powered())
    drive_display(now(), display_levels().with(Pin::VDD, Levels::all(Pin::VDD, Level::Low)));
  reset();
}

void Backpack::put_out(Time at) {
  checker().log_detail(
      at, [&] { return fmt::format("{} port {:02X}h", setup().front().title, outputs().ones()); });
  ++writes_;
  switch_backlight(at, wiring_.lights(outputs()));
  drive_display(at, display_levels());
  if (display_->had_transfer()) transferred();
}

std::uint8_t Backpack::read_pins(Time at) {
  const PortLevels port = outputs();
  const PinSet inputs = wiring_.wired() - wiring_.pins_for(port.low | port.high);
  const PinSet ones = (display_levels() | display_->sense(at, inputs)).ones();
  // The base of the backlight's transistor holds a mere pull-up at 0.7 V.
  const std::uint8_t clamped =
      wiring_.backlight_active_low ? 0 : wiring_.backlight & port.pulled_up;
  const std::uint8_t others = port.ones() & ~wiring_.port_for(wiring_.wired()) & ~clamped;
  const std::uint8_t byte = wiring_.port_for(ones) | others;
  checker().log_detail(
      at, [&] { return fmt::format("{} port reads {:02X}h", setup().front().title, byte); });
  return byte;
}

std::uint8_t Backpack::unspecified_pins() const {
  const PinSet status = display_levels().ones().has(Pin::RS) ? PinSet() : db0_7.pins();
  return ~wiring_.port_for(wiring_.wired() - status);
}

std::vector<Limits> Backpack::limits() const {
  std::vector<Limits> list = display_->limits();
  list.insert(list.begin(), bus_limits());
  return list;
}

Picture Backpack::picture(Moment moment) const {
  Picture result = display_->picture(moment);
  light(result);
  return result;
}

std::vector<Field> Backpack::fields() const {
  std::vector<Field> list = display_->fields();
  list.push_back({"P", outputs().ones(), 8});
  list.push_back({"backlight", backlight()});
  return list;
}

void Backpack::conclude(Checker& checker, std::vector<Figure>& figures) const {
  const Verdict behind = display_->verdict();
  for (const auto* findings : {&behind.findings, &behind.waived}) {
    for (const Finding& finding : *findings) checker.adopt(finding);
  }
  for (const Margin& margin : behind.margins) checker.adopt(margin);
  figures.insert(figures.end(), behind.figures.begin(), behind.figures.end());
  if (wiring_.backlight != 0) figures.push_back(backlight_figure());
}

void Backpack::explain_silence(Finding& finding) const {
  if (writes_ == 0) return;
  finding.message = fmt::format(
      "the {} got {}, but no whole write or read came of that, with E on P{}",
      setup().front().title, counted(writes_, "byte"), __builtin_ctz(wiring_.port_for(Pin::E)));
  finding.fix = "make the driver's pin map and the option 'wiring' agree";
}

}  // namespace lcdsim
