// Seeded random traffic, on every display and bus.

#include <random>

#include <lcdsim/frontends/outputs/report/outputs.hpp>
#include <lcdsim/frontends/sources/capture/replay.hpp>
#include <lcdsim/models/core/bus_hosts.hpp>

#include "support/rigs.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

class Rng {
 public:
  explicit Rng(unsigned seed) : generator_(seed) {}
  std::uint32_t below(std::uint64_t bound) {
    return static_cast<std::uint32_t>(generator_() % bound);
  }
  int upto(int bound) { return static_cast<int>(below(bound + 1)); }

 private:
  std::mt19937 generator_;
};

std::vector<Setup> every_bus() {
  std::vector<Setup> setups;
  for (const char* name :
       {"st7066u-20x4", "hd44780-16x2", "st7032-16x2", "rw1063-8x2", "sbn1661g-122x32",
        "sed1520-122x32", "st7789v-240x320", "st7789v2-135x240"}) {
    for (const Bus bus : Setup(name).buses()) {
      for (const bool other_column : {false, true}) {
        Setup& each = setups.emplace_back(name).set("bus", to_string(bus));
        if (other_column)
          each.set("limits", "chip")
              .set("vdd", each.vdd.volts > 4 || each.glass().width > 122 ? "3" : "5");
      }
    }
  }
  return setups;
}

std::string name_of(const Setup& setup) {
  return fmt::format("{} on {} at {}", setup.display().name, to_string(setup.bus),
                     to_string(setup.vdd));
}

void character_traffic(Host& host, Rng& rng) {
  const bool readable = host.setup().bus == Bus::Parallel || host.setup().bus == Bus::Pcf8574;
  const Words instructions = {0x01,
                              0x02,
                              0x04 + rng.below(4),
                              0x08 + rng.below(8),
                              0x10 + rng.below(16),
                              0x40 + rng.below(64)};
  host.command(instructions[rng.below(instructions.size())], {rng.below(32)});
  host.command(0x80 + rng.below(40), {0x20 + rng.below(0xE0), 0x55, 0xAA});
  if (!readable) return;
  host.read(Register::Command, 1);
  host.command(0x80 + rng.below(40));
  host.read(Register::Data, 1 + rng.below(2));
}

void two_chip_traffic(Host& host, Rng& rng) {
  const bool left = rng.below(2) == 0;
  host.select_chips(left, !left);
  host.write(Register::Command,
             Words{0xB8 + rng.below(4), 0xC0 + rng.below(32), 0xA0 + rng.below(2), rng.below(70)});
  host.write(Register::Data, Words{rng.below(256), 0x55, 0xAA});
  host.read(Register::Data, 2 + rng.below(2));
  host.read(Register::Command, 1);
}

void tft_traffic(Host& host, Rng& rng) {
  constexpr std::uint32_t formats[] = {0x55, 0x66};
  host.command(0x3A, {formats[rng.below(2)]});
  host.command(0x36, {rng.below(64) << 2});
  const Rectangle window{rng.upto(200), rng.upto(200), 1 + rng.upto(30), 1 + rng.upto(8)};
  std::vector<Rgb> colours(static_cast<std::size_t>(window.width) * window.height);
  for (Rgb& colour : colours)
    colour = {static_cast<std::uint8_t>(rng.below(256)), static_cast<std::uint8_t>(rng.below(256)),
              0x50};
  write_pixels(host, window, colours);
  read_pixels(host, {window.x, window.y, 2, 1});
  host.command(0x09);
  host.read(Register::Data, 4);
}

void legal_traffic(Host& host, unsigned seed, int rounds) {
  Rng rng(seed);
  const Glass glass = host.setup().glass();
  const auto traffic = glass.columns > 0         ? character_traffic
                       : glass.finish->is_colour ? tft_traffic
                                                 : two_chip_traffic;
  for (int round = 0; round < rounds; ++round) {
    traffic(host, rng);
    host.driver().wait(rng.upto(3) * rng.upto(5000) * 1_ns);
  }
  host.command(glass.finish->is_colour ? 0x00 : 0xC0);
}

/// Legal traffic, and then some with one interval 1 ns short.
Script faulty_traffic(unsigned seed) {
  return [seed](Session& session) {
    Host& host = session.host();
    initialise(host, seed % 2 == 0);
    legal_traffic(host, seed, 4);
    const Limits limits = host.look().limits().front();
    for (const Interval interval : {Interval::DataSetup, Interval::Cycle}) {
      host.set_timing(limits.row(interval)->symbol, limits[interval] - 1_ns);
      legal_traffic(host, seed + 1, 1);
      host.reset_timing();
    }
  };
}

std::string findings_of(const Outcome& outcome) {
  std::string text;
  for (Finding finding : outcome.verdict.findings) {
    // A waveform does not show when the host samples.
    if (finding.title.find("wait for read data") != std::string::npos) continue;
    finding.origin.clear();
    finding.began.clear();
    text += to_string(finding) + "\n";
  }
  return text;
}

}  // namespace

TEST_CASE("random legal traffic never gives an error") {
  unsigned seed = 0;
  for (Setup each : every_bus()) {
    for (const char* oscillator : {"slow", "fast"}) {
      Fixture fixture(each.set("osc", oscillator));
      initialise(fixture.host(), ++seed % 4 < 2);
      legal_traffic(fixture.host(), seed, 25);
      const Verdict verdict = fixture.verdict();
      INFO(name_of(each) << ", seed " << seed << "\n"
                         << (verdict.passed() ? "" : to_string(verdict.findings[0])));
      CHECK(verdict.passed());
      CHECK(verdict.margins.size() > 5);
    }
  }
}

TEST_CASE("any one interval shortened past its limit is always an error") {
  unsigned seed = 0;
  for (const Setup& each : every_bus()) {
    const Limits limits = make_device(each)->limits().front();
    for (const Limit& row : limits.table->rows) {
      if (row.bound != Bound::AtLeast || limits.figure(row) <= 0_ps) continue;
      // The 8080 master pulses CS for each cycle, which keeps its strobes further apart than these.
      // The ST7789V's own tests break them with raw waveforms.
      if (each.port().pins.has(Pin::RD) &&
          (row.interval == Interval::SelectWait || row.interval == Interval::Idle))
        continue;
      Fixture fixture(each);
      Rng rng(++seed);
      initialise(fixture.host());
      const Time length =
          limits.figure(row) - 1_ps - scaled(limits.figure(row), rng.upto(100) / 1000.0);
      fixture.host().set_timing(row.symbol, length);
      legal_traffic(fixture.host(), seed, 6);
      if (each.port().pulled_up.has(Pin::SCL)) {
        // A repeated START, and a transfer right after a STOP.
        const std::uint8_t address = dynamic_cast<I2cHost&>(fixture.host()).address();
        for (int start = 0; start < 2; ++start) fixture.host().i2c().start(address, false);
        fixture.host().i2c().stop();
        fixture.host().i2c().start(address, false);
      } else if (!each.port().pins.any_of(Pin::SCL | Pin::DC)) {
        // A write right after a read, and writes back to back.
        fixture.host().set_pace({Pace::Kind::Gap});
        fixture.host().read(Register::Command, 1);
        fixture.commands({0x80, 0x80, 0x80});
      }
      const Verdict verdict = fixture.verdict();
      INFO(name_of(each) << ": " << row.symbol << " of " << to_string(length));
      const Finding* finding =
          verdict.finding(fmt::format("{}.{}", limits.table->chip, row.symbol));
      CHECK((finding != nullptr && finding->severity == Severity::Error));
    }
  }
}

TEST_CASE("random noise on the pins never crashes a model") {
  unsigned seed = 0;
  for (const Setup& each : every_bus()) {
    Fixture fixture(each);
    Rng rng(++seed);
    initialise(fixture.host());
    const auto pins = (each.port().pins - each.port().outputs).list();
    for (int round = 0; round < 40; ++round) {
      // Random bytes reach deep into the command tables, where noise alone would not.
      for (int count = 0; count < 40; ++count)
        fixture.host().command(rng.below(256), Words(rng.below(4), rng.below(256)));
      for (int count = 0; count < 400; ++count) {
        const Pin pin =
            rng.below(2) == 0 ? each.port().needed.list().back() : pins[rng.below(pins.size())];
        fixture.pins().set(pin, static_cast<Level>(rng.below(rng.below(8) == 0 ? 4 : 2)));
        fixture.pins().wait(Time(std::int64_t{1} << rng.below(27)));
      }
      fixture.pins().set(each.port().pins, each.port().idle());
      fixture.pins().wait(1_ms);
    }
    INFO(name_of(each));
    for (const Moment moment : {Moment::Settled, Moment::Scanned})
      CHECK(fixture.device().picture(moment).dots.width == each.glass().width);
    CHECK_FALSE(fixture.device().memories().empty());
    CHECK_FALSE(fixture.verdict().findings.empty());
  }
}

TEST_CASE("random traffic gives the same report and picture at both interfaces") {
  std::vector<scenario::Scenario> scenarios;
  for (const Setup& each : every_bus())
    scenarios.push_back({name_of(each), each, faulty_traffic(scenarios.size())});
  for (const Outcome& outcome : at_both_interfaces(scenarios)) CHECK_FALSE(outcome.passed());
}

TEST_CASE("a run's waveform replays to the same findings and picture") {
  const Shell shell;
  unsigned seed = 0;
  for (const Setup& each : every_bus()) {
    const Script traffic = faulty_traffic(++seed);
    report::VcdWriter writer(shell.path("run.vcd"));
    const Outcome original = play({"", each,
                                   [&](Session& session) {
                                     writer.follow(session.host().link().look(0_ps));
                                     traffic(session);
                                     session.conclude();
                                     writer.commit();
                                   }},
                                  &writer);
    // Without a waveform to write, the run takes the fast paths; so does the replay.
    const Outcome fast = play({"", each, traffic});
    const Outcome replayed =
        play({"", each, [&](Session& session) {
                capture::replay(*capture::open(shell.path("run.vcd"), {}), {}, session);
              }});
    INFO(name_of(each));
    CHECK(report::json_report(fast) == report::json_report(original));
    CHECK(findings_of(replayed) == findings_of(original));
    CHECK((replayed.device->dots() == original.device->dots()));
  }
}

}  // namespace lcdsim::test
