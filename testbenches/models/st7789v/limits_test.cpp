// The waits after a reset, and the limits as the product's own host and messages use them.

#include "tft.hpp"

namespace lcdsim::test::tft {
namespace {

using Traffic = void (*)(Host&);
Setup in_column(std::size_t column, const std::string& bus) {
  return setup(column == 2 ? "st7789v2-240x320" : "st7789v-240x320",
               {{"bus", bus}, {"limits", column == 1 ? "chip" : "module"}});
}

void writes(Host& host) {
  host.command(0x2A, {0x00, 0x55, 0x00, 0xAA});
  host.command(0x00);
}

void reads(Host& host) { ask(host, 0x04, 3); }

void reads_then_writes(Host& host) {
  reads(host);
  writes(host);
}

void ram_reads(Host& host) { ask(host, 0x2E, 3); }

}  // namespace

TEST_CASE("ST7789V reset pulse and 5 ms waits pass at the limit and fail 1 ns beyond") {
  std::vector<LimitCase> cases;
  for (const std::size_t column : {0, 1, 2}) {
    const Setup parallel = in_column(column, "8080-8");
    cases.push_back({"st7789v.tRW", parallel, 10_us, [](Host& host, Time length) {
                       host.pulse_reset(length);
                       host.driver().wait(1_ms);
                     }});
    cases.push_back({"st7789v.tRT", parallel, 5_ms, [](Host& host, Time length) {
                       host.driver().plan(10_us, Pin::RESET, Level::Low);
                       host.driver().plan(30_us, Pin::RESET, Level::High);
                       strobe_at(host.driver(), 30_us + length, Register::Command, 0x29);
                     }});
    for (const std::uint32_t opcode : {0x01, 0x10, 0x11}) {
      cases.push_back({"st7789v.busy", parallel, 5_ms, [opcode](Host& host, Time length) {
                         if (opcode == 0x10) host.command(0x11);
                         strobe_at(host.driver(), 200_ms, Register::Command, opcode);
                         strobe_at(host.driver(), 200_ms + length, Register::Command, 0x29);
                       }});
    }
  }
  check_limits(cases);
}

TEST_CASE("ST7789V host keeps every limit by itself") {
  for (const char* bus : {"spi3", "spi4", "8080-8", "8080-9", "8080-16", "8080-18"}) {
    for (const std::size_t column : {0, 1, 2}) {
      for (const SpiMode mode : {SpiMode::Mode0, SpiMode::Mode3}) {
        CAPTURE(bus, column, mode);
        Fixture fixture(in_column(column, bus));
        if (bus[0] == 's') fixture.host().spi().use(mode);
        for (const Traffic traffic :
             {writes, reads, ram_reads, reads_then_writes, ram_reads, writes})
          traffic(fixture.host());
        CHECK(fixture.problems() == Names{});
      }
    }
  }
}

TEST_CASE("ST7789V names the limits that a fast serial clock would meet") {
  const struct {
    Time period;
    const char* advice;
  } clocks[] = {
      {66_ns, "it would meet --limits chip (66 ns) and the st7789v2- displays (16 ns)"},
      {16_ns, "meet the st7789v2- displays (16 ns); it would also break --limits chip (66 ns)"},
      {15_ns, "would also break --limits chip (66 ns) and the st7789v2- displays (16 ns)"},
  };
  for (const auto& [bus, symbol] : {std::pair{"spi4", "twc"}, {"spi3", "tscycw"}}) {
    for (const auto& clock : clocks) {
      Setup display = on_bus(bus);
      display.caller = Caller::Program;
      Fixture fixture(display);
      fixture.host().set_timing(symbol, clock.period);
      writes(fixture.host());
      CHECK_HAS(message_of(fixture, std::string("st7789v.") + symbol), clock.advice);
    }
  }
}

}  // namespace lcdsim::test::tft
