// The refresh of the panel: its rate, TE, GSCAN, tearing, and the figures of a run.

#include "tft.hpp"

namespace lcdsim::test::tft {
namespace {

// At reset a line takes 250 + 16 * 15 clocks of 10 MHz, and a frame 320 + 12 + 12 lines.
constexpr Time line = 49_us, frame = 344 * line;

Time next_te(Host& host, Level level = Level::High) {
  REQUIRE(wait_for_edge(host, Pin::TE, level, 1_s));
  return host.driver().now();
}

std::uint32_t scan_line(Host& host) {
  const Words bytes = ask(host, 0x45, 2);
  return bytes[0] << 8 | bytes[1];
}

double figure(Fixture& fixture, std::string_view key) {
  for (const Figure& each : fixture.verdict().figures) {
    if (each.key == key) return each.value;
  }
  return -1;
}

/// Paints a blue screen red, starting `delay` after TE rises, and stops as TE rises again.
void repaint(Host& host, Time delay) {
  fill(host, whole_ram, blue);
  switch_on(host);
  host.command(0x35, {0x00});
  host.driver().wait(100_ms);
  host.driver().wait_until(next_te(host) + delay);
  fill(host, whole_ram, red);
  next_te(host);
}

}  // namespace

TEST_CASE("ST7789V frame time follows the registers and the oscillator") {
  const Words own_rates = {0xB3, 0x10, 0x00, 0x1F}, own_porches = {0xB2, 12, 12, 1, 0x11, 0x23};
  const struct {
    const char* oscillator;
    std::vector<Words> commands;
    double lines, clocks, megahertz;
  } cases[] = {
      {"typ", {}, 344, 490, 10},
      {"slow", {}, 344, 490, 10},
      {"10.5MHz", {}, 344, 490, 10.5},
      {"typ", {{0xC6, 0x00}}, 344, 250, 10},
      {"typ", {{0xC6, 0x1F}}, 344, 746, 10},
      {"typ", {{0xB2, 5, 7}}, 332, 490, 10},
      {"typ", {{0xB3, 0x02}}, 344, 4 * 490, 10},
      {"typ", {own_rates, own_porches}, 344, 490, 10},
      {"typ", {own_rates, own_porches, {0x39}}, 328, 250, 10},
      {"typ", {own_rates, own_porches, {0x39}, {0x12}}, 340, 746, 10},
  };
  for (const auto& each : cases) {
    CAPTURE(each.oscillator, each.commands);
    Fixture fixture(on_bus("spi4", {{"osc", each.oscillator}}));
    Host& host = fixture.host();
    for (const Words& bytes : each.commands)
      host.command(bytes[0], Words(bytes.begin() + 1, bytes.end()));
    switch_on(host);
    host.command(0x35, {0x00});
    fill(host, {0, 0, 1, 1}, red);
    const double seconds = each.lines * each.clocks / each.megahertz / 1e6;
    const Time first = next_te(host);
    CHECK(in_seconds(next_te(host) - first) == Approx(seconds).epsilon(1e-6));
    CHECK(figure(fixture, "refresh_hz") == Approx(1 / seconds).epsilon(1e-6));
  }
}

TEST_CASE("ST7789V GSCAN counts lines from the start of the back porch") {
  Fixture fixture(on_bus("8080-8"));
  strobe_at(fixture.pins(), 1_ms, Register::Command, 0x11);
  for (const auto& [frames, lines] : {std::pair{1, 0U}, {1, 100U}, {2, 343U}, {200'000, 257U}}) {
    fixture.pins().wait_until(1_ms + frames * frame + lines * line + line / 2);
    CHECK(scan_line(fixture.host()) == lines);
  }
}

TEST_CASE("ST7789V TE marks the vertical blanking, and in mode 1 each line") {
  Fixture fixture(on_bus("8080-8"));
  Host& host = fixture.host();
  switch_on(host);
  CHECK(!wait_for_edge(host, Pin::TE, Level::High, 100_ms));

  host.command(0x35, {0x00});
  const Time rose = next_te(host);
  CHECK(scan_line(host) == 12 + 320);
  const Time fell = next_te(host, Level::Low);
  CHECK(fell - rose >= 1000_us);
  CHECK(next_te(host) - fell >= 13_ms);

  host.command(0x35, {0x01});
  int pulses = 0;
  while (next_te(host) < rose + 2 * frame + line) ++pulses;
  CHECK(pulses == 320);

  for (const std::uint32_t opcode : {0x34, 0x10}) {
    host.command(0x35, {0x00});
    host.command(opcode);
    fixture.pins().wait(frame);
    CHECK(fixture.device().output_at(fixture.pins().now())[Pin::TE] == Level::Low);
    CHECK(!wait_for_edge(host, Pin::TE, Level::High, 100_ms));
  }
}

TEST_CASE("ST7789V STE moves TE to a line, with or without a TEON after it") {
  for (const bool teon : {false, true}) {
    Fixture fixture(on_bus("8080-8"));
    switch_on(fixture.host());
    fixture.host().command(0x44, {0x01, 0x04});
    if (teon) fixture.host().command(0x35, {0x00});
    fixture.pins().wait(frame);
    next_te(fixture.host());
    CHECK(scan_line(fixture.host()) == 260);
  }
}

TEST_CASE("ST7789V tears an update that crosses the scan") {
  // Row n is scanned 49 (24 + n) us after TE, and written 8000 + 240 * 0.066 n us after it, so the
  // write overtakes the scan at row 206.
  Fixture fixture(on_bus("8080-18"));
  repaint(fixture.host(), 8_ms);
  const Image torn = fixture.device().picture(Moment::Scanned).dots;
  for (const int row : {0, 205}) CHECK(torn.at(0, row) == blue);
  for (const int row : {206, 319}) CHECK(torn.at(0, row) == red);
  CHECK_HAS(message_of(fixture, "st7789v.tearing"), "at line 206");
  CHECK(fixture.problems() == Names{});

  next_te(fixture.host());
  CHECK((fixture.device().picture(Moment::Scanned).dots == Image(240, 320, red)));
}

TEST_CASE("ST7789V does not tear an update that starts with TE") {
  Fixture fixture(on_bus("8080-18"));
  repaint(fixture.host(), 0_ms);
  CHECK((fixture.device().picture(Moment::Scanned).dots == Image(240, 320, red)));
  CHECK(fixture.verdict().findings.empty());
}

TEST_CASE("ST7789V does not tear an update that follows Display Off") {
  Fixture fixture(on_bus("8080-18"));
  Host& host = fixture.host();
  repaint(host, 0_ms);
  host.driver().wait(8_ms);
  host.command(0x28);
  fill(host, whole_ram, blue);
  CHECK(fixture.verdict().finding("st7789v.tearing") == nullptr);
}

TEST_CASE("ST7789V scans alike at its pins and its socket") {
  const auto script = [](Session& session) {
    Host& host = session.host();
    switch_on(host);
    host.command(0x35, {0x01});
    fill(host, {0, 0, 10, 320}, red);
    host.driver().wait_until(60_ms);
    // A narrow window takes 24 us a row at 10 MHz, and so overtakes the scan.
    fill(host, {0, 0, 10, 320}, blue);
  };
  const auto outcomes = at_both_interfaces({{"tear", on_bus("spi4"), script}});
  CHECK(outcomes.front().verdict.finding("st7789v.tearing") != nullptr);
}

TEST_CASE("ST7789V reports the frame rate that a driver reached and the load of the bus") {
  // 16 bits a pixel at 10 MHz.
  constexpr Time transfer = 240 * 320 * 16 * 100_ns;
  Fixture fixture(on_bus("spi4"));
  initialise(fixture.host());
  fill(fixture.host(), whole_ram, red);
  CHECK(figure(fixture, "frames_per_second") == Approx(1 / in_seconds(transfer)).epsilon(1e-3));
  CHECK(figure(fixture, "bus_busy") == Approx(1).epsilon(1e-3));

  fixture.pins().wait(2 * transfer);
  fill(fixture.host(), whole_ram, blue);
  CHECK(figure(fixture, "pixels_written") == 2 * 240 * 320);
  CHECK(figure(fixture, "frames_per_second") == Approx(0.5 / in_seconds(transfer)).epsilon(1e-3));
  CHECK(figure(fixture, "bus_busy") == Approx(0.5).epsilon(1e-3));
}

TEST_CASE("ST7789V on the VSYNC interface scans only when VSYNC falls") {
  Fixture fixture(on_bus("8080-18"));
  Host& host = fixture.host();
  const auto pulses = [&](int count, Time period) {
    for (; count > 0; --count) {
      fixture.pins().set(Pin::VSYNC, Level::Low);
      fixture.pins().wait(10_us);
      fixture.pins().set(Pin::VSYNC, Level::High);
      fixture.pins().wait(period - 10_us);
    }
  };
  const auto all = [&](Rgb colour) {
    return fixture.device().picture(Moment::Scanned).dots == Image(240, 320, colour);
  };
  fill(host, whole_ram, blue);
  host.command(0xB0, {0x02, 0xF0});
  switch_on(host);
  pulses(5, 20_ms);
  fill(host, whole_ram, red);
  fixture.pins().wait(100_ms);
  CHECK(all(blue));
  pulses(1, 20_ms);
  CHECK(all(red));

  // The frame that waking starts was not VSYNC's, so an edge inside it is no fault.
  fixture.commands({0x10, 0x11});
  pulses(3, 20_ms);
  CHECK(fixture.verdict().findings.empty());
  pulses(2, 16_ms);
  CHECK(fixture.problems() == Names{"st7789v.vsync-period"});
}

}  // namespace lcdsim::test::tft
