// Full frames to an ST7789V through each interface. Two pictures take turns, so that every pixel
// changes and the scan has work to do.

#include <lcdsim/frontends/run/suite/run.hpp>
#include <lcdsim/lcdsim.hpp>
#include <lcdsim/models/core/routines.hpp>
#include <lcdsim/models/st7789v/pixels.hpp>
#include <lcdsim/systemc.hpp>
#include <tlm_utils/simple_initiator_socket.h>

#include "measure.hpp"

namespace lcdsim::bench {
namespace {

using namespace sc_core;

constexpr Rectangle screen{0, 0, 240, 320};
constexpr ClockShape ten_megahertz{100_ns, 50_ns, 50_ns};

Words frame_bytes(unsigned frame) {
  return st7789v::Packing{16, {0xFF, 0xFF}}.pack(noise(frame % 2).pixels);
}
const std::array<Words, 2>& frames() {
  static const std::array<Words, 2> both = {frame_bytes(0), frame_bytes(1)};
  return both;
}
/// Both edges of the clock, for each bit. Data changes with the falling one.
double edges_in(int frame_count) {
  return 16.0 * static_cast<double>(frames()[0].size()) * frame_count;
}

void require_pass(const Verdict& verdict) {
  if (!verdict.passed()) throw std::runtime_error(to_string(verdict.findings.front()));
}

/// A thread that clocks bytes out on plain signals.
struct Master : sc_module {
  sc_signal<bool> cs{"cs", true}, dc{"dc"}, scl{"scl", true}, sda{"sda"};
  const sc_time half{50, SC_NS};
  int frame_count;

  LCDSIM_HAS_PROCESS(Master);
  Master(const sc_module_name& name, int count) : sc_module(name), frame_count(count) {
    SC_THREAD(run);
  }

  void send(bool is_data, Span<std::uint32_t> bytes) {
    dc = is_data;
    for (const std::uint32_t byte : bytes) {
      for (int bit = 7; bit >= 0; --bit) {
        scl = false;
        sda = (byte >> bit & 1) != 0;
        wait(half);
        scl = true;
        wait(half);
      }
    }
  }
  void run() {
    wait(half);
    cs = false;
    send(false, Words{0x11});
    wait(5, SC_MS);
    send(false, Words{0x21, 0x29, 0x3A});
    send(true, Words{0x55});
    for (int frame = 0; frame < frame_count; ++frame) {
      send(false, Words{0x2C});
      send(true, frames()[frame % 2]);
    }
  }
};

/// Baseline A: the least that a receiver on signals can be.
struct ShiftRegister : sc_module {
  sc_in<bool> scl, sda;
  unsigned bits = 0;

  SC_CTOR(ShiftRegister) {
    SC_METHOD(shift);
    sensitive << scl.pos();
  }
  void shift() { bits = bits << 1 | (sda ? 1 : 0); }
};

Cost on_signals(bool with_display) {
  constexpr int count = 3;
  const double edges = edges_in(count);
  sc_report_handler::set_actions(SC_INFO, SC_DO_NOTHING);
  Master master("master", count);
  std::optional<St7789v> display;
  std::optional<ShiftRegister> baseline;
  if (with_display) {
    display.emplace("display");
    display->cs(master.cs);
    display->dc(master.dc);
    display->scl(master.scl);
    display->sda(master.sda);
  } else {
    baseline.emplace("baseline");
    baseline->scl(master.scl);
    baseline->sda(master.sda);
  }
  const double seconds = seconds_for([] { sc_start(); });
  if (display) require_pass(display->verdict());
  return {seconds, edges, sc_time_stamp().to_seconds()};
}

/// Runs `body` on a display's socket, after starting it. `body` returns the seconds that count.
Cost on_socket(const Setup& display, double work, const std::function<double(Host&)>& body) {
  Cost cost{0, work};
  const auto script = [&](Session& session) {
    initialise(session.host());
    const Time start = session.host().driver().now();
    cost.seconds = body(session.host());
    cost.simulated = in_seconds(session.host().driver().now() - start);
    require_pass(session.host().look().verdict());
  };
  suite::run({"", display, script}, {});
  return cost;
}

Cost edge_batches() {
  constexpr int count = 6;
  constexpr std::size_t bytes_in_a_batch = 48;
  return on_socket("st7789v-240x320", edges_in(count), [](Host& host) {
    // Making the edges is the sender's work, so only handing each batch over is timed.
    double seconds = 0;
    std::vector<Edge> edges;
    Driver& driver = host.driver();
    for (int frame = 0; frame < count; ++frame) {
      host.command(0x2C);
      driver.set(Pin::CS | Pin::DC, Levels::driving(Pin::CS | Pin::DC, Pin::DC));
      driver.wait(1_us);
      driver.flush();
      const Burst burst{driver.now(),       ten_megahertz, Pin::SCL, {Pin::SDA, 1}, 8,
                        frames()[frame % 2]};
      for (std::size_t byte = 0; byte < burst.words.size(); byte += bytes_in_a_batch) {
        edges.clear();
        burst.part(byte, bytes_in_a_batch).for_each_edge(driver.levels(), [&](const Edge& edge) {
          edges.push_back(edge);
        });
        seconds += seconds_for([&] { host.link().send(edges); });
        driver.resume(edges.back().at, edges.back().levels);
      }
      driver.wait(1_us);
      driver.set(Pin::CS, Level::High);
    }
    return seconds;
  });
}

Cost bursts() {
  constexpr int count = 100;
  return on_socket("st7789v2-240x320", edges_in(count), [](Host& host) {
    return seconds_for([&] {
      for (int frame = 0; frame < count; ++frame) host.command(0x2C, frames()[frame % 2]);
    });
  });
}

Cost parallel(int width) {
  constexpr int count = 100;
  return on_socket(
      Setup("st7789v-240x320").set("bus", fmt::format("8080-{}", width)), count, [&](Host& host) {
        const st7789v::Packing packing{
            16, {width < 16 ? 0xFFU : 0xFFFFU, width < 16 ? 0xFFU : 0xFFFFU}};
        const Words pictures[] = {packing.pack(noise(0).pixels), packing.pack(noise(1).pixels)};
        return seconds_for([&] {
          for (int frame = 0; frame < count; ++frame) host.command(0x2C, pictures[frame % 2]);
        });
      });
}

Cost c_api(const char* settings) {
  constexpr int count = 100;
  const std::vector<std::uint8_t> pictures[] = {{frames()[0].begin(), frames()[0].end()},
                                                {frames()[1].begin(), frames()[1].end()}};
  Lcd lcd("st7789v2-240x320", settings);
  lcdsim_spi_configure(lcd, 62'500'000, 3);
  const auto command = [&](std::uint8_t opcode, const std::vector<std::uint8_t>& data) {
    lcd.pin("DC", false);
    lcd.spi_write({opcode});
    lcd.pin("DC", true);
    if (!data.empty()) lcd.spi_write(data);
  };
  command(0x11, {});
  lcd.delay(std::chrono::milliseconds(5));
  for (const std::uint8_t opcode : {0x21, 0x29}) command(opcode, {});
  command(0x3A, {0x55});
  const double seconds = seconds_for([&] {
    for (int frame = 0; frame < count; ++frame) command(0x2C, pictures[frame % 2]);
  });
  if (!lcd.passed()) throw std::runtime_error(lcd.report());
  return {seconds, edges_in(count), std::chrono::duration<double>(lcd.clock()).count()};
}

Cost rgb() {
  constexpr int count = 20;
  return on_socket("st7789v-240x320", count, [](Host& host) {
    const Image pictures[] = {noise(0), noise(1)};
    host.command(0x3A, {0x66});
    host.command(0xB0, {0x11, 0xF0});
    const RgbFormat format = rgb_format(host);
    const int clocks = (format.hsync + format.hback + screen.width + format.hfront) *
                       (format.vsync + format.vback + screen.height + format.vfront);
    host.set_timing("tCYCD", 1_s / 60 / clocks);
    return seconds_for([&] {
      for (int frame = 0; frame < count; ++frame) send_rgb_frame(host, pictures[frame % 2], format);
    });
  });
}

}  // namespace

std::vector<Workload> bus_workloads() {
  std::vector<Workload> list = {
      {"baseline_a", [] { return on_signals(false); }},
      {"pins", [] { return on_signals(true); }},
      {"edge_batches", edge_batches},
      {"bursts", bursts},
      {"c_api", [] { return c_api(""); }},
      {"c_api_no_history", [] { return c_api("history=0"); }},
      {"rgb", rgb},
  };
  for (const int width : {8, 9, 16, 18})
    list.push_back({fmt::format("i8080_{}", width), [=] { return parallel(width); }});
  for (Workload& workload : list) workload.run = [work = workload.run] { return in_child(work); };
  return list;
}

}  // namespace lcdsim::bench
