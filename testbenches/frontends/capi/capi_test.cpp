#include <lcdsim/catch2.hpp>

#include "support/catch.hpp"
#include "support/shell.hpp"
#include "tft.hpp"

namespace lcdsim::test {
namespace {

using namespace std::chrono_literals;

void strobe(Lcd& lcd, bool rs, std::uint32_t byte) {
  lcd.pin("RW", false);
  lcd.pin("RS", rs);
  lcdsim_port_write(lcd, 0, 8, byte);
  lcd.pin("E", true);
  lcd.delay(500ns);
  lcd.pin("E", false);
  lcd.delay(500ns);
}

/// Returns how many polls found it busy.
int poll(Lcd& lcd) {
  lcdsim_port_release(lcd, 0, 8);
  lcd.pin("RS", false);
  lcd.pin("RW", true);
  for (int polls = 0;; ++polls) {
    lcd.pin("EN", true);
    lcd.delay(500ns);
    const bool busy = lcd.pin("D7");
    lcd.pin("EN", false);
    lcd.delay(1us);
    if (!busy) return polls;
  }
}

}  // namespace

TEST_CASE("a C driver on GPIO polls the busy flag and reads RAM back") {
  Lcd lcd("st7066u-16x2", "powered-for=1s osc=slow strict");
  for (const int instruction : {0x38, 0x0C}) {
    strobe(lcd, false, instruction);
    CHECK(poll(lcd) > 10);
  }
  strobe(lcd, true, 'A');
  CHECK_THAT(lcd, ShowsText({"A", ""}) && Passes());
  CHECK(lcd.ram("DDRAM", 0, 2) == std::vector<std::uint32_t>{0x41, 0x20});
  std::uint32_t counter = 0;
  CHECK(lcdsim_register(lcd, "AC", &counter) == LCDSIM_OK);
  CHECK(counter == 1);
  CHECK(lcd.dot(1, 0) == 0x000000);
  CHECK(lcd.dot(0, 0) == 0xFFFFFF);
}

TEST_CASE("the call cost stands in for CPU time") {
  for (const auto& [cost, passes] : {std::pair{"140ns", true}, {"139ns", false}}) {
    Lcd lcd("st7066u-16x2", std::string("powered-for=1s call-cost=") + cost);
    lcdsim_port_write(lcd, 0, 8, 0x38);
    lcd.pin("E", true);
    lcd.pin("E", false);
    CHECK(lcd.passed() == passes);
    CHECK(HasFinding("st7066u.tPW").match(lcd) != passes);
  }
  Lcd lcd("st7066u-16x2");
  CHECK(lcd.clock() == 100ns);
  lcdsim_set_call_cost_ns(lcd, 1000);
  lcdsim_delay_ms(lcd, 2);
  CHECK(lcd.clock() == 2'002'100ns);
}

TEST_CASE("a C driver that reads before the data is valid is told") {
  Lcd lcd("st7066u-16x2", "powered-for=1s call-cost=99ns");
  lcd.pin("RW", true);
  lcd.pin("E", true);
  lcd.pin("DB7");
  CHECK_THAT(lcd, HasFinding("st7066u.tDDR"));
}

TEST_CASE("the C API's I2C gives the display's acknowledge, and its findings their figures") {
  Lcd lcd("st7032-16x2", "powered-for=1s");
  CHECK_FALSE(lcd.i2c_write(0x3C, {0x00, 0x38}));
  CHECK(lcd.i2c_write(0x3E, {0x00, 0x01, 0x38}));
  const lcdsim_finding* findings = nullptr;
  REQUIRE(lcdsim_findings(lcd, &findings) == 1);
  CHECK(std::string(findings->rule) == "st7032.busy");
  CHECK(findings->severity == LCDSIM_FAULT);
  CHECK(findings->measured_ns == 90'000);
  CHECK(findings->limit_ns == 760'000);

  lcdsim_i2c_configure(lcd, 1'000'000);
  lcd.i2c_write(0x3E, {});
  const auto margins = lcd.margins();
  CHECK(std::any_of(margins.begin(), margins.end(), [](auto& margin) {
    return margin.rule == "st7032.fSCL" && margin.worst_ns == 1000;
  }));

  Lcd backpack("hd44780-16x2", "bus=pcf8574");
  std::uint8_t port = 0;
  backpack.i2c_write(0x27, {0xA8});
  CHECK(lcdsim_i2c_read(backpack, 0x27, &port, 1) == LCDSIM_OK);
  CHECK(port == 0xA0);
}

TEST_CASE("the C API's SPI writes pixels and reads a reply, in both modes") {
  for (const int mode : {0, 3}) {
    Lcd lcd("st7789v-240x320", "strict powered-for=1s");
    lcd.pin("CS", true);
    lcdsim_spi_configure(lcd, 5'000'000, mode);
    lcd.pin("CS", false);
    tft_command(lcd, 0x2C, {0xFC, 0x80, 0x04});
    CHECK(lcd.ram("RAM", 0, 1)[0] == (63 << 12 | 32 << 6 | 1));
    tft_command(lcd, 0xDC);
    std::uint8_t id = 0;
    CHECK(lcdsim_spi_transfer(lcd, nullptr, &id, 1) == LCDSIM_OK);
    CHECK(id == 0x52);
    INFO(lcd.report());
    CHECK(lcd.findings().size() == 1);  // the picture is never switched on
  }
}

TEST_CASE("the C API's parallel cycles reach either chip, and 9-bit words a TFT") {
  Lcd pair("sbn1661g-122x32", "bus=8080");
  pair.parallel_write(2, 0xB9);
  pair.parallel_write(3, 0x5A);
  CHECK(pair.ram("RAM2", 80, 1)[0] == 0x5A);
  std::uint32_t status = 0;
  pair.delay(2us);
  CHECK(lcdsim_parallel_read(pair, 0, &status) == LCDSIM_OK);
  CHECK(status == 0x20);

  Lcd tft("st7789v-240x320", "bus=spi3");
  const std::uint16_t words[] = {0x036, 0x1C0};
  lcdsim_spi_write_words(tft, words, 2, 9);
  lcdsim_register(tft, "MADCTL", &status);
  CHECK(status == 0xC0);
}

TEST_CASE("wrong calls of the C API return errors with a message") {
  CHECK(lcdsim_open("st7066u-16x3", nullptr) == nullptr);
  CHECK_HAS(lcdsim_error(),
            "lcdsim_open: unknown display 'st7066u-16x3'; did you mean 'st7066u-16x2'?");
  CHECK(lcdsim_open(nullptr, nullptr) == nullptr);
  CHECK_THROWS_WITH(Lcd("st7032-16x2", "vdd=12"),
                    "lcdsim_open: st7032-16x2 runs on 2.7 V to 5.5 V; it has no limits at 12 V");
  CHECK(lcdsim_pin_write(nullptr, "E", LCDSIM_LOW) == LCDSIM_ERROR);
  CHECK_FALSE(lcdsim_passed(nullptr));
  lcdsim_close(nullptr);

  Lcd lcd("st7032-16x2", "allow=no-traffic");
  std::uint32_t value = 0;
  const auto fails = [](int status, const char* message) {
    CHECK(status == LCDSIM_ERROR);
    CHECK_HAS(lcdsim_error(), message);
  };
  CHECK(lcd.passed());
  fails(lcdsim_pin_read(lcd, "E"), "the i2c bus has no pin 'E'");
  fails(lcdsim_port_write(lcd, 0, 8, 0), "the bus has none");
  fails(lcdsim_spi_configure(lcd, 1, 0), "has no SPI lines");
  fails(lcdsim_i2c_write(lcd, 0xFC, nullptr, 0), "not a 7-bit address");
  fails(lcdsim_i2c_configure(lcd, 0), "0 Hz");
  fails(lcdsim_parallel_write(lcd, 0, 0), "not parallel");
  fails(lcdsim_delay_ms(lcd, UINT64_MAX), "longest run");
  fails(lcdsim_ram(lcd, "DDRAM", 0x50, &value, 1), "has no address 0x50");
  fails(lcdsim_save(lcd, "png", "/nonexistent/a.png"), "/nonexistent/a.png: cannot be written");
  CHECK(lcdsim_text(lcd, 2) == nullptr);
  // A driver that ignores such errors must not pass.
  CHECK_FALSE(lcd.passed());
}

TEST_CASE("displays of the C API come and go without touching each other") {
  Lcd kept("st7066u-16x2", "powered-for=1s allow=no-traffic");
  for (int count = 0; count < 300; ++count) {
    Lcd passing("st7066u-16x2");
    passing.parallel_write(0, 0x0C);
    REQUIRE_THAT(passing, HasFinding("st7066u.power-on"));
  }
  CHECK_THAT(kept, Passes());
}

TEST_CASE("a failed matcher shows the screen and the findings") {
  Lcd lcd("st7066u-16x2");
  lcd.parallel_write(0, 0x38);
  CHECK_FALSE(ShowsText({"Hi"}).match(lcd));
  CHECK(ShowsText({"Hi", ""}).describe() == R"(shows "Hi" "")");
  CHECK_HAS(Catch::Detail::stringify(lcd),
            "└────────────────┘\nerror: write during reset [st7066u.power-on]");
}

TEST_CASE("the C API saves every output, and its waveform replays") {
  const Shell shell;
  Lcd lcd("st7066u-16x2");
  lcd.delay(40ms);
  for (const auto& [address, byte] : {std::pair{0, 0x0C}, {1, 0x4F}, {1, 0x4B}}) {
    lcd.parallel_write(address, byte);
    lcd.delay(70us);
  }
  for (const auto& [format, part] : {std::pair{"png", "PNG"},
                                     {"dots", "PNG"},
                                     {"json", "\"OK  "},
                                     {"junit", "<testcase"},
                                     {"html", "<img"},
                                     {"log", "data 4Bh 'K'"},
                                     {"record", "GIF89a"},
                                     {"vcd", "$enddefinitions"}}) {
    lcd.save(format, shell.path(format));
    CHECK(shell.read(format).find(part) != std::string::npos);
  }
  CHECK_HAS(shell.run("lcdsim replay vcd -d st7066u-16x2").out, "│OK  ");
  CHECK_THROWS(Lcd("st7066u-16x2", "history=0").save("vcd", shell.path("none")));
}

TEST_CASE("the C API fails a run without traffic, and words its fixes as settings") {
  CHECK_THAT(Lcd("st7066u-16x2", "allow=no-traffic"), Passes());
  Lcd lcd("st7066u-16x2");
  CHECK_THAT(lcd, !Passes() && HasFinding("st7066u.no-traffic"));
  lcd.parallel_write(0, 0x38);
  CHECK_THAT(lcd, !HasFinding("st7066u.no-traffic"));
  CHECK_HAS(lcd.report(), "say so with the setting powered-for=100ms");
}

TEST_CASE("any number of callbacks get each transfer, with its times and whether it was lost") {
  Lcd lcd("st7066u-16x2", "powered-for=1s call-cost=0ns");
  std::vector<lcdsim_bus_transfer> first, second;
  for (auto* list : {&first, &second}) {
    const auto keep = [](const lcdsim_bus_transfer* transfer, void* context) {
      static_cast<std::vector<lcdsim_bus_transfer>*>(context)->push_back(*transfer);
    };
    CHECK(lcdsim_on_transfer(lcd, keep, list) == LCDSIM_OK);
  }
  lcd.delay(1us);
  strobe(lcd, false, 0x0C);
  strobe(lcd, true, 'A');
  poll(lcd);
  lcdsim_on_transfer(lcd, nullptr, nullptr);
  strobe(lcd, true, 'B');

  REQUIRE(first.size() > 3);
  CHECK(second.size() == first.size());
  const auto brief = [](const lcdsim_bus_transfer& of) {
    return std::tuple(of.kind, of.value, of.lost);
  };
  CHECK(brief(first[0]) == std::tuple(LCDSIM_COMMAND, 0x0CU, false));
  CHECK(brief(first[1]) == std::tuple(LCDSIM_DATA, 0x41U, true));
  CHECK(brief(first[2]) == std::tuple(LCDSIM_STATUS_READ, 0x80U, false));
  CHECK(brief(first.back()) == std::tuple(LCDSIM_STATUS_READ, 0x00U, false));
  CHECK(std::pair(first[0].began_ns, first[0].ended_ns) == std::pair(1000.0, 1500.0));
}

}  // namespace lcdsim::test
