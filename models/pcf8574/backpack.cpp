#include "backpack.hpp"

namespace lcdsim::pcf8574 {
namespace {

using I = Interval;
using namespace transitions;

constexpr Column columns[] = {{"PCF8574", "NXP PCF8574 datasheet, revision 5, table 10"}};
// clang-format off
constexpr Limit rows[] = {
    {"fSCL",    I::Cycle,      "SCL period",                       Bound::AtLeast, {  10_us}, rises(scl), rises(scl), 16},
    {"tLOW",    I::Low,        "SCL low time",                     Bound::AtLeast, {4700_ns}, falls(scl), rises(scl), 16},
    {"tHIGH",   I::High,       "SCL high time",                    Bound::AtLeast, {   4_us}, rises(scl), falls(scl), 16},
    {"tSU-DAT", I::DataSetup,  "data setup time",                  Bound::AtLeast, { 250_ns}, changes(sda), rises(scl), 16},
    {"tVD-DAT", I::Access,     "time left for the expander's bit", Bound::AtLeast, {3400_ns}, falls(scl), sampled(sda), 16},
    {"tSU-STA", I::StartSetup, "repeated START setup time",        Bound::AtLeast, {4700_ns}, rises(scl), i2c_start, 16},
    {"tHD-STA", I::StartHold,  "START hold time",                  Bound::AtLeast, {   4_us}, i2c_start, falls(scl), 16},
    {"tSU-STO", I::StopSetup,  "STOP setup time",                  Bound::AtLeast, {   4_us}, rises(scl), i2c_stop, 16},
    {"tBUF",    I::BusFree,    "bus free time",                    Bound::AtLeast, {4700_ns}, i2c_stop, i2c_start, 16},
    {"tr",      I::Slope,      "rise time",                        Bound::Analog,  {   1_us}, {}, {}, 16},
    {"tf",      I::Slope,      "fall time",                        Bound::Analog,  { 300_ns}, {}, {}, 16},
    {"tSW",     I::Spike,      "longest spike that is ignored",    Bound::Output,  { 100_ns}, changes(scl | sda), changes(scl | sda), 16},
};
// clang-format on

constexpr PinSet lcd_pins = Pin::RS | Pin::RW | Pin::E | db0_7.pins();

std::uint8_t address_from(std::string_view text) {
  const auto address = text.empty() ? 0x27 : parse_integer(text, 0, 0xFF);
  if ((address & 0xF8) != 0x20 && (address & 0xF8) != 0x38) {
    throw InputError("a PCF8574 is at 0x20 to 0x27 and a PCF8574A at 0x38 to 0x3f, not at {:#04x}",
                     address);
  }
  return static_cast<std::uint8_t>(address);
}

}  // namespace

const LimitTable i2c_limits{
    chip, "PCF8574 backpack, I2C", columns, rows, "Philips PCF8574 datasheet of 2002", "I2C clock"};

PortWiring PortWiring::parse(std::string_view text) {
  constexpr Named<PinSet> loads[] = {
      {"RS", Pin::RS},   {"RW", Pin::RW},   {"E", Pin::E}, {"DB4", Pin::DB4}, {"DB5", Pin::DB5},
      {"DB6", Pin::DB6}, {"DB7", Pin::DB7}, {"BL", {}},    {"/BL", {}},       {"-", {}}};
  const Names names = split(text.empty() ? "RS,RW,E,BL,DB4,DB5,DB6,DB7" : text, ',');
  if (names.size() != 8) throw InputError("wiring needs 8 names, for P0..P7; got {}", names.size());
  PortWiring wiring;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const auto& [name, pin] = find_named(loads, trimmed(names[index]), "backpack pin");
    if (wiring.pins_for(0xFF).any_of(pin)) throw InputError("wiring names {} twice", name);
    wiring.pins[index] = pin;
    if (name.back() != 'L') continue;
    if (wiring.backlight != 0) throw InputError("wiring names the backlight twice");
    wiring.backlight = static_cast<std::uint8_t>(1U << index);
    wiring.backlight_active_low = name.front() == '/';
  }
  const PinSet missing = (Pin::RS | Pin::E | db4_7.pins()) - wiring.pins_for(0xFF);
  if (!missing.empty()) throw InputError("wiring leaves out {}", to_string(missing));
  return wiring;
}

std::uint8_t PortWiring::port_for(PinSet ones) const {
  unsigned port = 0;
  for (std::size_t index = 0; index < pins.size(); ++index) {
    if (ones.any_of(pins[index])) port |= 1U << index;
  }
  return static_cast<std::uint8_t>(port);
}

PinSet PortWiring::pins_for(std::uint8_t port) const {
  PinSet ones;
  for (std::size_t index = 0; index < pins.size(); ++index) {
    if ((port >> index & 1) != 0) ones |= pins[index];
  }
  return ones;
}

/// Joins the two buses for the length of one update, so that the backpack holds no references.
class Backpack::Transfer final : public I2cReceiver::Target {
 public:
  Transfer(Backpack& backpack, Checker& checker, StrobeReceiver& port,
           StrobeReceiver::Target& controller)
      : self_(backpack), checker_(checker), port_(port), controller_(controller) {}

  void catch_up(Time now) {
    self_.inner_.play_output(now, checker_, [this] { react(); });
  }

  /// The outputs are quasi-bidirectional: they sink hard, and are only pulled up.
  void put_out(Time now) {
    const PinSet ones = self_.wiring_.pins_for(self_.latch_);
    const PinSet wired = self_.wiring_.pins_for(0xFF) | Pin::RW;
    self_.inner_.settle({now, {wired - ones, {}, ones}}, checker_);
    react();
  }

  bool addressed(Time /*now*/, bool /*to_read*/) override { return true; }

  void receive(Time /*began*/, Time now, std::uint8_t byte) override {
    checker_.log(now, [&] { return fmt::format("PCF8574 port {:02X}h", byte); });
    self_.latch_ = byte;
    ++self_.bytes_taken_;
    put_out(now);
  }

  std::uint8_t transmit(Time now) override {
    port_.host_samples(now, self_.wiring_.pins_for(self_.latch_), checker_);
    const PinSet sunk = self_.inner_.output_at(now).low;
    const auto byte = static_cast<std::uint8_t>(self_.latch_ & ~self_.wiring_.port_for(sunk));
    checker_.log(now, [&] { return fmt::format("PCF8574 port reads {:02X}h", byte); });
    return byte;
  }

 private:
  void react() { port_.update(self_.inner_, checker_, controller_); }

  Backpack& self_;
  Checker& checker_;
  StrobeReceiver& port_;
  StrobeReceiver::Target& controller_;
};

Backpack::Backpack(const Setup& setup)
    : wiring_(PortWiring::parse(setup.option(wiring_option.name))),
      receiver_(address_from(setup.option(address_option.name)),
                setup.on_the_bus({&i2c_limits, 0})),
      inner_({setup.family().name, lcd_pins, lcd_pins - Pin::E, {}, {}}) {}

void Backpack::update(Wires& host_wires, Checker& checker, StrobeReceiver& port,
                      StrobeReceiver::Target& controller) {
  Transfer transfer(*this, checker, port, controller);
  if (host_wires.first()) transfer.put_out(host_wires.now());
  transfer.catch_up(host_wires.now());
  receiver_.update(host_wires, checker, transfer);
}

void Backpack::reset(Wires& host_wires) {
  receiver_.restart(host_wires);
  latch_ = 0xFF;
  inner_.release_all();
  inner_.splice({});
}

void Backpack::explain_silence(Finding& finding) const {
  if (bytes_taken_ == 0) return;
  finding.message =
      fmt::format("the PCF8574 got {}, but no whole write or read came of that, with E on P{}",
                  counted(bytes_taken_, "byte"), __builtin_ctz(wiring_.port_for(Pin::E)));
  finding.fix = "make the driver's pin map and the option 'wiring' agree";
}

bool Backpack::backlight() const {
  return wiring_.backlight == 0 ||
         ((latch_ & wiring_.backlight) != 0) != wiring_.backlight_active_low;
}

}  // namespace lcdsim::pcf8574
