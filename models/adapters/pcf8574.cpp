#include "pcf8574.hpp"

#include "backpack_host.hpp"
#include "i2c_backpack.hpp"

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
    {"tr",      I::Slope,      "rise time",                        Bound::Analog,  {   1_us}, rises(scl | sda), {}, 16},
    {"tf",      I::Slope,      "fall time",                        Bound::Analog,  { 300_ns}, falls(scl | sda), {}, 16},
    {"tSW",     I::Spike,      "longest spike that is ignored",    Bound::Output,  { 100_ns}, changes(scl | sda), changes(scl | sda), 16},
};

constexpr DcLimits dc_limits[] = {
    {DcLimits::Chip, "", 2.5_V, "PCF8574", vdd_times(0.7), vdd_times(0.3), -0.5_V, vdd_plus(0.5), {}, {-40_C, 85_C}, "TI PCF8574 datasheet SCPS068K, page 4"},
};
// clang-format on

std::uint8_t address_from(std::string_view text) {
  const auto address = text.empty() ? 0x27 : parse_integer(text, 0, 0xFF);
  if ((address & 0xF8) != 0x20 && (address & 0xF8) != 0x38) {
    throw InputError("a PCF8574 is at 0x20 to 0x27 and a PCF8574A at 0x38 to 0x3f, not at {:#04x}",
                     address);
  }
  return static_cast<std::uint8_t>(address);
}

class Expander final : public I2cBackpack {
 public:
  explicit Expander(const Setup& setup)
      : I2cBackpack(setup, PortWiring::commonest, setup.option("address", address_from),
                    {&i2c_limits}) {}
  std::unique_ptr<Device> clone() const override { return std::make_unique<Expander>(*this); }

 private:
  /// The outputs sink hard, and are only pulled up.
  PortLevels outputs() const override { return {static_cast<std::uint8_t>(~latch_), 0, latch_}; }

  void reset() override {
    I2cBackpack::reset();
    latch_ = 0xFF;
  }

  bool addressed(Time /*at*/, bool /*to_read*/) override { return true; }
  std::uint8_t transmit(Time at) override { return read_pins(at); }

  void receive(Time /*began*/, Time at, std::uint8_t byte) override {
    latch_ = byte;
    put_out(at);
  }

  std::uint8_t latch_ = 0xFF;
};

class ExpanderHost final : public BackpackHost<I2cHost> {
 public:
  explicit ExpanderHost(DisplayLink& link)
      : BackpackHost(link, link.look(0_ps).setup().option("address", address_from),
                     PortWiring::commonest) {}

 private:
  void write_port(std::initializer_list<std::uint8_t> bytes, std::uint8_t /*inputs*/) override {
    send(bytes);
  }
  std::uint8_t read_port() override { return receive(); }
};

Adapter describe() {
  Adapter adapter = I2cBackpack::describe(Bus::Pcf8574, i2c_limits);
  adapter.title = "PCF8574";
  adapter.options = {
      {"address", "", "on pcf8574: the I2C address, 20h to 27h or 38h to 3Fh (default 27h)",
       accepted_by<address_from>},
      {"wiring", "",
       "on pcf8574: what P0..P7 drive; BL is the backlight, /BL an active-low one, - nothing "
       "(default RS,RW,E,BL,DB4,DB5,DB6,DB7)",
       PortWiring::check}};
  adapter.examples = [] {
    return I2cBackpack::examples(Bus::Pcf8574, i2c_limits, address_from(""));
  };
  adapter.dc_limits = dc_limits;
  adapter.make = make<Expander>;
  adapter.make_host = make_host<ExpanderHost>;
  return adapter;
}

}  // namespace

const LimitTable i2c_limits{
    chip, "PCF8574 backpack, I2C", columns, rows, "Philips PCF8574 datasheet of 2002", "I2C clock"};

const Adapter& adapter() {
  static const Adapter instance = describe();
  return instance;
}

}  // namespace lcdsim::pcf8574
