#include "mcp23008.hpp"

#include "backpack_host.hpp"
#include "i2c_backpack.hpp"

namespace lcdsim::mcp23008 {
namespace {

using I = Interval;
using namespace transitions;

constexpr Bus bus{"mcp23008", Protocol::I2c};
constexpr std::string_view adafruit_wiring = "-,RS,E,DB4,DB5,DB6,DB7,BL";

constexpr Column columns[] = {
    {"MCP23008 at 4.5-5.5 V", "Microchip DS21919E, table 2-2, 1.7 MHz mode"},
    {"MCP23008 at 2.7-4.5 V", "Microchip DS21919E, table 2-2, 400 kHz mode"}};
// clang-format off
constexpr Limit rows[] = {
  {"fSCL",    I::Cycle,      "SCL period",                       Bound::AtLeast, {  588_ns, 2500_ns}, rises(scl), rises(scl)},
  {"tLOW",    I::Low,        "SCL low time",                     Bound::AtLeast, {  320_ns, 1300_ns}, falls(scl), rises(scl)},
  {"tHIGH",   I::High,       "SCL high time",                    Bound::AtLeast, {  120_ns,  600_ns}, rises(scl), falls(scl)},
  {"tSU-DAT", I::DataSetup,  "data setup time",                  Bound::AtLeast, {   10_ns,  100_ns}, changes(sda), rises(scl)},
  {"tHD-DAT", I::LatestData, "data hold time",                   Bound::AtMost,  {  150_ns,  900_ns}, falls(scl), changes(sda)},
  {"tAA",     I::Access,     "time left for the expander's bit", Bound::AtLeast, {  180_ns,  900_ns}, falls(scl), sampled(sda)},
  {"tSU-STA", I::StartSetup, "repeated START setup time",        Bound::AtLeast, {  160_ns,  600_ns}, rises(scl), i2c_start},
  {"tHD-STA", I::StartHold,  "START hold time",                  Bound::AtLeast, {  160_ns,  600_ns}, i2c_start, falls(scl)},
  {"tSU-STO", I::StopSetup,  "STOP setup time",                  Bound::AtLeast, {  160_ns,  600_ns}, rises(scl), i2c_stop},
  {"tBUF",    I::BusFree,    "bus free time",                    Bound::AtLeast, {unlisted, 1300_ns}, i2c_stop, i2c_start},
  // At any supply, since only the master code of high-speed mode turns the filter off.
  {"tSP",     I::Spike,      "longest spike that is ignored",    Bound::Output,  {   50_ns,   50_ns}, changes(scl | sda), changes(scl | sda)},
};

constexpr Column modes[] = {{"MCP23008 up to 100 kHz", "Microchip DS21919E, table 2-2"},
                            {"MCP23008 up to 400 kHz", "Microchip DS21919E, table 2-2"},
                            {"MCP23008 up to 1.7 MHz", "Microchip DS21919E, table 2-2"}};
constexpr Limit slope_rows[] = {
  {"tR", I::Slope, "rise time", Bound::Analog, {1000_ns, 300_ns, 160_ns}, rises(scl | sda)},
  {"tF", I::Slope, "fall time", Bound::Analog, { 300_ns, 300_ns,  80_ns}, falls(scl | sda)},
};

constexpr DcLimits dc_limits[] = {
  {DcLimits::Chip, "", 1.8_V, "MCP23008", vdd_times(0.8), vdd_times(0.2), -0.6_V, vdd_plus(0.6), {}, {-40_C, 85_C}, "Microchip DS20001919F, pages 21 and 22"},
};
// clang-format on
constexpr LimitTable i2c_limits{bus.name, "MCP23008 backpack, I2C",          columns,
                                rows,     "I2C specification's definitions", "I2C clock"};
constexpr LimitTable slope_limits{bus.name, "MCP23008 backpack, edges", modes, slope_rows,
                                  "I2C specification's definitions"};

constexpr Rule not_modelled{
    "not-modelled",
    Kind::Advice,
    Severity::Note,
    "the expander's interrupts are not modelled",
    "The driver enabled interrupt-on-change. The model stores GPINTEN, but INTF and INTCAP stay 0.",
    "poll GPIO, or check this part on hardware"};

enum Address : std::uint8_t {
  IODIR = 0,
  IPOL = 1,
  GPINTEN = 2,
  IOCON = 5,
  GPPU = 6,
  INTF = 7,
  INTCAP = 8,
  GPIO = 9,
  OLAT = 10
};
constexpr std::uint8_t SEQOP = 0x20;

std::uint8_t address_from(std::string_view text) {
  const auto address = text.empty() ? 0x20 : parse_integer(text, 0, 0xFF);
  if ((address & 0xF8) != 0x20)
    throw InputError("an MCP23008 is at 0x20 to 0x27, not at {:#04x}", address);
  return static_cast<std::uint8_t>(address);
}

class Expander final : public I2cBackpack {
 public:
  explicit Expander(const Setup& setup)
      : I2cBackpack(setup, adafruit_wiring, setup.option("address", address_from),
                    {&i2c_limits, setup.at_five_volts() ? 0U : 1U}) {}
  std::unique_ptr<Device> clone() const override { return std::make_unique<Expander>(*this); }

  /// The edges have the limits of the slowest mode that the host's clock fits.
  std::vector<Limits> limits() const override {
    const auto cycle = meters().worst(I::Cycle);
    const Time period = cycle ? cycle->measured + resolution() : forever;
    std::vector<Limits> list = I2cBackpack::limits();
    list.push_back({&slope_limits, period >= 10_us ? 0U : period >= 2500_ns ? 1U : 2U});
    return list;
  }

 private:
  using Registers = std::array<std::uint8_t, OLAT + 1>;
  /// Every pin is an input, and all else is zero.
  static constexpr Registers after_reset{0xFF};

  PortLevels outputs() const override {
    const std::uint8_t inputs = registers_[IODIR], high = registers_[OLAT] & ~inputs;
    return {static_cast<std::uint8_t>(~(inputs | high)), high,
            static_cast<std::uint8_t>(inputs & registers_[GPPU])};
  }

  void reset() override {
    I2cBackpack::reset();
    registers_ = after_reset;
    pointer_ = IODIR;
  }

  bool addressed(Time /*at*/, bool to_read) override {
    awaits_pointer_ = !to_read;
    return true;
  }

  void receive(Time /*began*/, Time at, std::uint8_t byte) override {
    if (std::exchange(awaits_pointer_, false)) {
      pointer_ = byte;
      return;
    }
    const std::uint8_t address = pointer_ == GPIO ? std::uint8_t{OLAT} : pointer_;
    if (address < registers_.size() && address != INTF && address != INTCAP)
      registers_[address] = byte;
    if (address == GPINTEN && byte != 0)
      checker().report({bus.name, not_modelled}, at, "GPINTEN was set to {:02X}h", byte);
    put_out(at);
    step();
  }

  std::uint8_t transmit(Time at) override {
    std::uint8_t byte = pointer_ < registers_.size() ? registers_[pointer_] : 0;
    if (pointer_ == GPIO) byte = read_pins(at) ^ (registers_[IPOL] & registers_[IODIR]);
    step();
    return byte;
  }

  void step() {
    if ((registers_[IOCON] & SEQOP) == 0) pointer_ = pointer_ >= OLAT ? IODIR : pointer_ + 1;
  }

  Registers registers_ = after_reset;
  std::uint8_t pointer_ = IODIR;
  bool awaits_pointer_ = false;
};

class ExpanderHost final : public BackpackHost<I2cHost> {
 public:
  explicit ExpanderHost(DisplayLink& link)
      : BackpackHost(link, link.look(0_ps).setup().option("address", address_from),
                     adafruit_wiring) {}

 private:
  void write_port(std::initializer_list<std::uint8_t> bytes, std::uint8_t inputs) override {
    // Lines are let go before R/W rises, and driven after it has fallen.
    if (inputs != 0) set_inputs(inputs);
    for (const std::uint8_t byte : bytes) {
      send({OLAT, byte});
      set_inputs(inputs);
    }
  }

  std::uint8_t read_port() override {
    send({GPIO});
    return receive();
  }

  void set_inputs(std::uint8_t inputs) {
    if (std::exchange(inputs_, inputs) != inputs) send({IODIR, inputs});
  }

  void power_cycled() override { inputs_ = 0xFF; }

  std::uint8_t inputs_ = 0xFF;
};

Examples examples() {
  Examples list = I2cBackpack::examples(bus, i2c_limits, address_from(""));
  list += {{"not-modelled", {"i2c: {address: 0x20, write: [0x02, 0x01]}"}, {"bus: mcp23008"}}};
  list += timing_examples({&i2c_limits, 1}, {"bus: mcp23008", "vdd: 3.3"}, {}, {"init"});
  return list;
}

Adapter describe() {
  Adapter adapter = I2cBackpack::describe(bus, i2c_limits);
  adapter.title = "MCP23008";
  adapter.options = {
      {"address", "", "on mcp23008: the I2C address, 20h to 27h (default 20h)",
       accepted_by<address_from>},
      {"wiring", "", "on mcp23008: what GP0..GP7 drive (default -,RS,E,DB4,DB5,DB6,DB7,BL)",
       PortWiring::check}};
  adapter.tables.push_back(&slope_limits);
  adapter.dc_limits = dc_limits;
  adapter.rules.push_back({bus.name, not_modelled});
  adapter.examples = examples;
  adapter.make = make<Expander>;
  adapter.make_host = make_host<ExpanderHost>;
  return adapter;
}

}  // namespace

const Adapter& adapter() {
  static const Adapter instance = describe();
  return instance;
}

}  // namespace lcdsim::mcp23008
