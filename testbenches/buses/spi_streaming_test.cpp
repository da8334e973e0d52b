// The fast paths against the plain one, which an observer of the wires forces.

#include <random>

#include <lcdsim/frontends/report/result.hpp>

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
    Driver& driver = host.driver();
    driver.set(Pin::CS, Level::Low);
    driver.set(Pin::DC, Level::High);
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

}  // namespace

TEST_CASE("SPI's fast paths change no finding, margin, pixel or time") {
  // Legal; data before, with and after the fall; too fast; too little setup; too little hold.
  const ClockShape shapes[] = {{100_ns, 50_ns, 50_ns},  {200_ns, 80_ns, 120_ns},
                               {200_ns, 120_ns, 60_ns}, {16_ns, 8_ns, 8_ns},
                               {100_ns, 50_ns, 29_ns},  {100_ns, 50_ns, 71_ns}};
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
        CHECK(json_report(fast) == json_report(plain));
        CHECK((ram_of(fast) == ram_of(plain)));
        CHECK((fast.device->picture(Moment::Scanned).dots ==
               plain.device->picture(Moment::Scanned).dots));
      }
    }
  }
}

}  // namespace lcdsim::test
