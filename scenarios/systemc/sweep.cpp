// A Catch2 testbench that sweeps the data setup time across its limit, at the pins.

#include <deque>

#include <lcdsim/catch2.hpp>
#include <lcdsim/monitor.hpp>
#include <lcdsim/systemc.hpp>

using namespace lcdsim;

struct Bench : sc_core::sc_module {
  masters::EStrobe master{"master", "hd44780-16x2"};
  St7066u lcd{"lcd", "hd44780-16x2"};
  Monitor monitor{"monitor", lcd};
  Time setup;

  Bench(const sc_core::sc_module_name& name, Time data_setup) : sc_module(name), setup(data_setup) {
    master.connect(lcd);
    sc_core::sc_spawn([this] { run(); });
  }

  void run() {
    master.initialise();
    master.set_timing("tDSW", setup);
    master.write_text("Hello");
  }
};

// A test case elaborates once, so the benches of all steps run side by side.
TEST_CASE("the HD44780U needs its data 80 ns before E falls") {
  sc_core::sc_report_handler::set_actions("lcdsim", sc_core::SC_DO_NOTHING);
  std::deque<Bench> benches;
  for (Time setup = 76_ns; setup <= 84_ns; setup += 1_ns)
    benches.emplace_back(sc_core::sc_gen_unique_name("bench"), setup);
  sc_core::sc_start();

  for (const Bench& bench : benches) {
    const Lcd& lcd = bench.monitor;
    if (bench.setup < 80_ns) {
      CHECK_THAT(lcd, HasFinding("st7066u.tDSW"));
    } else {
      CHECK_THAT(lcd, Passes() && ShowsText({"Hello"}));
    }
  }
}

TEST_CASE("the next test case has a kernel of its own") {
  const Bench bench("bench", 100_ns);
  sc_core::sc_start();
  CHECK_THAT(static_cast<const Lcd&>(bench.monitor), Passes() && ShowsText({"Hello"}));
}
