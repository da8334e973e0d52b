// The oscillator and the drive signals, and the registers in waveforms.

#include <iterator>
#include <set>
#include <sstream>

#include "kernel.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

/// Glass that knows only the drive signals, which it samples in the middle of each clock.
struct Panel : sc_module {
  sc_signal<bool> osc{"osc"}, cl1{"cl1"}, m{"m"};
  sc_signal<CommonBits> com{"com"};
  sc_signal<SegmentBits> seg{"seg"};

  std::array<SegmentBits, 32> rows;
  std::vector<Time> frames;  ///< when the first common was selected
  int clocks_in_a_line = 0, lines = 0, turns_of_m = 0;

  Panel(const sc_module_name& name, DisplayModule& lcd) : sc_module(name) {
    lcd.osc(osc);
    lcd.cl1(cl1);
    lcd.m(m);
    lcd.com(com);
    lcd.seg(seg);
    SC_METHOD(sample);
    sensitive << osc.negedge_event();
    dont_initialize();
  }
  LCDSIM_HAS_PROCESS(Panel);

  double frame_rate() const { return 1 / in_seconds(frames.back() - frames.end()[-2]); }

 private:
  void sample() {
    ++clocks_;
    turns_ += std::exchange(polarity_, m.read()) != m.read() ? 1 : 0;
    if (!std::exchange(latching_, cl1.read()) || cl1.read()) return;
    clocks_in_a_line = std::exchange(clocks_, 0);
    ++lines_;
    for (int common = 0; common < 32; ++common) {
      if (com.read()[common]) rows[common] = seg.read();
    }
    if (!com.read()[0]) return;
    frames.push_back(kernel_time());
    lines = std::exchange(lines_, 0);
    turns_of_m = std::exchange(turns_, 0);
  }

  int clocks_ = 0, lines_ = 0, turns_ = 0;
  bool latching_ = false, polarity_ = false;
};

struct ScannedBench : Connected {
  Panel panel{"panel", lcd};

  ScannedBench(const sc_module_name& name, const Setup& setup, const Words& commands = {})
      : Connected(name, setup) {
    sc_spawn([this, commands] {
      master.initialise();
      master.write(Register::Command, commands);
      for (std::uint32_t code = 0x21; code < 0x21 + 60; ++code)
        master.write(Register::Data, {code});
    });
  }

  /// With the wiring of a module: see docs/systemc.md.
  Image picture() const {
    const Glass glass = lcd.setup().glass();
    const bool is_split = glass.rows == 1 && lcd.setup().option("layout") == "split";
    Image image(glass.width, glass.height, dot_off);
    for (int y = 0; y < glass.height; ++y) {
      for (int x = 0; x < glass.width; ++x) {
        int common = y, segment = x;
        if (glass.rows == 4)
          std::tie(common, segment) = std::pair(y % 16, x + y / 16 * glass.width);
        if (is_split && x >= 40) std::tie(common, segment) = std::pair(y + 8, x - 40);
        if (panel.rows[common][segment].to_bool()) image.at(x, y) = dot_on;
      }
    }
    return image;
  }
};

/// When a signal of a VCD changes, in the file's units, and to what.
using Changes = std::vector<std::pair<std::int64_t, std::string>>;
Changes changes_in(const std::string& vcd, const std::string& name) {
  Changes changes;
  std::string code;
  std::int64_t now = 0;
  std::istringstream lines(vcd);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream stream(line);
    const Names words{std::istream_iterator<std::string>(stream), {}};
    if (words.empty()) continue;
    if (words[0] == "$var" && (words[4] == name || words[4] == "lcd." + name)) code = words[3];
    if (line[0] == '#') now = std::stoll(line.substr(1));
    if (line[0] == 'b' && words[1] == code) changes.emplace_back(now, words[0].substr(1));
    if (words.size() == 1 && line[0] != '#' && line.substr(1) == code)
      changes.emplace_back(now, line.substr(0, 1));
  }
  return changes;
}

}  // namespace

TEST_CASE("the drive signals alone give the dots, at the datasheet's frame rate") {
  const struct {
    Setup setup;
    Words commands;
    int lines, clocks, turns_of_m;
    double hertz, within;
  } cases[] = {
      // HD44780U, figure 22
      {"hd44780-16x2", {0x0E}, 16, 200, 32, 84.3, 0.1},
      {"hd44780-20x4", {0x18}, 16, 200, 32, 84.3, 0.1},
      {"hd44780-16x2", {0x30}, 8, 400, 16, 84.3, 0.1},
      {"hd44780-16x2", {0x34}, 11, 400, 22, 61.4, 0.1},
      {"st7066u-16x2", {}, 16, 200, 1, 84.3, 0.1},
      {setup("hd44780-16x1", {{"layout", "split"}}), {}, 16, 200, 32, 84.3, 0.1},
      {setup("hd44780-16x2", {{"bus", "pcf8574"}}), {}, 16, 200, 32, 84.3, 0.1},
      // RW1063, pages 43 to 45, which round the clock to 1.85 us
      {setup("rw1063-8x2", {{"limits", "chip"}}), {}, 16, 200, 1, 168.9, 0.2},
      {setup("rw1063-8x2", {{"limits", "chip"}}), {0x34}, 11, 400, 1, 122.8, 0.2},
      // ST7032, page 26; and without its extension, 3200 of those clocks
      {"st7032-16x2", {}, 17, 200, 1, 183, 0.1},
      {"st7032-16x2", {0x39, 0x17, 0x38}, 17, 200, 1, 347, 0.1},
      {"st7032-16x2", {0x34}, 17, 200, 1, 183, 0.1},
      {"st7032-16x2", {0x30}, 9, 400, 1, 183.0 * 34 / 36, 0.1},
      {setup("st7032-16x2", {{"shls", "0"}, {"shlc", "0"}}), {}, 17, 200, 1, 183, 0.1},
      // SED1520, page 33: a graph, with about 75 Hz at 18 kHz
      {setup("sbn1661g-122x32", {{"osc", "18kHz"}}), {0xC5}, 32, 8, 1, 75, 5},
      {setup("sbn1661g-122x32", {{"osc", "18kHz"}}), {0xA1}, 32, 8, 1, 75, 5},
  };
  std::deque<ScannedBench> benches;
  for (const auto& each : cases)
    benches.emplace_back(sc_gen_unique_name("bench"), each.setup, each.commands);
  reports();
  sc_start(400, SC_MS);
  for (std::size_t index = 0; index < benches.size(); ++index) {
    INFO("case " << index);
    ScannedBench& bench = benches[index];
    const Image dots = bench.lcd.device().dots();
    CHECK(std::count(dots.pixels.begin(), dots.pixels.end(), dot_on) > 50);
    CHECK(art(bench.picture(), {0, 0, dots.width, dots.height}) ==
          art(dots, {0, 0, dots.width, dots.height}));
    CHECK(bench.panel.lines == cases[index].lines);
    CHECK(bench.panel.clocks_in_a_line == cases[index].clocks);
    CHECK(bench.panel.turns_of_m == cases[index].turns_of_m);
    CHECK(bench.panel.frame_rate() == Approx(cases[index].hertz).margin(cases[index].within));
  }
}

TEST_CASE("an ST7032's icons are on its seventeenth common") {
  ScannedBench bench("bench", "st7032-16x2", {0x39, 0x5E, 0x40});
  reports();
  sc_start(400, SC_MS);
  // The last sixteen codes were 4Dh to 5Ch, and 51h went to address 0.
  CHECK(bench.panel.rows[16].range(4, 0).to_string() == "10001");
}

TEST_CASE("on an external clock, an SBN1661G scans a line for each period of CL") {
  const Setup external = setup("sbn1661g-122x32", {{"clock", "external"}});
  masters::M68 master("master", external);
  Sbn1661g lcd("lcd", external);
  sc_clock cl("cl", 500, SC_US);
  master.connect(lcd, Pin::CL);
  lcd.cl(cl);
  const Panel panel("panel", lcd);
  std::vector<Time> frames;
  sc_spawn([&] {
    for (;; wait(panel.com.value_changed_event())) {
      if (panel.com.read() == 1) frames.push_back(kernel_time());
    }
  });
  sc_start(100, SC_MS);
  // SED1520, page 34: 62.5 Hz at 2 kHz
  REQUIRE(frames.size() > 3);
  CHECK(frames.back() - frames.end()[-2] == 16_ms);
}

TEST_CASE("an SED1520 selects all commons in static drive, and two at 1/16 duty") {
  Fixture lcd("sed1520-122x32");
  const auto com = [&] { return lcd.device().scan_at(lcd.device().now()).com; };
  initialise(lcd.host());
  CHECK(__builtin_popcount(com()) == 1);
  lcd.commands({0xA8});
  CHECK(__builtin_popcount(com()) == 2);
  CHECK(com() >> 16 == (com() & 0xFFFF));
  lcd.commands({0xA5});  // page 26
  CHECK(com() == 0xFFFFFFFF);
}

TEST_CASE("a slave SBN1661G starts its frame, and takes its polarity, from FR") {
  Fixture lcd(setup("sbn1661g-122x32", {{"clock", "slave"}}));
  for (int line = 0; line < 70; ++line) {
    // Its first frame is cut short.
    const int row = (line + 27) % 32;
    const bool fr = (line + 27) / 32 % 2 == 0;
    lcd.pins().set(Pin::FR, fr ? Level::High : Level::Low);
    lcd.pins().wait(1_us);
    lcd.pins().set(Pin::CL, Level::High);
    lcd.pins().wait(250_us);
    const ScanState state = lcd.device().scan_at(lcd.device().now());
    CHECK(state.m == fr);
    if (line >= 5) CHECK(state.com == 1U << row);
    lcd.pins().set(Pin::CL, Level::Low);
    lcd.pins().wait(249_us);
  }
}

TEST_CASE("a clock that is retuned keeps its place in the frame") {
  ScanClock clock(0_ps, 2_us);
  clock.retune(1001_us, 1_us);
  // 500.5 clocks have passed, so the fourth line starts 99.5 later.
  CHECK(clock.state_at(1100_us, {16, 200}).line == 2);
  CHECK(clock.state_at(1100_us + 500_ns, {16, 200}).line == 3);
}

TEST_CASE("the scan runs only while it is bound and has a supply") {
  St7066u idle("idle"), scanned("scanned");
  sc_signal<bool> m("m"), supply("supply", true), e("e"), rs("rs");
  sc_signal<sc_dt::sc_uint<8>> db("db");
  scanned.m(m);
  scanned.pin(Pin::VDD)(supply);
  scanned.e(e);
  scanned.rs(rs);
  scanned.db(db);
  sc_start(100, SC_MS);
  // Far fewer than the oscillator's 54,000 edges.
  CHECK(sc_delta_count() < 1000);
  supply = false;
  sc_start();
  CHECK(kernel_time() < 101_ms);
}

TEST_CASE("a TFT has no drive signals, and says so") {
  St7789v lcd("lcd");
  sc_signal<bool> osc("osc");
  lcd.osc(osc);
  CHECK_THROWS_WITH(sc_start(), ContainsSubstring("has no drive signals to bind"));
}

TEST_CASE("a trace shows each change at its own time, however far the initiator is ahead") {
  const Shell shell;
  Cpu cpu("cpu");
  St7066u lcd("lcd", powered("hd44780-16x2", "parallel"));
  Scoreboard scoreboard;
  cpu.socket.bind(lcd.socket);
  lcd.transfers.bind(scoreboard);
  sc_trace_file* const file = sc_create_vcd_trace_file(shell.path("wave").c_str());
  file->set_time_unit(1, SC_PS);
  sc_trace(file, lcd, "lcd");
  sc_spawn([&] {
    for (const auto& [address, byte] : {std::pair{0, "\x0C"}, {1, "a"}, {1, "b"}}) {
      cpu.delay += sc_time(1, SC_MS);
      cpu.write(address, byte);
    }
  });
  sc_start();
  sc_start(1, SC_MS);
  sc_close_vcd_trace_file(file);

  // HD44780U, table 6 and figure 10: 37 us, and then 1.5 clocks of 270 kHz
  const auto after = [&](int transfer, Time later = {}) {
    return (scoreboard.seen.at(transfer).ended + later).count();
  };
  const Time lag = 37_us + 5555556_ps;
  const std::string vcd = shell.read("wave.vcd");
  CHECK(changes_in(vcd, "IR") == Changes{{0, "0"}, {after(0), "1100"}});
  CHECK(changes_in(vcd, "DR") == Changes{{0, "0"}, {after(1), "1100001"}, {after(2), "1100010"}});
  CHECK(changes_in(vcd, "AC") == Changes{{0, "0"}, {after(1, lag), "1"}, {after(2, lag), "10"}});
  CHECK(changes_in(vcd, "BF") == Changes{{0, "0"},
                                         {after(0), "1"},
                                         {after(0, 37_us), "0"},
                                         {after(1), "1"},
                                         {after(1, 37_us), "0"},
                                         {after(2), "1"},
                                         {after(2, 37_us), "0"}});
}

TEST_CASE("a TFT traces its RAM pointer and its scan line") {
  const Shell shell;
  const Setup tft = powered("st7789v-240x320", "spi4");
  masters::Spi master("master", tft);
  St7789v lcd("lcd", tft);
  master.connect(lcd);
  sc_trace_file* const file = sc_create_vcd_trace_file(shell.path("wave").c_str());
  file->set_time_unit(1, SC_PS);
  lcd.trace_scan(file, "lcd");
  reports();
  run([&] {
    master.initialise();
    master.command(0x2A, {0, 2, 0, 3});
    master.command(0x2C, Words(6, 0));
    wait(40, SC_MS);
  });
  sc_close_vcd_trace_file(file);
  const auto values = [&](const char* name) {
    std::vector<int> all;
    for (const auto& [at, bits] : changes_in(shell.read("wave.vcd"), name))
      all.push_back(std::stoi(bits, nullptr, 2));
    return all;
  };
  CHECK(values("ram_x") == std::vector{0, 2, 3, 2, 3});
  CHECK(values("ram_y") == std::vector{0, 1});
  // 320 lines, and porches of 12 each.
  const std::vector<int> lines = values("scan_line");
  for (int index = 0; index < 2 * 344; ++index) REQUIRE(lines.at(index) == index % 344);
}

TEST_CASE("the waveform of --vcd has the address counter's late step, and --vcd-scan the scan") {
  const Shell shell;
  shell.write("a.yaml", "display: hd44780-16x2\nsteps:\n- init\n- text: T\n- wait: 100ms\n");
  REQUIRE(shell
              .run("lcdsim run a.yaml --vcd plain.vcd && lcdsim run a.yaml --vcd scan.vcd "
                   "--vcd-scan 60ms..90ms")
              .status == 0);
  const std::string plain = shell.read("plain.vcd"), scan = shell.read("scan.vcd");
  CHECK(changes_in(plain, "AC[0]").back().first - changes_in(plain, "BF").back().first ==
        Approx(5556).margin(1));
  CHECK(changes_in(plain, "OSC").empty());

  const Changes osc = changes_in(scan, "OSC"), first_common = changes_in(scan, "COM[0]");
  CHECK(osc.front().first == 60'000'000);
  CHECK(osc.back() == Changes::value_type{90'000'000, "x"});
  CHECK(osc.size() == Approx(2 * 270 * 30).margin(2));
  // The top row of a T is five dots.
  for (const char* segment : {"SEG[0]", "SEG[4]"})
    CHECK(changes_in(scan, segment).at(1) == first_common.at(1));
  CHECK(changes_in(scan, "SEG[5]").size() == 2);
  CHECK_HAS(shell.run("lcdsim replay scan.vcd -d hd44780-16x2").out, "PASS");

  for (const auto& [options, error] :
       {std::pair{"--vcd-scan 1s", "vcd-scan needs vcd"},
        {"--vcd v.vcd --vcd-scan 1s..12s", "is longer than 10 s, the limit"},
        {"--vcd v.vcd --vcd-scan 2s..1s", "ends before it has begun"}})
    CHECK_HAS(shell.run(std::string("lcdsim run a.yaml ") + options).err, error);
}

TEST_CASE("the register AC is what a status read gives") {
  for (const char* display : {"hd44780-16x2", "st7066u-16x2"}) {
    Fixture lcd(display);
    initialise(lcd.host());
    lcd.text("A");
    lcd.host().set_pace({Pace::Kind::Gap});
    std::set<std::uint32_t> states;
    for (int read = 0; read < 120; ++read) {
      const auto status = [&] {
        return field(lcd.device(), "BF") << 7 | field(lcd.device(), "AC");
      };
      const std::uint32_t before = status(), given = lcd.host().read(Register::Command, 1)[0];
      CHECK((given == before || given == status()));
      states.insert(before);
    }
    CHECK(states == (display[0] == 'h' ? std::set{0x80U, 0x00U, 0x01U} : std::set{0x81U, 0x01U}));
  }
}

}  // namespace lcdsim::test
