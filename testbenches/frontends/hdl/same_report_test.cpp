// The traffic of the rules' examples, played at a SystemC module's pins and in each HDL simulator.

#include <bitset>

#include <lcdsim/models/core/rulebook.hpp>
#include <lcdsim/monitor.hpp>
#include <nlohmann/json.hpp>

#include "simulators.hpp"
#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

/// The edges that a scenario makes, if they are few enough to play quickly.
class Traffic final : private DisplayLink {
 public:
  struct TooLong {};

  explicit Traffic(const scenario::Scenario& scenario) : device_(make_device(scenario.setup)) {
    Session session;
    session.connect(*this);
    scenario.script(session);
    end = session.look().now();
  }

  std::vector<Edge> edges;
  Time end;

 private:
  void send(Span<Edge> more) override {
    edges.insert(edges.end(), more.begin(), more.end());
    if (edges.size() > 4000) throw TooLong();
    device_->apply(more);
  }
  void send(const Burst& burst) override {
    burst.for_each_edge(device_->host_levels(),
                        [this](const Edge& edge) { send(Span<Edge>(&edge, 1)); });
  }
  void send(const Recording& /*recording*/) override {}
  Levels sense(Time now, PinSet sampled) override { return device_->sense(now, sampled); }
  const Device& look(Time now) override { return DirectLink(*device_).look(now); }

  std::unique_ptr<Device> device_;
};

OptionValues settings_of(const Setup& setup) {
  OptionValues values = {{"bus", std::string(to_string(setup.bus))},
                         {"vdd", fmt::format("{}", setup.vdd.volts)},
                         {"osc", fmt::format("{}Hz", setup.frequency().hertz)},
                         {"limits", setup.limits == LimitSet::Chip ? "chip" : "module"},
                         {"powered-for", fmt::format("{}ps", setup.powered_for / 1_ps)},
                         {"temperature", fmt::format("{}C", setup.temperature.celsius)}};
  for (const auto& [name, value] : setup.given_options())
    values.push_back({std::string(name), value});
  return values;
}

Setup with_settings_of(const Setup& other) {
  Setup setup(other.display());
  for (const OptionValue& value : settings_of(other)) setup.set(value.name, value.text);
  setup.caller = Caller::Simulator;
  return setup;
}

char level_of(const Levels& levels, Pin pin) {
  return "01ZX"[static_cast<int>(Levels{levels.low, levels.high, {}}[pin])];
}

/// A SystemC module that is given the traffic. Inputs that stay at their ties are left open.
struct Replay final : sc_core::sc_module {
  Replay(const sc_core::sc_module_name& name, const scenario::Scenario& scenario,
         Traffic its_traffic)
      : sc_module(name),
        rule(scenario.name),
        setup(with_settings_of(scenario.setup)),
        traffic(std::move(its_traffic)) {
    const Port port = setup.port();
    const Levels ties = port.ties(port.pins);
    bound = port.needed | (port.pins & (db0_17.pins() | Pin::SDA));
    for (const auto& [at, levels] : traffic.edges)
      bound |= port.pins & ((levels.low ^ ties.low) | (levels.high ^ ties.high));
    for (const Pin pin : bound.list())
      lcd.pin(pin)(wires.try_emplace(pin, ("to_" + to_string(pin)).c_str(), sc_dt::SC_LOGIC_Z)
                       .first->second);
    sc_core::sc_spawn([this] {
      for (const auto& [at, levels] : traffic.edges) {
        wait(to_sc_time(at) - sc_core::sc_time_stamp());
        for (auto& [pin, wire] : wires) wire.write(sc_dt::sc_logic(level_of(levels, pin)));
      }
    });
  }

  int data_width() const { return static_cast<int>((bound & db0_17.pins()).list().size()); }
  /// As both languages write them.
  std::string parameters() const {
    std::string text =
        fmt::format(R"("{0}", "json={1}.json dots={1}.png)", setup.display().name, name());
    for (const OptionValue& value : settings_of(setup)) text += " " + value.name + "=" + value.text;
    return text + (setup.family().name == "st7789v" ? fmt::format("\", {}", data_width()) : "\"");
  }

  std::string rule;
  Setup setup;
  Traffic traffic;
  PinSet bound;
  std::map<Pin, sc_core::sc_signal_resolved> wires;
  DisplayModule lcd{"lcd", setup};
  Monitor monitor{"monitor", lcd};
};

using Replays = std::deque<Replay>;

/// Of all rules, if none is named.
Replays replays(const Names& rules = {}) {
  Replays all;
  for (const RuleEntry& entry : rulebook()) {
    if (entry.part->examples == nullptr || entry.example().empty()) continue;
    if (!rules.empty() && std::count(rules.begin(), rules.end(), entry.name) == 0) continue;
    const auto scenario = scenario::parse(entry.name, entry.example());
    try {
      all.emplace_back(fmt::format("lcd{}", all.size()).c_str(), scenario, Traffic(scenario));
    } catch (const Traffic::TooLong&) {
      CHECK(rules.empty());
    }
  }
  return all;
}

/// Writes each one's edges as lines: the delay in us and ps, the levels, and the driven pins.
/// Returns when all are over.
Time write_edges(const Shell& shell, const Replays& all) {
  Time end{};
  for (const Replay& replay : all) {
    std::string lines;
    Time last{};
    for (const auto& [at, levels] : replay.traffic.edges) {
      std::string states;
      for (int pin = pin_count - 1; pin >= 0; --pin)
        states += level_of(levels, static_cast<Pin>(pin));
      const Time delay = at - std::exchange(last, at);
      lines += fmt::format("{} {} {} {}\n", delay / 1_us, delay % 1_us / 1_ps, states,
                           std::bitset<pin_count>(levels.driven().bits()).to_string());
    }
    shell.write(replay.name() + std::string(".txt"), lines);
    end = std::max(end, replay.traffic.end);
  }
  return (end / 1_ms + 1) * 1_ms;
}

/// Its vectors are wider than 64 bits, as Verilator 5.006 miscompiles bit 31 of shorter ones.
std::string verilog_bench(const Replays& all, Time end) {
  std::string text = "`timescale 1ps / 1ps\nmodule bench;\n";
  for (const Replay& replay : all) {
    Names ports;
    std::string wires;
    if (const int width = replay.data_width(); width > 0) {
      wires = fmt::format(
          "wire [{0}:0] db; for (genvar n = 0; n <= {0}; n++) assign db[n] = driven[n] ? levels[n] "
          ": 1'bz;\n",
          width - 1);
      ports.push_back(".db");
    }
    for (const Pin pin : (replay.bound - db0_17.pins()).list()) {
      wires += fmt::format(
          "{2} {0}; assign {0} = driven[{1}] ? levels[{1}] : 1'bz;\n", lower_case(to_string(pin)),
          static_cast<int>(pin),
          pin == Pin::SCL && replay.setup.bus.protocol == Protocol::I2c ? "tri1" : "wire");
      ports.push_back("." + lower_case(to_string(pin)));
    }
    text += fmt::format(
        R"v(if (1) begin : {0}
reg [{1}+64:0] levels = 0, driven = 0, next_levels, next_driven;
longint us, ps;
integer file;
initial begin
  file = $fopen("{0}.txt", "r");
  while ($fscanf(file, "%d %d %b %b", us, ps, next_levels, next_driven) == 4) begin
    if (us + ps > 0) #(us * 1000000 + ps);
    {{levels, driven}} = {{next_levels, next_driven}};
  end
  $fclose(file);
end
{2}lcdsim_{3} #({4}) lcd ({5});
end
)v",
        replay.name(), pin_count - 1, wires, replay.setup.family().name, replay.parameters(),
        joined(ports));
  }
  return text + fmt::format("initial #(64'd{}) $finish;\nendmodule\n", end / 1_ps);
}

std::string vhdl_bench(const Replays& all, Time end) {
  std::string text =
      "library ieee; use ieee.std_logic_1164.all; use std.textio.all;\nentity bench is "
      "end;\narchitecture a of bench is begin\n";
  for (const Replay& replay : all) {
    Names ports;
    if (const int width = replay.data_width(); width > 0)
      ports.push_back(fmt::format("db => pins({} downto 0)", width - 1));
    for (const Pin pin : (replay.bound - db0_17.pins()).list())
      ports.push_back(fmt::format("{} => pins({})", to_string(pin), static_cast<int>(pin)));
    text += fmt::format(
        R"v({0} : block
  signal pins : std_logic_vector({1} downto 0) := (others => 'Z');
begin
  process
    file edges : text open read_mode is "{0}.txt";
    variable row : line;
    variable micro, pico : natural;
    variable levels : std_logic_vector(pins'range);
  begin
    while not endfile(edges) loop
      readline(edges, row); read(row, micro); read(row, pico); read(row, levels);
      wait for micro * 1 us + pico * 1 ps;
      pins <= levels;
    end loop;
    wait;
  end process;
  lcd : entity work.lcdsim_{2} generic map ({3}) port map ({4});
end block;
)v",
        replay.name(), pin_count - 1, replay.setup.family().name, replay.parameters(),
        joined(ports));
  }
  return text + fmt::format("process begin wait for {} ms; std.env.finish; end process;\nend;\n",
                            end / 1_ms);
}

/// `ignored` are the keys of the JSON report that may differ.
void check_reports(const Shell& shell, Replays& all, Time end, const Names& ignored = {"name"}) {
  sc_core::sc_report_handler::set_actions("lcdsim", sc_core::SC_DO_NOTHING);
  sc_core::sc_start(to_sc_time(end));
  int broken = 0;
  for (const Replay& replay : all) {
    INFO(replay.name() << " is the example of " << replay.rule);
    replay.monitor.save("json", shell.path("systemc.json"));
    replay.monitor.save("dots", shell.path("systemc.png"));
    auto wanted = nlohmann::json::parse(shell.read("systemc.json"));
    auto got = nlohmann::json::parse(shell.read(replay.name() + std::string(".json")));
    for (const std::string& key : ignored) wanted.erase(key), got.erase(key);
    CHECK(nlohmann::json::diff(wanted, got).dump() == "[]");
    CHECK((shell.read("systemc.png") == shell.read(replay.name() + std::string(".png"))));
    for (const auto& finding : got["findings"]) broken += finding["rule"] == replay.rule ? 1 : 0;
  }
  // The others need to know when the host samples.
  CHECK(broken > static_cast<int>(all.size()) * 4 / 5);
}

}  // namespace

TEST_CASE("each rule's example gives the same report in Icarus Verilog as in SystemC") {
  NEEDS_ICARUS;
  const Shell shell;
  Replays all = replays();
  CHECK(all.size() > 190);
  const Time end = write_edges(shell, all);
  shell.write("bench.v", verilog_bench(all, end));
  CHECK(simulate(shell, "icarus bench.v").status == 1);
  check_reports(shell, all, end);
}

TEST_CASE("each rule's example gives the same report in GHDL as in SystemC") {
  NEEDS_GHDL;
  const Shell shell;
  Replays all = replays();
  const Time end = write_edges(shell, all);
  shell.write("bench.vhd", vhdl_bench(all, end));
  CHECK(simulate(shell, "STD=--std=08 vhdl bench.vhd").status == 1);
  check_reports(shell, all, end);
}

TEST_CASE("an example for each kind of bus gives the same report in Verilator as in SystemC") {
  NEEDS_VERILATOR;
  const Shell shell;
  Replays all = replays({"st7066u.tH-read", "pcf8574.fSCL", "st7032.contention", "rw1063.busy",
                         "sbn1661g.contention", "st7789v.trc"});
  CHECK(all.size() == 6);
  const Time end = write_edges(shell, all);
  shell.write("bench.v", verilog_bench(all, end));
  const Finished ran = simulate(shell, "verilate -Wno-ZERODLY bench.v");
  INFO(ran.out.substr(0, 1500));
  CHECK(ran.status == 1);
  // With two states, letting go of a line is an edge, from which a hold time is measured.
  check_reports(shell, all, end, {"name", "margins"});
}

}  // namespace lcdsim::test
