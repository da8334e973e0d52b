// An STM32's peripherals alone: no program, no display and no session.

#include <lcdsim/models/mcu/stm32/gpio.hpp>

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

namespace stm32 = mcu::stm32;
using board::Line;

/// Keeps the levels of two lines, as "01" and so on, whenever they change. Both have pull-ups.
struct Analyser final : board::Load {
  Time now() const override { return time; }
  void advance(Time to) override { time = std::max(time, to); }
  board::LineSet wired(int /*port*/) const override { return 0; }
  void drive(Time at, int port, const board::PortDrive& drive, board::LineSet /*lines*/) override {
    if (port != clock.port()) return;
    const std::string levels =
        fmt::format("{:d}{:d}", (drive.low & clock.mask()) == 0, (drive.low & data.mask()) == 0);
    if (!steps.empty() && steps.rbegin()->first == at) steps.erase(at);
    if (steps.empty() || steps.rbegin()->second != levels) steps[at] = levels;
  }
  board::PortDrive sense(Time /*at*/, int /*port*/, board::LineSet /*sampled*/) override {
    return {};
  }
  Time next_change() override { return forever; }

  Line clock, data;
  Time time{};
  std::map<Time, std::string> steps;
};

/// A chip whose registers the test writes, as a debugger would.
struct Bench {
  Bench(const char* name, Line clock, Line data) : chip(stm32::chip_named(name)) {
    std::tie(analyser.clock, analyser.data) = std::tie(clock, data);
    soc.emplace(chip, 8_MHz, cpu, wires, 0_ps);
  }
  void write(std::initializer_list<std::pair<mcu::Word, mcu::Word>> words) {
    for (const auto& [address, value] : words) soc->write_register(address, 4, value, cpu.cycle());
  }
  mcu::Word read(mcu::Word address) { return soc->read_register(address, cpu.cycle()); }
  /// The steps of the lines meanwhile.
  std::map<Time, std::string> wait(mcu::Cycle cycles) {
    const Time from = soc->time_of(cpu.cycle());
    cpu.stall_until(cpu.cycle() + cycles);
    soc->scheduler.ring_until(cpu.cycle());
    soc->catch_up(cpu.cycle(), true);
    return {analyser.steps.upper_bound(from), analyser.steps.end()};
  }

  stm32::Chip chip;
  Analyser analyser;
  Checker checker{"mcu"};
  std::string serial;
  board::Board wires{analyser, {}, 3.3_V, checker, serial};
  stm32::Memory memory{{0x08000000, {}}, {0x20000000, {0xA5, 0x0F, 0, 0}}, {0x10000000, {}}};
  stm32::Cpu cpu{chip.series->core, mcu::CpuSpeed::Typical, memory};
  std::optional<stm32::Soc> soc;
};

/// The data line at each edge of the clock to `level`, and the time from the first to the last.
std::pair<std::string, Time> sampled(const std::map<Time, std::string>& steps, char level,
                                     char idle) {
  std::string bits;
  std::vector<Time> times;
  for (const auto& [at, levels] : steps) {
    if (std::exchange(idle, levels[0]) == level || levels[0] != level) continue;
    bits += levels[1];
    times.push_back(at);
  }
  return {bits, times.empty() ? 0_ps : times.back() - times.front()};
}

constexpr mcu::Word spi_cr1 = 0x40013000, spi_cr2 = 0x40013004, spi_dr = 0x4001300C;
constexpr mcu::Word spi_master = 0x0344;  // SSM, SSI, SPE and MSTR, at half of the bus's clock

}  // namespace

TEST_CASE("an SPI's data is valid at the capture edge of each mode and bit order") {
  // RM0090, 28.3.1: the first edge captures unless CPHA is set.
  for (const mcu::Word mode : {0, 1, 2, 3}) {
    for (const bool lsb_first : {false, true}) {
      INFO("mode " << mode << ", LSBFIRST " << lsb_first);
      Bench f1("stm32f103c8", {'A', 5}, {'A', 7});
      f1.write({{0x40021018, 0x1004},
                {0x40010800, 0xB0B00000},
                {spi_cr1, spi_master | mode | (lsb_first ? 0x80 : 0)},
                {spi_dr, 0xC5}});
      const auto [bits, length] =
          sampled(f1.wait(100), mode == 0 || mode == 3 ? '1' : '0', mode < 2 ? '0' : '1');
      CHECK(bits == (lsb_first ? "10100011" : "11000101"));
      CHECK(length == 7 * 250_ns);
    }
  }
}

TEST_CASE("each version of the DMA steps through memory only with its own MINC") {
  for (const bool increments : {false, true}) {
    const std::string wanted = increments ? "1010010100001111" : "1010010110100101";
    // RM0008, 13.4.3: channel 3 serves SPI1_TX. MINC is bit 7, and DIR bit 4.
    Bench f1("stm32f103c8", {'A', 5}, {'A', 7});
    f1.write({{0x40021014, 1},
              {0x40021018, 0x1004},
              {0x40010800, 0xB0B00000},
              {spi_cr1, spi_master},
              {spi_cr2, 2},
              {0x40020034, 2},
              {0x40020038, spi_dr},
              {0x4002003C, 0x20000000},
              {0x40020030, increments ? 0x91 : 0x11}});
    CHECK(sampled(f1.wait(100), '1', '0').first == wanted);
    CHECK(f1.read(0x40020000) == 0x700);  // HTIF3, TCIF3 and GIF3
    // RM0090, 10.5.5: stream 3 of DMA2, on channel 3. MINC is bit 10, and DIR bit 6.
    Bench f4("stm32f407vg", {'A', 5}, {'A', 7});
    f4.write({{0x40023830, 0x400001},
              {0x40023844, 0x1000},
              {0x40020000, 0x8800},
              {0x40020020, 0x50500000},
              {spi_cr1, spi_master},
              {spi_cr2, 2},
              {0x4002645C, 2},
              {0x40026460, spi_dr},
              {0x40026464, 0x20000000},
              {0x40026458, increments ? 0x06000441 : 0x06000041}});
    CHECK(sampled(f4.wait(100), '1', '0').first == wanted);
    CHECK(f4.read(0x40026400) == 0x0C000000);  // TCIF3 and HTIF3
  }
}

TEST_CASE("an I2C sends its address at the rate of CCR, and sets AF if nothing answers") {
  constexpr mcu::Word cr1 = 0x40005400, sr1 = 0x40005414;
  Bench f1("stm32f103c8", {'B', 6}, {'B', 7});
  // RM0008, 26.6.8: a CCR of 28h gives 100 kHz at 8 MHz.
  f1.write({{0x40021018, 8},
            {0x4002101C, 1 << 21},
            {0x40010C00, 0xFF000000},
            {0x40005404, 8},
            {0x4000541C, 0x28},
            {cr1, 0x101}});
  const auto start = f1.wait(100);
  REQUIRE(start.size() == 2);
  CHECK(start.begin()->second == "10");
  CHECK(f1.read(sr1) == 1);  // SB
  f1.write({{0x40005410, 0x7C}});
  CHECK(sampled(f1.wait(1000), '1', '0') == std::pair(std::string("011111001"), 80_us));
  CHECK(f1.read(sr1) == 0x400);  // AF
}

}  // namespace lcdsim::test
