// The analysis port, and observers.

#include <lcdsim/monitor.hpp>

#include "kernel.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

struct Listened : Connected {
  Scoreboard scoreboard;

  Listened(const sc_module_name& name, const Setup& setup) : Connected(name, setup) {
    lcd.transfers.bind(scoreboard);
  }
  /// What the port gives for `traffic`.
  std::string after(const std::function<void(BusMaster&)>& traffic) {
    const std::size_t before = scoreboard.seen.size();
    traffic(master);
    wait(1, SC_US);
    return scoreboard.brief(before);
  }
};

struct LineCounter : Observer {
  int lines = 0;
  bool wants_traffic() const override { return true; }
  void on_traffic(Time /*at*/, const std::string& /*description*/) override { ++lines; }
};

}  // namespace

TEST_CASE(
    "the analysis port gives each transfer of a character display, and says which were lost") {
  Listened bare("bare", powered("hd44780-16x2", "parallel")),
      behind("behind", powered("hd44780-16x2", "pcf8574"));
  Scoreboard second;
  bare.lcd.transfers.bind(second);
  reports();
  run([&] {
    for (Listened* bench : {&bare, &behind}) {
      bench->master.initialise(true);
      CHECK(bench->after([](BusMaster& master) {
        master.write_text("A");
        master.command(0x80);
        master.read(Register::Data);
        wait(100, SC_US);
        master.read(Register::Command);
        master.command(0x01);
        master.set_pace({Pace::Kind::Gap});
        master.write_text("B");
      }) == "D41 C80 R41 S01 C01 D42!");
    }
  });
  CHECK(second.brief() == bare.scoreboard.brief());
  // From the first rise of E to the second fall: tcycE and PWEH.
  CHECK(second.seen.back().ended - second.seen.back().began == 500_ns + 230_ns);
}

TEST_CASE("the analysis port names the chip of a pair, and a nibble that is lost") {
  Listened pair("pair", "sbn1661g-122x32"), text("text", powered("hd44780-16x2", "parallel"));
  reports();
  run([&] {
    CHECK(pair.after([](BusMaster& master) {
      master.select_chips(false, true);
      master.command(0xB8, {0x55});
      master.set_timing("tCYC", 500_ns);
      master.write(Register::Data, {0x66});
    }) == "CB8 D55 D66!");
    CHECK(text.after([](BusMaster& master) {
      master.set_pace({Pace::Kind::Gap});
      master.command(0x20);
      master.perform([](Host& host) { host.nibble(8); });
    }) == "C20 C08!");
  });
  CHECK(pair.scoreboard.seen.back().chip == 2);
  CHECK(text.scoreboard.seen.back().is_nibble);
}

TEST_CASE("the analysis port gives a TFT's words, also from a burst") {
  Listened serial("serial", powered("st7789v-240x320", "spi4"));
  Cpu cpu("cpu");
  St7789v wide("wide", powered("st7789v-240x320", "8080-16"));
  Scoreboard pixels;
  cpu.socket.bind(wide.socket);
  wide.transfers.bind(pixels);
  reports();
  run([&] {
    CHECK(serial.after([](BusMaster& master) {
      master.command(0x3A, {0x55, 0x77});
      master.command(0x0C);
      master.read(Register::Data);
      master.command(0x03, {0x60});
    }) == "C3A D55 D77! C0C R55 C03! D60!");
    cpu.write(0, "\x3A");
    cpu.write(1, "\x55");
    cpu.write(0, "\x2C");
    std::string data;
    for (int index = 0; index < 100; ++index) data += {static_cast<char>(index), '\x12'};
    cpu.write(1, data, 2);
  });
  REQUIRE(pixels.seen.size() == 103);
  for (std::uint32_t index = 0; index < 100; ++index) {
    CHECK(pixels.seen[3 + index].value == (0x1200 | index));
    CHECK(pixels.seen[3 + index].began > pixels.seen[2 + index].ended);
  }
}

TEST_CASE("any number of observers listen, before a monitor or after it") {
  const Shell shell;
  Listened bench("bench", "st7066u-16x2");
  LineCounter first, second, third;
  auto short_lived = std::make_unique<LineCounter>();
  bench.lcd.observe(short_lived.get());
  bench.lcd.observe(&first);
  short_lived.reset();
  auto monitor =
      std::make_unique<Monitor>("monitor", bench.lcd, "log=" + shell.path("log").string());
  bench.lcd.observe(&second);
  bench.lcd.add_observer(third);
  run([&] {
    bench.master.initialise();
    bench.after([](BusMaster& master) { master.write_text("ok"); });
    bench.lcd.observe(nullptr);
    bench.after([](BusMaster& master) { master.write_text("!"); });
  });
  // Four instructions start it.
  CHECK(std::vector{first.lines, second.lines, third.lines} == std::vector{6, 6, 7});
  monitor.reset();
  CHECK_HAS(shell.read("log"), "'!' to DDRAM 02h");
}

}  // namespace lcdsim::test
