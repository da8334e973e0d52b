// The fast paths against the plain one, which an observer of the wires forces.

#include <random>

#include <lcdsim/buses/parallel/strobe_master.hpp>
#include <lcdsim/frontends/outputs/report/result.hpp>

#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

struct WireWatcher : Observer {
  bool wants_wires() const override { return true; }
};

enum class Form : std::uint8_t { Burst, Edges, DisturbedEdges };

/// Writes random pixels over a live scan, with a clock of this shape.
Script pixels(ClockShape shape, Form form, std::uint32_t colmod, std::uint32_t madctl) {
  return [=](Session& session) {
    Host& host = session.host();
    initialise(host);
    host.driver().wait(50_ms);
    host.command(0x3A, {colmod});
    host.command(0x36, {madctl});
    host.command(0x2C);

    const int bits = host.setup().bus == Bus::Spi3 ? 9 : 8;
    std::mt19937 random(colmod + madctl);
    Words words(3000);
    for (auto& word : words)
      word = (&word < &words[600] ? 0 : random() & 0xFF) | (bits == 9 ? 0x100 : 0);
    if (shape.setup == 0_ps) words = one_bit_ahead(words, bits);
    Driver& driver = host.driver();
    driver.set(Pin::CS, Level::Low);
    driver.set(Pin::DC | Pin::SDA, Level::High);
    driver.wait(1_us);
    driver.flush();
    const Burst burst{driver.now(), shape, Pin::SCL, {Pin::SDA, 1}, bits, words};
    if (form == Form::Burst) return driver.send(burst);

    std::vector<Edge> edges;
    burst.for_each_edge(driver.levels(), [&](const Edge& edge) { edges.push_back(edge); });
    for (std::size_t index = 15'000; form == Form::DisturbedEdges && index + 1 < edges.size();
         index += 1 + random() % 400) {
      Edge& edge = edges[index];
      const Pin pins[] = {Pin::SDA, Pin::SCL, Pin::DC, Pin::HSYNC};
      const Pin pin = pins[random() % 4];
      if (random() % 2 == 0)
        edge.levels = edge.levels.with(pin, Levels::all(pin, static_cast<Level>(random() % 4)));
      edge.at = edges[index - 1].at + 1_ps +
                (edges[index + 1].at - edges[index - 1].at - 2_ps) *
                    static_cast<int>(random() % 100) / 100;
    }
    host.link().send(edges);
    driver.resume(edges.back().at, edges.back().levels);
  };
}

std::vector<std::int64_t> ram_of(const Outcome& outcome) {
  std::vector<std::int64_t> cells;
  const auto memories = outcome.device->memories();
  for (std::size_t address = 0; address < memories[0].cells.size(); address += 7) {
    cells.insert(cells.end(),
                 {memories[0].cells[address]->value, memories[0].cells[address]->written.count()});
  }
  return cells;
}

/// Random words for a parallel bus, with runs in which nothing changes.
Words random_words(std::mt19937& random, int width) {
  Words words(2500);
  for (std::size_t index = 0; index < words.size(); ++index)
    words[index] = index / 300 % 4 == 0 ? 0 : random() % (1U << width);
  return words;
}

void start_pixels(Host& host, std::mt19937& random) {
  initialise(host);
  host.driver().wait(50_ms + static_cast<int>(random() % 16'000) * 1_us);
  host.command(0xB0, {0x00, static_cast<std::uint32_t>(0xC0 | (random() & 0x38) |
                                                       (random() % 4 == 0 ? 1 : 0))});
  host.command(0x3A, {std::array{0x55U, 0x66U, 0x55U, 0x53U}[random() % 4]});
  host.command(0x36, {static_cast<std::uint32_t>(random() & 0xE0)});
  host.command(0x2C);
}

void check_same(const Outcome& fast, const Outcome& plain) {
  CHECK(report::json_report(fast) == report::json_report(plain));
  CHECK((ram_of(fast) == ram_of(plain)));
  CHECK(
      (fast.device->picture(Moment::Scanned).dots == plain.device->picture(Moment::Scanned).dots));
}

Setup parallel_tft(unsigned seed) {
  const char* const buses[] = {"8080-8", "8080-9", "8080-16", "8080-18"};
  return setup("st7789v-240x320",
               {{"bus", buses[seed % 4]}, {"im3", seed / 4 % 2 == 0 ? "0" : "1"}});
}

}  // namespace

TEST_CASE("the 8080 bus's fast path changes no finding, margin, pixel or time") {
  int streamed = 0;
  for (unsigned seed = 0; seed < 48; ++seed) {
    const Script script = [seed](Session& session) {
      std::mt19937 random(seed);
      const auto up_to = [&](Time most) {
        return 1_ns + static_cast<int>(random() % (most / 1_ns)) * 1_ns;
      };
      Host& host = session.host();
      start_pixels(host, random);
      const Words words = random_words(random, 18);
      const Time period = 40_ns + up_to(60_ns), low = up_to(period - 10_ns);
      Burst burst{host.driver().now() + 1_us,
                  {period, low, up_to(period - 1_ns)},
                  Pin::WR,
                  db0_17,
                  1,
                  words};
      if (random() % 3 != 0)
        burst.select = {Pin::CS, up_to((period - low) / 2), low + up_to((period - low) / 2) - 1_ns};
      REQUIRE(burst.valid());
      host.driver().set(Pin::CS | Pin::DC, Levels::driving(Pin::CS | Pin::DC, Pin::DC));
      host.driver().send(burst);
      host.driver().wait(1_us);
      host.command(0x00);
    };
    WireWatcher watcher;
    const Outcome plain = play({"", parallel_tft(seed), script}, &watcher),
                  fast = play({"", parallel_tft(seed), script});
    INFO("seed " << seed);
    check_same(fast, plain);
    streamed += fast.device->slow_edges() < 200 ? 1 : 0;
  }
  CHECK(streamed > 40);
}

TEST_CASE("the 8080 master's bursts have the edges of single writes") {
  struct Waveform : WireWatcher {
    void on_wires(Time at, const Levels& levels) override {
      edges.emplace_back(at, levels.low.bits(), levels.high.bits());
    }
    std::vector<std::tuple<Time, std::uint64_t, std::uint64_t>> edges;
  };
  for (unsigned seed = 0; seed < 16; ++seed) {
    const auto waveform = [seed](bool singly) {
      Waveform seen;
      play({"", parallel_tft(seed),
            [=](Session& session) {
              std::mt19937 random(seed);
              StrobeMaster master(session.host().driver(), StrobePins::i8080(Pin::DC, Pin::CS),
                                  session.host().look().bus_limits());
              for (const char* symbol : {"twc", "twrl"}) {
                if (random() % 2 == 0)
                  master.timing().set(
                      symbol,
                      static_cast<int>(symbol[2] == 'c' ? 45 + random() % 80 : 8 + random() % 20) *
                          1_ns);
              }
              const Words words = random_words(random, 18);
              if (!singly) master.write_many(Register::Data, db0_17, words);
              for (std::size_t index = 0; singly && index < words.size(); ++index)
                master.write(Register::Data, db0_17, words[index]);
              master.write(Register::Command, db0_17, 0);
            }},
           &seen);
      return seen.edges;
    };
    INFO("seed " << seed);
    CHECK((waveform(false) == waveform(true)));
  }
}

TEST_CASE("SPI's fast paths change no finding, margin, pixel or time") {
  // Legal; data before, with and after the fall; too fast; too little setup; too little hold; data
  // on the rise, and too fast as well.
  const ClockShape shapes[] = {{100_ns, 50_ns, 50_ns},  {200_ns, 80_ns, 120_ns},
                               {200_ns, 120_ns, 60_ns}, {16_ns, 8_ns, 8_ns},
                               {100_ns, 50_ns, 29_ns},  {100_ns, 50_ns, 71_ns},
                               {100_ns, 50_ns, 0_ns},   {16_ns, 8_ns, 0_ns}};
  const std::uint32_t formats[] = {0x55, 0x66, 0x53}, orientations[] = {0x00, 0x60, 0xC0, 0xA0};
  std::size_t turn = 0;
  for (const char* bus : {"spi4", "spi3"}) {
    for (const ClockShape& shape : shapes) {
      for (const Form form : {Form::Burst, Form::Edges, Form::DisturbedEdges}) {
        ++turn;
        const scenario::Scenario scenario{
            "", setup("st7789v-240x320", {{"bus", bus}}),
            pixels(shape, form, formats[turn / 2 % 3], orientations[turn % 4])};
        WireWatcher watcher;
        const Outcome plain = play(scenario, &watcher), fast = play(scenario);
        INFO("turn " << turn);
        check_same(fast, plain);
      }
    }
  }
}

}  // namespace lcdsim::test
