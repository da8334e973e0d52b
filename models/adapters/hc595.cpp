#include "hc595.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "backpack_host.hpp"

namespace lcdsim::hc595 {
namespace {

using I = Interval;
using namespace transitions;

constexpr Bus bus{"74hc595", Protocol::Spi};
constexpr std::string_view adafruit_wiring = "-,RS,E,DB7,DB6,DB5,DB4,BL";

constexpr Column columns[] = {
    {"74HC595 at 4.5-5.5 V", "TI SCLS041J, sections 6.3 and 6.6, for 4.5 V and -40 to 85 C"},
    {"74HC595 below 4.5 V", "TI SCLS041J, sections 6.3 and 6.6, for 2 V and -40 to 85 C"}};
// clang-format off
constexpr Limit rows[] = {
  {"fclock",   I::Cycle,      "SRCLK period",               Bound::AtLeast, {40_ns, 200_ns}, rises(scl), rises(scl)},
  {"tw",       I::High,       "SRCLK high time",            Bound::AtLeast, {20_ns, 100_ns}, rises(scl), falls(scl)},
  {"tw",       I::Low,        "SRCLK low time",             Bound::AtLeast, {20_ns, 100_ns}, falls(scl), rises(scl)},
  {"tw-RCLK",  I::SelectIdle, "RCLK high time",             Bound::AtLeast, {20_ns, 100_ns}, rises(cs), falls(cs)},
  {"tw-RCLK",  I::Active,     "RCLK low time",              Bound::AtLeast, {20_ns, 100_ns}, falls(cs), rises(cs)},
  {"tsu",      I::DataSetup,  "SER setup time",             Bound::AtLeast, {25_ns, 125_ns}, changes(sda), rises(scl)},
  {"tsu-RCLK", I::SelectHold, "lead of SRCLK before RCLK",  Bound::AtLeast, {19_ns,  94_ns}, rises(scl), rises(cs)},
  {"tt",       I::Slope,      "rise and fall time",         Bound::Analog,  {500_ns,  1_us}, changes(scl | sda | cs)},
};

constexpr DcLimits dc_limits[] = {
  {DcLimits::Chip, "", 4.5_V, "74HC595", vdd_times(0.7),  vdd_times(0.3),  -0.5_V, vdd_plus(0.5), {}, {-40_C, 85_C}, "TI SCLS041J, page 4, for 4.5 V"},
  {DcLimits::Chip, "", 2.0_V, "74HC595", vdd_times(0.75), vdd_times(0.25), -0.5_V, vdd_plus(0.5), {}, {-40_C, 85_C}, "TI SCLS041J, page 4, for 2 V"},
};
// clang-format on
constexpr LimitTable limit_table{
    bus.name, "74HC595 backpack", columns, rows, "SN74HC595 datasheet's table", "SPI clock"};

class ShiftRegister final : public Backpack {
 public:
  explicit ShiftRegister(const Setup& setup)
      : Backpack(setup, adafruit_wiring),
        meters_(setup.on_the_bus({&limit_table, setup.at_five_volts() ? 0U : 1U})) {}
  std::unique_ptr<Device> clone() const override { return std::make_unique<ShiftRegister>(*this); }

  Limits bus_limits() const override { return meters_.limits(); }

 private:
  PortLevels outputs() const override {
    return {static_cast<std::uint8_t>(~latched_), latched_, 0};
  }
  void reset() override { shifted_ = latched_ = 0; }

  void follow_host() override {
    // With both clocks together, the latch takes what was there before the shift. In a capture, a
    // pair of edges in one sample is taken in the order that drivers mean.
    const bool is_exact = resolution() == 0_ps;
    if (is_exact) follow_latch();
    follow_clock(is_exact);
    if (!is_exact) follow_latch();
  }

  void follow_latch() {
    if (wires().fell(Pin::CS)) {
      meters_.measure(checker(), I::SelectIdle, latch_.rose_at, latch_.fell_at = now());
      clock_idles_high_ = wires().high(Pin::SCL);
    }
    if (!wires().rose(Pin::CS)) return;
    meters_.measure(checker(), I::Active, latch_.fell_at, latch_.rose_at = now());
    meters_.measure(checker(), I::SelectHold, clock_.rose_at, now());
    latched_ = shifted_;
    put_out(now());
  }

  void follow_clock(bool is_exact) {
    const bool data_moved = wires().changed().has(Pin::SDA);
    // What the rising edge launches arrives after it. The hold time is zero, so mode 2 works.
    const bool launched = is_exact && data_moved && wires().rose(Pin::SCL);
    if (data_moved && !launched) data_.change(meters_, checker(), now());
    if (wires().fell(Pin::SCL))
      meters_.measure(checker(), I::High, clock_.rose_at, clock_.fell_at = now());
    if (!wires().rose(Pin::SCL)) return;

    meters_.measure(checker(), I::Cycle, std::exchange(clock_.rose_at, now()), now());
    meters_.measure(checker(), I::Low, clock_.fell_at, now());
    data_.sample(meters_, checker(), now());
    // Until the latch has moved, the host may only be setting its pins up.
    if (latch_.fell_at != never && latch_.rose_at != never) wires().sample(Pin::SDA, checker());
    shifted_ =
        static_cast<std::uint8_t>(shifted_ << 1 | (wires().high(Pin::SDA) != launched ? 1 : 0));
    if (!launched) return;
    data_.changed_at = now();
    if (clock_idles_high_) return;
    checker().report(
        {bus.name, bus_rules::spi_mode.with(Effect::Undefined)}, now(),
        "SDA changed as SCL rose, as in SPI mode 1; each bit was taken one clock late");
  }

  void conclude(Checker& checker, std::vector<Figure>& figures) const override {
    Backpack::conclude(checker, figures);
    meters_.add_margins(checker);
  }

  struct Clock {
    Time rose_at = never, fell_at = never;
  };

  Meters meters_;
  Clock clock_, latch_;
  SteadyLines data_{I::DataSetup, I::DataHold};
  std::uint8_t shifted_ = 0, latched_ = 0;
  bool clock_idles_high_ = true;
};

class ShiftRegisterHost final : public BackpackHost<SpiHost> {
 public:
  explicit ShiftRegisterHost(DisplayLink& link) : BackpackHost(link, SpiPins{}, adafruit_wiring) {}

 private:
  void write_port(std::initializer_list<std::uint8_t> bytes, std::uint8_t /*inputs*/) override {
    for (const std::uint8_t& byte : bytes) {
      spi().select();
      spi().write_bits(byte, 8);
      spi().deselect();
      // The shift register is faster than the display's E.
      if (&byte != bytes.begin()) driver().wait(500_ns);
    }
  }

  std::uint8_t read_port() override { throw cannot("cannot be read"); }
};

Examples examples() {
  Examples list = {{"input-level", {"init"}, {"bus: 74hc595", "options: {io: 3.3V}"}},
                   {"spi-mode", {"spi: {mode: 1}", "init"}, {"bus: 74hc595"}},
                   {"undefined-level", {"init", "{wait: 1us, pins: {CS: z}}"}, {"bus: 74hc595"}}};
  list += timing_examples({&limit_table}, {"bus: 74hc595"}, {"init"}, {"text: U"});
  return list;
}

Adapter describe() {
  Adapter adapter;
  adapter.name = bus.name;
  adapter.title = "74HC595";
  adapter.bus = bus;
  adapter.options = {{"wiring", "",
                      "on 74hc595: what QA..QH drive (default -,RS,E,DB7,DB6,DB5,DB4,BL)",
                      PortWiring::check}};
  adapter.tables = {&limit_table};
  adapter.rules = rules_of(bus.name, {&bus_rules::undefined_level, &bus_rules::spi_mode},
                           input_rules(bus.name));
  adapter.dc_limits = dc_limits;
  adapter.repairs = Backpack::repairs;
  adapter.examples = examples;
  adapter.port = [](const Setup&) {
    constexpr PinSet pins = Pin::SCL | Pin::SDA | Pin::CS;
    return Port{bus, pins, pins, {}, Pin::SCL | Pin::CS};
  };
  adapter.make = make<ShiftRegister>;
  adapter.make_host = make_host<ShiftRegisterHost>;
  return adapter;
}

}  // namespace

const Adapter& adapter() {
  static const Adapter instance = describe();
  return instance;
}

}  // namespace lcdsim::hc595
