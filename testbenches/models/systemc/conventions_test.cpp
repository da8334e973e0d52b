// What IEEE 1666 and TLM-2.0 let a user do to the masters, the ports and the socket.

#include <csignal>

#include "kernel.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

struct Wired : Connected {
  using Connected::Connected;

  bool is_tft() const { return lcd.setup().glass().finish->is_colour; }
  void draw() {
    master.initialise();
    if (is_tft()) return master.command(0x2C, Words(40, 0xFF));
    if (lcd.setup().glass().rows > 0) return master.write_text("again");
    master.write(Register::Command, {0xB8, 0x00});
    master.write(Register::Data, Words(5, 0xFF));
  }
  bool has_drawn() {
    if (lcd.setup().glass().rows > 0) return starts_with(lcd.text()[0], "again");
    return cell(lcd.device(), is_tft() ? "RAM" : "RAM1", 4) == (is_tft() ? 0x3FFFF : 0xFF);
  }
};

std::vector<Setup> each_kind_of_bus() {
  return {"hd44780-16x2",
          setup("hd44780-16x2", {{"bus", "pcf8574"}}),
          "st7032-16x2",
          "rw1063-8x2",
          "sbn1661g-122x32",
          "st7789v-240x320",
          setup("st7789v-240x320", {{"bus", "8080-8"}})};
}

Names errors(const Verdict& verdict) {
  Names rules;
  for (const Finding& finding : verdict.findings) {
    if (finding.severity == Severity::Error) rules.push_back(finding.rule);
  }
  return rules;
}

void check_masters_at(double resolution, sc_time_unit unit) {
  reports();
  std::deque<Wired> benches;
  for (const Setup& each : each_kind_of_bus()) {
    Wired& bench = benches.emplace_back(sc_gen_unique_name("bench"), each);
    sc_spawn([&bench] { bench.draw(); });
  }
  Wired reader("reader", "hd44780-16x2");
  Words read, id;
  Wired tft("tft", powered("st7789v-240x320", "spi4"));
  sc_set_time_resolution(resolution, unit);
  sc_spawn([&] {
    tft.master.command(0x04);
    id = tft.master.read(Register::Data, 3);
  });
  sc_spawn([&] {
    reader.draw();
    reader.master.set_pace({Pace::Kind::Poll});
    reader.master.command(0x80);
    read = reader.master.read(Register::Data, 2);
  });
  sc_start();
  for (Wired& bench : benches) {
    INFO(bench.name());
    CHECK(errors(bench.lcd.verdict()) == Names{});
    CHECK(bench.has_drawn());
  }
  CHECK(id == Words{0x85, 0x85, 0x52});
  CHECK(errors(tft.lcd.verdict()) == Names{});
  CHECK(read == Words{'a', 'g'});
  CHECK(errors(reader.lcd.verdict()) == Names{});
}

}  // namespace

TEST_CASE("masters keep the limits at a resolution of 1 fs") { check_masters_at(1, SC_FS); }
TEST_CASE("masters keep the limits at a resolution of 10 ns") { check_masters_at(10, SC_NS); }
TEST_CASE("masters keep the limits at a resolution of 1 us") { check_masters_at(1, SC_US); }

TEST_CASE("a master works again after its caller is reset or killed at any moment") {
  std::deque<Wired> benches;
  for (const Setup& each : each_kind_of_bus()) {
    // Through a transfer of each bus, from 100 ns to 200 us.
    for (int step = 0; step < 12; ++step) {
      Wired& bench = benches.emplace_back(sc_gen_unique_name("bench"), each);
      sc_spawn([&bench, step] {
        bench.master.initialise();
        wait(5, SC_MS);
        sc_process_handle victim = sc_spawn([&bench, is_first = true]() mutable {
          if (std::exchange(is_first, false)) bench.master.write(Register::Data, Words(1000, 0x20));
        });
        wait(100 * (1 << step) + 7, SC_NS);
        step % 2 == 0 ? victim.kill() : victim.reset();
        wait(1, SC_US);
        const std::uint64_t edges = bench.lcd.device().slow_edges();
        wait(1, SC_MS);
        CHECK(bench.lcd.device().slow_edges() == edges);
        bench.draw();
      });
    }
  }
  reports();
  sc_start();
  for (Wired& bench : benches) {
    INFO(bench.name());
    CHECK(bench.has_drawn());
  }
}

TEST_CASE("the I2C master frees an SDA that a cut-off transfer has left low") {
  Wired bench("bench", powered("st7032-16x2", "i2c"));
  reports();
  run([&] {
    sc_process_handle victim = sc_spawn([&] { bench.master.command(0x0C); });
    while (!bench.lcd.device().output_at(kernel_time()).low.has(Pin::SDA)) wait(100, SC_NS);
    victim.kill();
    wait(1, SC_MS);
    REQUIRE(bench.lcd.device().wire_levels().low.has(Pin::SDA));
    bench.master.command(0x0E);
  });
  CHECK(field(bench.lcd.device(), "IR") == 0x0E);
}

TEST_CASE("a master waits for a display whose supply someone else has switched") {
  std::deque<Wired> benches;
  sc_signal<bool> supply("supply", true);
  for (const Setup& each : each_kind_of_bus()) {
    Wired& bench = benches.emplace_back(sc_gen_unique_name("bench"), each, Pin::VDD);
    bench.lcd.pin(Pin::VDD)(supply);
    sc_spawn([&] {
      bench.master.initialise(true);
      if (bench.is_tft()) bench.master.command(0x10);
      wait(supply.posedge_event());
      bench.draw();
    });
  }
  reports();
  for (const bool level : {false, true}) {
    sc_start(1, SC_SEC);
    supply = level;
  }
  sc_start();
  for (Wired& bench : benches) {
    INFO(bench.name());
    CHECK(errors(bench.lcd.verdict()) == Names{});
    CHECK(bench.has_drawn());
  }
}

TEST_CASE("a master follows only its own display's RESET, also just after its caller wrote it") {
  const Setup spi = setup("st7032-16x2", {{"bus", "spi"}});
  masters::Spi master("master", spi);
  const St7032 own("own", spi), other("other", spi);
  sc_signal<bool> scl("scl"), sda("sda"), rs("rs"), cs("cs", true), high("high", true), low("low"),
      reset("reset");
  master.scl(scl), master.sda(sda), master.rs(rs), master.cs(cs);
  for (const St7032* lcd : {&own, &other}) lcd->scl(scl), lcd->sda(sda), lcd->rs(rs);
  own.cs(cs), own.reset(reset);
  other.cs(high), other.reset(low);
  reports();
  run([&] {
    wait(100, SC_MS);
    reset = true;
    master.initialise();
    master.write_text("Mine");
  });
  CHECK(errors(all_displays()[0]->verdict()) == Names{});
  CHECK(starts_with(all_displays()[0]->text()[0], "Mine"));
}

TEST_CASE("a master lets go of CS when its caller is killed in a wait of its own") {
  Wired tft("tft", "st7789v-240x320");
  run([&] {
    sc_process_handle victim = sc_spawn([&] {
      tft.master.perform([](Host& host) {
        host.spi().select();
        host.driver().flush();
        wait(1, SC_SEC);
      });
    });
    for (const Level level : {Level::Low, Level::High}) {
      wait(1, SC_MS);
      CHECK(tft.lcd.device().host_levels()[Pin::CS] == level);
      victim.kill();
    }
  });
}

TEST_CASE("the I2C master waits while a target stretches each clock, and reads what it then says") {
  masters::I2c master("master", "st7032-16x2");
  St7032 lcd("lcd");
  sc_signal_resolved scl("scl", sc_dt::SC_LOGIC_Z), sda("sda", sc_dt::SC_LOGIC_Z);
  master(scl, sda);
  lcd(scl, sda);
  std::string answer;
  sc_spawn([&] {
    for (;;) {
      wait(scl.negedge_event());
      scl = sc_dt::SC_LOGIC_0;
      wait(20, SC_US);
      sda = sc_dt::sc_logic(answer.empty() ? 'Z' : answer[0]);
      answer.erase(0, 1);
      wait(1, SC_US);
      scl = sc_dt::SC_LOGIC_Z;
    }
  });
  run([&] {
    master.initialise();
    master.write_text("Slow");
    answer = "ZZZZZZZZ0Z0Z00Z0Z";
    CHECK(master.read_from(0x50, 1) == std::vector<std::uint8_t>{0xA5});
  });
  CHECK(starts_with(lcd.text()[0], "Slow"));
  CHECK(lcd.verdict().findings.empty());
}

TEST_CASE("sc_assemble_vector binds the ports of displays and masters") {
  sc_vector<St7066u> displays("display", 2);
  sc_vector<masters::EStrobe> drivers("master", 2);
  sc_vector<sc_signal<bool>> e("e", 2), rs("rs", 2), m("m", 2);
  sc_vector<sc_signal<std::uint8_t>> db("db", 2);
  sc_core::sc_assemble_vector(displays, &St7066u::e).bind(e);
  sc_assemble_vector(displays, &St7066u::rs).bind(rs);
  sc_assemble_vector(displays, &St7066u::db).bind(db);
  sc_assemble_vector(displays, &St7066u::m).bind(m);
  sc_assemble_vector(drivers, &masters::EStrobe::e).bind(e);
  sc_assemble_vector(drivers, &masters::EStrobe::rs).bind(rs);
  sc_assemble_vector(drivers, &masters::EStrobe::db).bind(db);
  CHECK(&displays[1].pin(Pin::E) == &displays[1].e);
  CHECK(displays[1].e.name() == std::string("display_1.E"));
  run([&] {
    drivers[1].initialise();
    drivers[1].write_text("second");
  });
  CHECK(starts_with(displays[1].text()[0], "second"));
  CHECK(displays[0].verdict().finding("st7066u.no-traffic") != nullptr);
}

TEST_CASE("the socket answers with an error when I2C is not acknowledged") {
  Cpu cpu("cpu");
  St7032 lcd("lcd", powered("st7032-16x2", "i2c"));
  sc_signal<bool> supply("supply", true);
  cpu.socket.bind(lcd.socket);
  lcd.pin(Pin::VDD)(supply);
  reports();
  run([&] {
    for (const bool is_on : {true, false, true}) {
      supply = is_on;
      wait(50, SC_MS);
      CHECK(cpu.write(0, "\x38") ==
            (is_on ? tlm::TLM_OK_RESPONSE : tlm::TLM_GENERIC_ERROR_RESPONSE));
    }
  });
}

TEST_CASE("a part of a memory has only the cells that were asked for") {
  for (const char* display : {"st7789v-240x320", "sbn1661g-122x32"}) {
    const auto device = make_device(display);
    const auto whole = device->memories()[0].cells;
    const auto part = device->part_of_memory({0, 300}, 3).cells;
    REQUIRE(part.size() == 3);
    CHECK(part[2].value().value == whole[302].value().value);
    CHECK(device->part_of_memory({0, whole.size() - 1}, 3).cells.size() == 1);
    CHECK(device->part_of_memory({0, whole.size() + 1}, 3).cells.empty());
    CHECK(device->part_of_memory({2, 0}, 3).cells.empty());
  }
}

TEST_CASE("the main for Catch2 runs each case apart, and names those that fail") {
  const Shell shell;
  const std::string tests = "$BUILD/testbenches/lcdsim_tests ";
  const Finished ran = shell.run(tests + "'[fixture]' --order decl -r junit --out report.xml");
  CHECK(ran.status == 1);
  CHECK_HAS(
      ran.err,
      "FAILED: fixture: is killed (Killed)\nFAILED: fixture: exits\n2 of 4 test cases passed");
  CHECK_HAS(shell.read("report-1.xml"), "elaborates, with");
  CHECK_HAS(shell.read("report-4.xml"), "elaborates again");
}

// What that test runs. They are hidden from any other run.
TEST_CASE(", fixture: elaborates, with [odd] signs \\ in its ~name*", "[.fixture]") {
  const St7066u lcd("lcd");
  CHECK_NOTHROW(sc_start());
}
TEST_CASE("fixture: is killed", "[.fixture]") { CHECK(std::raise(SIGKILL) == 0); }
TEST_CASE("fixture: exits", "[.fixture]") {
  CHECK(false);
  std::_Exit(0);
}
TEST_CASE("fixture: elaborates again", "[.fixture]") {
  const St7066u lcd("lcd");
  CHECK_NOTHROW(sc_start());
}

}  // namespace lcdsim::test
