// A made-up controller for 8x8 dots on SPI: a command picks a row, and a data byte fills it.

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/core/opcode.hpp>
#include <lcdsim/models/core/plugin.hpp>

namespace {

using namespace lcdsim;
using namespace lcdsim::transitions;

constexpr int size = 8;

constexpr Column columns[] = {{"TOY", "no datasheet"}};
// clang-format off
constexpr Limit rows[] = {
  {"tCYC", Interval::Cycle,     "SCL period",      Bound::AtLeast, {  1_us}, rises(scl),   rises(scl)},
  {"tDS",  Interval::DataSetup, "data setup time", Bound::AtLeast, {100_ns}, changes(sda), rises(scl)},
};
// clang-format on
constexpr LimitTable spi_limits{"toy", "SPI", columns, rows, "example", "SPI clock"};

constexpr Rule no_such_row{"row",
                           Kind::Protocol,
                           Severity::Warning,
                           "no such row",
                           "There are eight rows, and the chip ignores other commands.",
                           "send 0 to 7",
                           Effect::Lost};

class Toy final : public Device, private SpiReceiver::Target {
 public:
  explicit Toy(const Setup& setup)
      : Device(setup, "toy"), spi_({Pin::RS}, setup.on_the_bus({&spi_limits})) {}
  std::unique_ptr<Device> clone() const override { return std::make_unique<Toy>(*this); }

  Limits bus_limits() const override { return spi_.meters().limits(); }

  Picture picture(Moment /*moment*/) const override {
    Picture result;
    result.dots = Image(size, size);
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < size; ++x)
        result.dots.at(x, y) = bit(ram_[y].value, size - 1 - x) ? dot_on : dot_off;
    }
    return result;
  }
  Time frame_time() const override { return 10_ms; }
  std::vector<Field> fields() const override { return {{"row", row_, 3}}; }
  std::vector<Memory> memories() const override {
    return {{"RAM", size, 1, {ram_.begin(), ram_.end()}, row_}};
  }
  std::optional<Location> locate(int /*x*/, int y) const override {
    return Location{0, static_cast<std::size_t>(y)};
  }

 private:
  void react() override { spi_.update(wires(), checker(), *this); }
  void conclude(Checker& checker, std::vector<Figure>& /*figures*/) const override {
    spi_.meters().add_margins(checker);
  }

  void write(const Word& word) override {
    transferred();
    if (word.target == Register::Data) {
      ram_[row_] = {word.value, word.at};
      row_ = (row_ + 1) % size;
    } else if (word.value < size) {
      row_ = word.value;
    } else {
      checker().report(no_such_row, word.at, "row {} was asked for", word.value);
    }
  }

  SpiReceiver spi_;
  std::array<Cell, size> ram_;
  std::uint32_t row_ = 0;
};

Family describe() {
  Glass glass;
  glass.width = glass.height = size;
  glass.dot_size = {1.8, 1.8};
  glass.dot_pitch = glass.margin = {2, 2};
  glass.finish = &blue_finish;
  glass.rise = glass.fall = 50_ms;

  Family toy;
  toy.name = "toy";
  toy.title = "Toy controller";
  toy.min_supply = 3.0_V;
  toy.max_supply = 5.5_V;
  toy.buses = {Bus::Spi};
  toy.displays = {Display::of("toy", 5.0_V, glass)};
  toy.tables = {&spi_limits};
  toy.rules = rules_of(
      "toy", {&no_such_row, &bus_rules::partial_word, &bus_rules::framing, &bus_rules::spi_mode},
      common_rules("toy"));
  toy.examples = [] { return Examples{{"row", {"command: 8"}}}; };
  toy.port = [](const Setup&) { return spi_port(); };
  toy.oscillator = [](const Setup&) { return OscillatorRange{1_MHz, 1_MHz, 1_MHz}; };
  toy.make = make<Toy>;
  toy.make_host = [](DisplayLink& link) -> std::unique_ptr<Host> {
    return std::make_unique<SpiHost>(link, SpiPins{Pin::RS});
  };
  toy.initialise = [](Host& host, bool /*four_bits*/) { host.command(0, Words(size)); };
  return toy;
}

const Family& family() {
  static const Family instance = describe();
  return instance;
}

}  // namespace

LCDSIM_PLUGIN(family);
