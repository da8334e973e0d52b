#include <random>

#include <lcdsim/frontends/sources/capture/comparators.hpp>

#include "support/rigs.hpp"
#include "support/user_files.hpp"

namespace lcdsim::test {
namespace {

using user::Json;

/// SCL and SDA of a 100 kHz master that sends "H" to an ST7032, as the resistor and the load shape
/// them: sampled every 20 ns, with noise.
struct I2cTrace {
  double high = 3.3, low = 0.1, rise_ns = 150, fall_ns = 40, noise = 0.02;

  std::vector<std::pair<double, double>> samples() const {
    std::vector<std::pair<bool, bool>> quarters = {
        {true, true}, {true, true}, {true, false}, {true, false}};
    for (const int byte : {0x7C, 0x40, 0x48}) {
      for (int bit = 8; bit >= 0; --bit) {
        const bool sda = (byte << 1 >> bit & 1) != 0, before = quarters.back().second;
        quarters.insert(quarters.end(), {{false, before}, {false, sda}, {true, sda}, {true, sda}});
      }
    }
    quarters.insert(
        quarters.end(),
        {{false, false}, {false, false}, {true, false}, {true, false}, {true, true}, {true, true}});
    std::mt19937 random(1);
    const auto step = [&](double& volts, bool is_high) {
      // 30 to 70 % of an exponential is 0.8473 time constants.
      volts += ((is_high ? high : low) - volts) *
               (1 - std::exp(-20 * 0.8473 / (is_high ? rise_ns : fall_ns)));
      return volts + noise * (static_cast<double>(random() % 101) / 50 - 1);
    };
    std::vector<std::pair<double, double>> list;
    double scl = high, sda = high;
    for (const auto& [clock, data] : quarters) {
      for (int sample = 0; sample < 125; ++sample) {
        const double first = step(scl, clock);
        list.emplace_back(first, step(sda, data));
      }
    }
    return list;
  }

  /// In `row`, {0} is the sample's number, {1} its time in s and {2} in us; then come volts and mV.
  std::string csv(std::string text = "Time (s),SCL (V),SDA (V)\n",
                  const std::string& row = "{1:.9f},{3:.3f},{4:.3f}\n") const {
    int number = 0;
    for (const auto& [scl, sda] : samples()) {
      const double us = 0.02 * number - 5;
      text +=
          fmt::format(fmt::runtime(row), number++, us / 1e6, us, scl, sda, 1000 * scl, 1000 * sda);
    }
    return text;
  }
};

Json replayed(const std::string& bytes, int status, const std::string& options = {}) {
  const Shell shell;
  shell.write("scope.csv", bytes);
  return user::report(
      shell, "lcdsim replay scope.csv -d st7032-16x2 --after-init --strict " + options, status);
}

double margin_in_ns(const Json& run, const std::string& rule) {
  for (const Json& margin : run.at("margins")) {
    if (margin.at("rule") == rule) return margin.at("worst_ns");
  }
  return -1;
}

}  // namespace

TEST_CASE("an oscilloscope's table is replayed in each maker's layout") {
  const struct {
    const char *heading, *row, *scl, *sda;
  } layouts[] = {
      {"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-5.000000e-06,2.000000e-08\n",
       "{0},{3:.2e},{4:.2e},\n", "CH1", "CH2"},
      {"CH1V,CH2V,t0 =-5.000000e-06, tInc = 2.000000e-08,\n", "{3:.4e},{4:.4e},,\n", "CH1", "CH2"},
      {"x-axis,1,2\nsecond,Volt,Volt\n-5.02E-06,,\n", "{1:+.6E},{3:+.6E},{4:+.6E}\n", "CH1", "CH2"},
      {"Record Length,Analog:14750\nVertical "
       "Units,CH1:V,CH2:V,,\nSource,CH1,CH2\nSecond,Volt,Volt\n",
       "{1: .11f},{3:.5f},{4:.5f}\n", "CH1", "CH2"},
      {"Model,MSO2014\r\n\r\nSample Interval,2e-08,2e-08\r\nProbe Attenuation,10,10\r\nVertical "
       "Scale,1,1\r\nLabel,,\r\nTIME,CH1,CH2\r\n",
       "{1:.5e},{3:.3g},{4:.3g}\r\n", "CH1", "CH2"},
      {"Time,Channel A,Channel B\n(us),(V),(mV)\n\n", "{2:.8f},{3:.8f},{6:.5f}\n", "'Channel A'",
       "'Channel B'"},
      {"#Device Name: Discovery2\n\nTime (s),Channel 1 (V),Channel 2 (mV)\n", "{1},{3},{6:.0f}\n",
       "'Channel 1'", "'Channel 2'"},
      {"Time [s],Channel 0,Channel 1\n", "{1:.9f},{3:.3f},{4:.3f}\n", "'Channel 0'", "'Channel 1'"},
      {"in s,C1 in V,C2 in V\n", "{1:.7E},{3:.5E},{4:.5E}\n", "C1", "C2"}};
  for (const auto& [heading, row, scl, sda] : layouts) {
    INFO(heading);
    const Json run = replayed(I2cTrace().csv(heading, row), 0,
                              fmt::format("--pin SCL={} --pin SDA={}", scl, sda));
    CHECK(user::row(run, 0) == "H");
    CHECK(run.at("findings").empty());
    CHECK(margin_in_ns(run, "st7032.tr") == Approx(150).margin(21));
  }
  const std::string european = user::replaced(user::replaced(I2cTrace().csv(), ",", ";"), ".", ",");
  CHECK(user::row(replayed(european, 0), 0) == "H");
}

TEST_CASE("an oscilloscope's levels and edges are judged, and the data is still taken") {
  const struct {
    I2cTrace trace;
    const char *rule, *severity, *message;
  } faults[] = {{{3.3, 0.1, 420}, "st7032.tr", "error", "it must be at most 300 ns"},
                {{3.3, 0.1, 150, 400}, "st7032.tf", "error", "it must be at most 300 ns"},
                {{3.3, 0.1, 300}, "st7032.tr", "note", "with samples 20 ns apart"},
                {{5}, "st7032.input-level", "error", "above the highest input, 3.6 V"},
                {{2.1}, "st7032.input-level", "error", "below VIH, 2.31 V"},
                {{2.25}, "st7032.input-level", "note", "within an oscilloscope's accuracy"},
                {{3.3, 0.9}, "st7032.input-level", "error", "above VIL, 0.66 V"}};
  for (const auto& [trace, rule, severity, message] : faults) {
    INFO(message);
    const Json run = replayed(trace.csv(), std::string(severity) == "error" ? 1 : 0);
    CHECK(user::row(run, 0) == "H");
    const Json finding = user::finding(run, rule);
    REQUIRE_FALSE(finding.is_null());
    CHECK(finding.at("severity") == severity);
    CHECK_HAS(finding.at("message"), message);
  }
  // The thresholds are those of the display's supply.
  CHECK_HAS(
      user::finding(replayed(I2cTrace().csv(), 1, "--vdd 5"), "st7032.input-level").at("message"),
      "below VIH, 3.5 V");
  // A clock that never gets half-way switches nothing.
  CHECK_HAS(user::finding(replayed(I2cTrace{1.2}.csv(), 1), "st7032.input-level").at("message"),
            "SCL is 1.2");
  // Nor does one through a probe whose factor is wrong; the other way, the worst level is named.
  CHECK_HAS(user::finding(replayed(I2cTrace{0.33, 0}.csv(), 1), "st7032.input-level").at("fix"),
            "probe's factor");
  CHECK_HAS(
      user::finding(replayed(I2cTrace{33, -0.6}.csv(), 1), "st7032.input-level").at("message"),
      "the high level");
  CHECK(replayed(I2cTrace{5}.csv(), 0, "--allow input-level").at("waived").size() == 1);
}

TEST_CASE("noise does not make an edge slow, and one slow edge among clean ones is found") {
  for (const double noise : {0.1, 0.15, 0.2, 0.25, 0.3})
    CHECK(replayed(I2cTrace{3.3, 0.1, 250, 40, noise}.csv(), 0).at("findings").empty());

  const std::string quick = I2cTrace().csv(), slow = I2cTrace{3.3, 0.1, 420}.csv();
  const std::string_view before_stop = "\n0.000279000,";
  const Json run =
      replayed(quick.substr(0, quick.find(before_stop)) + slow.substr(slow.find(before_stop)), 1);
  CHECK(margin_in_ns(run, "st7032.tr") == Approx(420).margin(41));
}

TEST_CASE("noise on slow edges does not break a limit that the clock just meets") {
  // With its samples 5 ns apart, the trace has a clock of 400 kHz.
  const auto clock_of = [](double noise, const std::string& unit, int status) {
    const std::string table =
        I2cTrace{3.3, 0.1, 800, 40, noise}.csv("Time,SCL (V),SDA (V)\n", "{0},{3:.3f},{4:.3f}\n");
    return user::finding(replayed(table, status, "--time-unit " + unit), "st7032.fSCL");
  };
  CHECK(clock_of(0.15, "5ns", 0).at("severity") == "note");
  CHECK(clock_of(0.15, "4.7ns", 1).at("severity") == "error");
  CHECK(clock_of(0.01, "4.95ns", 1).at("severity") == "error");
}

TEST_CASE("each limit on an edge passes as printed, and is broken a picosecond later") {
  const struct {
    const char* display;
    Settings settings;
    Pin pin;
    Time rise, fall;
  } rows[] = {{"st7066u-16x2", {}, Pin::E, 25_ns, 25_ns},
              {"hd44780-16x2", {}, Pin::E, 20_ns, 20_ns},
              {"hd44780-16x2", {{"vdd", "3"}}, Pin::E, 25_ns, 25_ns},
              {"st7032-16x2", {}, Pin::SDA, 300_ns, 300_ns},
              {"st7032-16x2", {}, Pin::RESET, forever, 100_ns},
              {"st7032-16x2", {{"bus", "spi"}}, Pin::SCL, 20_ns, 20_ns},
              {"st7032-16x2", {{"bus", "parallel"}}, Pin::E, 20_ns, 20_ns},
              {"rw1063-8x2", {}, Pin::SCL, 25_ns, 25_ns},
              {"rw1063-8x2", {}, Pin::SDA, forever, forever},
              {"rw1063-8x2", {{"bus", "i2c"}}, Pin::SCL, 300_ns, 300_ns},
              {"rw1063-8x2", {{"bus", "parallel"}}, Pin::E, 20_ns, 20_ns},
              {"sbn1661g-122x32", {}, Pin::E2, 15_ns, 15_ns},
              {"sbn1661g-122x32", {{"bus", "8080"}}, Pin::WR, 15_ns, 15_ns},
              {"sbn1661g-122x32", {{"clock", "external"}}, Pin::CL, 120_ns, 120_ns},
              {"sbn1661g-122x32", {{"clock", "external"}, {"vdd", "3"}}, Pin::CL, 220_ns, 220_ns},
              {"st7789v-240x320", {}, Pin::SCL, 15_ns, 15_ns},
              {"st7789v-240x320", {{"bus", "spi3"}}, Pin::CS, 15_ns, 15_ns},
              {"st7789v-240x320", {{"bus", "8080-8"}}, Pin::WR, 15_ns, 15_ns},
              {"st7789v-240x320", {}, Pin::DOTCLK, 15_ns, 15_ns},
              {"hd44780-16x2", {{"bus", "pcf8574"}}, Pin::SCL, 1_us, 300_ns},
              {"hd44780-16x2", {{"bus", "mcp23008"}}, Pin::SDA, 1_us, 300_ns},
              {"hd44780-16x2", {{"bus", "74hc595"}}, Pin::CS, 500_ns, 500_ns}};
  for (const auto& row : rows) {
    INFO(row.display << " " << to_string(row.pin));
    Fixture fixture(setup(row.display, row.settings));
    const Device& device = fixture.device();
    const auto breaks = [&](Slope slope, Time length) {
      // Ground, a step into the middle of the thresholds, and after `length` the supply.
      const double vdd = device.setup().vdd.volts, from = slope == Slope::Rise ? 0 : vdd;
      capture::Comparators inputs(device.setup());
      for (const auto& [at, volts] :
           {std::pair{0_ps, from}, {1_us, 0.35 * vdd}, {1_us + length, vdd - from}}) {
        const capture::Sample sample{row.pin, {volts}};
        inputs.take(at, {&sample, 1});
      }
      Checker checker("scope");
      inputs.judge(device, 0_ps, checker);
      return checker.finding(device.setup().front().name, slope == Slope::Rise ? "tr" : "tf") !=
             nullptr;
    };
    for (const auto& [slope, limit] : {std::pair{Slope::Rise, row.rise}, {Slope::Fall, row.fall}}) {
      CHECK_FALSE(breaks(slope, std::min(limit, 1_s)));
      if (limit != forever) CHECK(breaks(slope, limit + 1_ps));
    }
  }
}

TEST_CASE("what a healthy bus has on an oscilloscope is no finding") {
  const auto findings_in = [](const char* display,
                              const std::vector<std::pair<PinSet, std::vector<double>>>& channels) {
    Fixture fixture(setup(display));
    capture::Comparators inputs(fixture.device().setup());
    for (std::size_t index = 0; index < 10 * channels[0].second.size(); ++index) {
      std::vector<capture::Sample> samples;
      samples.reserve(channels.size());
      for (const auto& [pins, volts] : channels) samples.push_back({pins, {volts[index / 10]}});
      inputs.take(static_cast<int>(index) * 1_us, samples);
    }
    Checker checker("scope");
    inputs.judge(fixture.device(), 0_ps, checker);
    Names rules;
    for (const Finding& finding : checker.findings()) rules.push_back(finding.rule);
    return rules;
  };
  // The supply's ramp, and then an acknowledge that is only as low as the chip's VOL.
  CHECK(findings_in("st7032-16x2",
                    {{Pin::SCL, {0, 1, 1.2, 1.4, 3.3, 3.3, 0, 3.3, 0, 0, 3.3, 0, 0}},
                     {Pin::SDA, {0, 1, 1.2, 1.4, 3.3, 0, 0, 3.3, 3.3, 0.8, 0.8, 0.8, 3.3}}}) ==
        Names{});
  // Crosstalk on an idle strobe.
  CHECK(findings_in("MC122032C6W",
                    {{Pin::E1, {0, 5, 0, 5, 0, 0}}, {Pin::E2, {0, 0, 0, 1.1, 0, 0}}}) == Names{});
  // Overshoot that alone passes VIH leaves the level too low, and makes no slow edge.
  CHECK(findings_in("st7066u-16x2", {{Pin::E, {0, 3.7, 3.3, 3.3, 3.3, 3.3, 3.3, 0, 0}}}) ==
        Names{"st7066u.input-level"});
  // An offset within the instrument's accuracy.
  CHECK(findings_in("st7066u-16x2", {{Pin::E, {-0.1, 5.1, -0.2, 5.2, -0.1, 5.1, -0.1, 5.1, 0}}}) ==
        Names{});
}

TEST_CASE("a table of volts that is cut off or over range is replayed, with a warning") {
  const std::string whole = I2cTrace().csv();
  CHECK_HAS(replayed(whole + "0.1,3.3,+", 1).at("input_warnings").at(0), "is cut off");
  const Json run = replayed(whole + "0.00029,∞,3.3\n0.00029002,3.3,9.9E+37\n", 1);
  CHECK(user::row(run, 0) == "H");
  CHECK_HAS(run.at("input_warnings").at(0), "scope.csv:14752: a channel is over its range");
}

TEST_CASE("a damaged row of volts is named") {
  const std::string clean =
      "Time (s),RS (V),E (V),D4,D5,D6,D7\n0,0.0,0.0,0,0,0,0\n0.1,0.1,5.0,1,1,0,0\n";
  user::check_capture_refused(clean + "0.2,0.1,?,1,1,0,0\n0.3,0,0,0,0,0,0\n",
                              "capture:4: E is '?', not a voltage");
  user::check_capture_refused(clean + "0.2,5000,0,1,1,0,0\n0.3,0,0,0,0,0,0\n",
                              "capture:4: RS is '5000', not a voltage");
  user::check_capture_refused(clean + "0.2,0,0,0.5,1,0,0\n0.3,0,0,0,0,0,0\n",
                              "if the column is in volts, end its heading with (V)");
}

}  // namespace lcdsim::test
