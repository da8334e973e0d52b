// Every row of the timing tables, typed again from the module's and the chips' datasheets.

#include "tft.hpp"

namespace lcdsim::test::tft {
namespace {

using Traffic = void (*)(Host&);
constexpr int none = -1;

struct Row {
  const char* symbol;
  Traffic traffic;
  std::array<int, 3> ns;  ///< module, ST7789V, ST7789V2
};

Setup in_column(std::size_t column, const std::string& bus) {
  return setup(column == 2 ? "st7789v2-240x320" : "st7789v-240x320",
               {{"bus", bus}, {"limits", column == 1 ? "chip" : "module"}});
}

void check_rows(const std::string& bus, const std::vector<Row>& rows) {
  std::vector<LimitCase> cases;
  for (const Row& row : rows) {
    for (std::size_t column = 0; column < row.ns.size(); ++column) {
      if (row.ns[column] == none) continue;
      cases.push_back({std::string("st7789v.") + row.symbol, in_column(column, bus),
                       row.ns[column] * 1_ns, [row](Host& host, Time length) {
                         host.driver().wait(1_us);
                         host.set_timing(row.symbol, length);
                         row.traffic(host);
                         host.driver().wait(1_us);
                       }});
    }
  }
  check_limits(cases);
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

void tiny_frame(Host& host, std::uint32_t ramctrl) {
  host.command(0xB0, {0x11, ramctrl});
  Image image(2, 1, white);
  image.at(1, 0) = blue;
  RgbFormat format = rgb_format(host);
  format.hsync = format.hback = format.hfront = 2;
  format.vfront = 1;
  send_rgb_frame(host, image, format);
}
void wide_frame(Host& host) { tiny_frame(host, 0xF0); }
void six_bit_frame(Host& host) { tiny_frame(host, 0xF4); }

}  // namespace

TEST_CASE("ST7789V 8080 writes pass at each limit and fail 1 ns beyond") {
  check_rows("8080-8", {{"tast", writes, {0, 0, 0}},
                        {"taht", writes, {0, 10, 10}},
                        {"tcs", writes, {15, 15, 15}},
                        {"tcsh", writes, {none, 10, 10}},
                        {"twc", writes, {66, 66, 66}},
                        {"twrl", writes, {15, 15, 15}},
                        {"tdst", writes, {10, 10, 10}},
                        {"tdht", writes, {10, 10, 10}}});
}

TEST_CASE("ST7789V 8080 reads pass at each limit and fail 1 ns beyond") {
  check_rows("8080-16", {{"trcs", reads, {45, 45, 45}},
                         {"trc", reads, {160, 160, 160}},
                         {"trdh", reads, {90, 90, 90}},
                         {"trdl", reads, {45, 45, 45}},
                         {"trat", reads, {40, 40, 40}},
                         {"trod", reads_then_writes, {80, 80, 80}},
                         {"trcsfm", ram_reads, {355, 355, 355}},
                         {"trcfm", ram_reads, {450, 450, 450}},
                         {"trdhfm", ram_reads, {90, 90, 90}},
                         {"trdlfm", ram_reads, {355, 355, 355}},
                         {"tratfm", ram_reads, {340, 340, 340}}});
}

TEST_CASE("ST7789V 8080 strobes wait 10 ns after CS rises") {
  const auto drive = [](Host& host, Time length) {
    Driver& pins = host.driver();
    strobe_at(pins, 1_us, Register::Command, 0x00);
    for (const auto& [wait, pin, level] : {std::tuple{100_ns, Pin::CS, Level::Low},
                                           {100_ns, Pin::WR, Level::Low},
                                           {100_ns, Pin::WR, Level::High},
                                           {100_ns, Pin::CS, Level::High},
                                           {1_ps, Pin::CS, Level::Low},
                                           {length - 1_ps, Pin::WR, Level::Low},
                                           {100_ns, Pin::WR, Level::High}}) {
      pins.wait(wait);
      pins.set(pin, level);
    }
    pins.wait(1_us);
  };
  std::vector<LimitCase> cases;
  for (const std::size_t column : {0, 1, 2}) {
    cases.push_back({"st7789v.tcsf", in_column(column, "8080-8"), 10_ns, drive});
    // tchw is 0 ns, which no pulse can break: the shortest there is has to pass.
    Desk desk(in_column(column, "8080-8"));
    drive(desk.host(), 10_ns);
    const Verdict verdict = desk.verdict();
    CHECK(problems(verdict).empty());
    REQUIRE(verdict.margin("st7789v.tchw") != nullptr);
    CHECK(verdict.margin("st7789v.tchw")->worst.limit == 0_ns);
    CHECK(verdict.margin("st7789v.tchw")->worst.measured == 1_ps);
  }
  check_limits(cases);
}

TEST_CASE("ST7789V 8080 keeps WR high for 15 ns") {
  // With CS low throughout, since a pulse of CS between the strobes would take longer than that.
  const auto drive = [](Host& host, Time length) {
    Driver& pins = host.driver();
    pins.set(Pin::CS | Pin::DC | db0_7.pins(), Level::Low);
    pins.wait(1_us);
    for (int strobe = 0; strobe < 2; ++strobe) {
      pins.set(Pin::WR, Level::Low);
      pins.wait(100_ns);
      pins.set(Pin::WR, Level::High);
      pins.wait(length);
    }
  };
  std::vector<LimitCase> cases;
  for (const std::size_t column : {0, 1, 2}) {
    cases.push_back({"st7789v.twrh", in_column(column, "8080-8"), 15_ns, drive});
  }
  check_limits(cases);
}

TEST_CASE("ST7789V 3-line SPI passes at each limit and fails 1 ns beyond") {
  check_rows("spi3", {{"tscycw", writes, {100, 66, 16}},
                      {"tshw", writes, {40, 15, 7}},
                      {"tslw", writes, {40, 15, 7}},
                      {"tsds", writes, {30, 10, 7}},
                      {"tsdh", writes, {30, 10, 7}},
                      {"tcss", writes, {60, 15, 15}},
                      {"tcsh", writes, {65, 15, 15}},
                      {"tscc", writes, {20, none, none}},
                      {"tchw", writes, {40, 40, 40}},
                      {"tscycr", reads, {150, 150, 150}},
                      {"tshr", reads, {60, 60, 60}},
                      {"tslr", reads, {60, 60, 60}},
                      {"tcss", reads, {60, 60, 60}},
                      {"tcsh", reads, {65, none, none}},
                      {"tscc", reads, {20, 65, 65}},
                      {"tacc", reads, {50, 50, 50}},
                      {"toh", reads_then_writes, {50, 50, 50}}});
}

TEST_CASE("ST7789V 4-line SPI passes at each limit and fails 1 ns beyond") {
  check_rows("spi4", {{"twc", writes, {100, 66, 16}},
                      {"twrh", writes, {40, 15, 7}},
                      {"twrl", writes, {40, 15, 7}},
                      {"tds", writes, {30, 10, 7}},
                      {"tdh", writes, {30, 10, 7}},
                      {"tas", writes, {10, 10, 10}},
                      {"tah", writes, {10, 10, 10}},
                      {"tcss", writes, {40, 15, 15}},
                      {"tcsh", writes, {40, 15, 15}},
                      {"tchw", writes, {none, 40, 40}},
                      {"trc", reads, {150, 150, 150}},
                      {"trdh", reads, {60, 60, 60}},
                      {"trdl", reads, {60, 60, 60}},
                      {"tcss", reads, {40, 60, 60}},
                      {"tcsh", reads, {40, none, none}},
                      {"tscc", reads, {none, 65, 65}},
                      {"tacc", reads, {50, 50, 50}},
                      {"tod", reads_then_writes, {50, 50, 50}}});
}

TEST_CASE("ST7789V RGB with 16 and 18 bits passes at each limit and fails 1 ns beyond") {
  check_rows("spi4", {{"tSYNCS", wide_frame, {15, 30, 30}},
                      {"tSYNCH", wide_frame, {15, none, none}},
                      {"tENS", wide_frame, {15, 25, 25}},
                      {"tENH", wide_frame, {15, 25, 25}},
                      {"tPDS", wide_frame, {15, 50, 50}},
                      {"tPDH", wide_frame, {15, 50, 50}},
                      {"PWDH", wide_frame, {15, 60, 60}},
                      {"PWDL", wide_frame, {15, 60, 60}},
                      {"tCYCD", wide_frame, {100, 120, 120}}});
}

TEST_CASE("ST7789V RGB with 6 bits passes at each limit and fails 1 ns beyond") {
  check_rows("spi4", {{"tSYNCS", six_bit_frame, {15, 25, 35}},
                      {"tSYNCH", six_bit_frame, {15, none, none}},
                      {"tENS", six_bit_frame, {15, 25, 35}},
                      {"tENH", six_bit_frame, {15, 25, 35}},
                      {"tPDS", six_bit_frame, {15, 25, 35}},
                      {"tPDH", six_bit_frame, {15, 25, 35}},
                      {"PWDH", six_bit_frame, {15, 25, 35}},
                      {"PWDL", six_bit_frame, {15, 25, 35}},
                      {"tCYCD", six_bit_frame, {100, 55, 80}}});
}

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
        Desk desk(in_column(column, bus));
        if (bus[0] == 's') desk.host().spi().use(mode);
        for (const Traffic traffic :
             {writes, reads, ram_reads, reads_then_writes, ram_reads, writes})
          traffic(desk.host());
        CHECK(desk.problems() == Names{});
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
      Desk desk(on_bus(bus));
      desk.host().set_timing(symbol, clock.period);
      writes(desk.host());
      CHECK_HAS(message_of(desk, std::string("st7789v.") + symbol), clock.advice);
    }
  }
}

}  // namespace lcdsim::test::tft
