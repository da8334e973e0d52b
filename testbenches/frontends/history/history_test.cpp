#include <random>

#include <lcdsim/frontends/outputs/history/traffic.hpp>
#include <lcdsim/frontends/outputs/history/waveform.hpp>

#include "support/recorded.hpp"

namespace lcdsim::test {
namespace {

using namespace history;

/// All that can be seen of a display, as one number.
std::size_t fingerprint(const Device& device) {
  std::size_t hash = 0;
  const auto add = [&](std::int64_t value) { hash = hash * 1'000'003 + value; };
  for (const Rgb dot : device.picture(Moment::Scanned).dots.pixels)
    add(dot.red << 16 | dot.green << 8 | dot.blue);
  for (const Field& each : device.fields()) add(each.value);
  for (const Memory& memory : device.memories()) {
    for (const auto& each : memory.cells) add(each ? each->value + each->written.count() : 0);
  }
  add(static_cast<std::int64_t>(device.wire_levels().high.bits()));
  return hash;
}

Words noise_words(std::size_t count, std::uint32_t mask, std::mt19937& random) {
  Words words(count);
  for (std::uint32_t& word : words) word = random() & mask;
  return words;
}

Names rows_of(const TrafficPage& page) {
  Names texts;
  for (const Summary& row : page.rows()) texts.push_back(row.text);
  return texts;
}

}  // namespace

TEST_CASE("the history brings back any moment, forwards and backwards, even inside a burst") {
  Recorded run(
      "display: st7789v-240x320\nsteps: [init, wait: 40ms, fill: {colour: white}, fill: {colour: "
      "black}]");
  const auto written_at = [&](std::size_t address) {
    return run.session.host().look().memories()[0].cells[address]->written;
  };
  Player player(run.history);
  for (const std::size_t address : {70'000, 1000, 1001, 40'000}) {
    CHECK(cell(player.seek(written_at(address) - 1_ps), "RAM", address) == 0x3FFFF);
    CHECK(cell(player.seek(written_at(address)), "RAM", address) == 0);
    CHECK(cell(player.seek(written_at(address) + 10_ns), "RAM", address + 1) == 0x3FFFF);
  }
  CHECK(player.seek(run.history.end()).verdict().passed());
}

TEST_CASE("the history gives back the very display that the run had, on every kind of bus") {
  const struct {
    const char* setup;
    std::uint32_t command, mask;
    std::size_t words;
  } cases[] = {{"st7789v-240x320\nbus: spi3", 0x2C, 0xFF, 200'000},
               {"st7789v-240x320\nbus: 8080-18", 0x2C, 0x3FFFF, 200'000},
               {"hd44780-20x4\nbus: pcf8574", 0x80, 0xFF, 300},
               {"sbn1661g-122x32", 0x00, 0xFF, 20'000}};
  std::mt19937 random(7);
  for (const auto& [setup, command, mask, words] : cases) {
    INFO(setup);
    Recorded run(fmt::format("display: {}\nsteps: [init]", setup));
    Host& host = run.session.host();
    std::vector<std::pair<Time, std::size_t>> seen;
    for (int round = 0; round < 25; ++round) {
      host.command(command, noise_words(words, mask, random));
      host.driver().wait(1_ns + Time(random()));
      seen.emplace_back(host.driver().now(), fingerprint(host.look()));
      host.driver().wait(1_ns);
    }
    REQUIRE(run.history.chapters().size() > 2);
    std::shuffle(seen.begin(), seen.end(), random);
    Player player(run.history);
    for (const auto& [at, wanted] : seen) CHECK(fingerprint(player.seek(at)) == wanted);
  }
}

TEST_CASE("the history has the backlight's dimming from its moment on") {
  Recorded run(
      "display: rw1063-8x2\nsteps: [init, wait: 1s, pins: {BL: 0}, wait: 1s, pins: {BL: 1}]");
  run.session.look();
  run.history.dim({0.25});
  Player player(run.history);
  CHECK(player.seek(500_ms).picture(Moment::Scanned).brightness == 1);
  CHECK(player.seek(3_s).picture(Moment::Scanned).brightness == 0.25);
}

TEST_CASE("a full history keeps its beginning, its end, every finding and stills in between") {
  constexpr std::size_t budget = std::size_t{16} << 20;
  Recorded run("display: st7789v-240x320\nsteps: [init]", budget);
  Host& host = run.session.host();
  std::mt19937 random(1);
  Time breach{};
  std::size_t at_breach = 0;
  for (int frame = 0; frame < 400; ++frame) {
    host.command(0x2C, noise_words(std::size_t{2} * 240 * 320, 0xFF, random));
    if (frame != 100) continue;
    host.command(0x77);
    at_breach = fingerprint(host.look());
    breach = host.driver().now();
  }
  const Verdict verdict = run.session.verdict();
  CHECK(run.history.size_in_bytes() <= budget);
  CHECK(run.history.begin() == 0_ps);
  REQUIRE_FALSE(run.history.gaps().empty());

  Player player(run.history);
  CHECK(fingerprint(player.seek(breach)) == at_breach);
  CHECK(fingerprint(player.seek(run.history.end())) == fingerprint(host.look()));
  REQUIRE(verdict.finding("st7789v.unknown-command") != nullptr);
  for (const Finding& finding : verdict.findings)
    CHECK_FALSE(Waveform(run.history, run.device->port(), finding).traces.empty());

  const Stretch gap = run.history.gaps().back();
  const Time middle = (gap.from + gap.to) / 2;
  CHECK_FALSE(run.history.whole_around(middle));
  CHECK(player.seek(middle).now() <= middle);
  CHECK(player.seek(middle).now() > middle - run.history.end() / 6);
  TrafficPage page(run.history);
  page.turn_to(middle);
  CHECK(page.is_dropped());
  CHECK(page.step(middle, 1) > middle);
}

TEST_CASE("a TFT's command and its parameters are one decoded row") {
  Recorded run(R"(display: st7789v-240x320
steps:
- {wait: 130ms, data: 7}
- {command: 0x2a, data: [0, 0, 0, 239]}
- {command: 0x2b, data: [0, 20, 1, 43]}
- {command: 0x2a, data: [0, 5]}
- {command: 0x36, data: 0x68}
- {command: 0x3a, data: 0x55}
- {command: 0x33, data: [0, 10, 1, 44, 0, 10]}
- {command: 0xb2, data: [0x0c, 0x0c, 0, 0x33, 0x33]}
- {command: 0x04, read: {count: 3}}
- {command: 0x77, data: 1}
- command: 0x01
- {wait: 200ms, command: 0x2c, data: [0, 0, 0, 0, 0, 0]})");
  TrafficPage page(run.history);
  page.turn_to(0_ps);
  CHECK(rows_of(page) == Names{"data 07h lost", "CASET 0..239", "RASET 20..299", "CASET 00h 05h",
                               "MADCTL 68h (MX MV BGR)", "COLMOD 55h (16-bit pixels)",
                               "VSCRDEF top 10, scrolled 300, bottom 10",
                               "PORCTRL 0Ch 0Ch 00h 33h 33h", "RDDID reads 85h 85h 52h",
                               "unknown command 77h 01h lost", "SWRESET", "RAMWR 3 pixels"});
  run.session.host().write(Register::Data, Words{0, 0});
  run.session.look();
  page.turn_to(0_ps);
  CHECK(page.rows().size() == 12);
  CHECK(page.rows().back().text == "RAMWR 4 pixels");
}

TEST_CASE("stepping meets every command once, across the pages, both ways") {
  Recorded run(
      "display: hd44780-16x2\nbus: pcf8574\npowered-for: 1s\nsteps: [init, repeat: {times: 500, "
      "steps: [command: 0x80, wait: 100ms]}]");
  REQUIRE(run.history.chapters().size() > 3);
  TrafficPage page(run.history);
  std::vector<Time> stops;
  for (Time at = 0_ps; (at = page.step(at, 1)) < run.history.end();) stops.push_back(at);
  CHECK(stops.size() > 500);
  CHECK(stops.size() < 515);  // the start-up; but not the expander's writes
  Time at = run.history.end();
  for (auto stop = stops.rbegin(); stop != stops.rend(); ++stop)
    REQUIRE((at = page.step(at, -1)) == *stop);
}

TEST_CASE("a finding's waveform has the measured interval beside the required one") {
  Recorded run("display: st7066u-16x2\nsteps: [init, timing: {tPW: 100ns}, text: A]");
  const Finding& finding = run.history.findings().at(0);
  const Waveform wave(run.history, run.device->port(), finding);
  CHECK(wave.measured->to - wave.measured->from == 100_ns);
  CHECK(wave.required->to == wave.measured->from + 140_ns);
  const auto& strobe = find_named(wave.traces, "E", "trace").segments;
  REQUIRE(strobe.size() == 3);
  CHECK(strobe[1].level == Level::High);
  CHECK(strobe[1].from == wave.measured->from);
  CHECK(find_named(wave.traces, "DB", "trace").segments.back().label == "41");
}

}  // namespace lcdsim::test
