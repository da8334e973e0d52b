#include "kernel.hpp"

namespace lcdsim::test {
namespace {

/// A driver on a controller that takes no time, and whose GPIOs are calls.
struct SpiDriver : sc_module {
  sc_port<SpiInterface> spi{"spi"};
  St7789v lcd;
  SpiTarget target;

  SpiDriver(const sc_module_name& name, const Setup& setup, Frequency clock,
            SpiMode mode = SpiMode::Mode0)
      : sc_module(name), lcd("lcd", setup), target("target", lcd, clock, mode) {
    spi(target);
  }
  Words command(std::uint8_t opcode, Words data = {}, int dummy_clocks = 0) {
    spi->set_pin(Pin::CS, false);
    send(false, opcode);
    if (dummy_clocks > 0) spi->exchange_bits(0, dummy_clocks);
    for (std::uint32_t& byte : data) byte = send(true, byte);
    spi->set_pin(Pin::CS, true);
    return data;
  }

 private:
  std::uint32_t send(bool is_data, std::uint32_t byte) {
    if (lcd.setup().bus == Bus::Spi3) return spi->exchange_bits((is_data ? 0x100 : 0) | byte, 9);
    spi->set_pin(Pin::DC, is_data);
    return spi->exchange(byte);
  }
};

const Setup awake_tft = powered("st7789v-240x320", "spi4");

}  // namespace

TEST_CASE("SPI bytes write a TFT and read it, on SDA and on SDO, in modes 0 and 3") {
  SpiDriver shared("shared", awake_tft, 6_MHz),
      apart("apart", Setup(awake_tft).set("im3", "1"), 6_MHz, SpiMode::Mode3);
  reports();
  run([&] {
    for (SpiDriver* driver : {&shared, &apart}) {
      driver->command(0x3A, {0x66});
      CHECK(driver->command(0x0C, {0xFF}) == Words{0x66});
      // The opcode ends in a 0, and the reply starts with a 1.
      CHECK(driver->command(0xDA, {0}) == Words{0x85});
      // ST7789V, 9.1.3: RDDID has one dummy clock.
      CHECK(driver->command(0x04, {0, 0, 0}, 1) == Words{0x85, 0x85, 0x52});
      driver->command(0x2C, {0xFC, 0x00, 0x04});
      CHECK(cell(driver->lcd.device(), "RAM", 0) == 0x3F001);
      CHECK(driver->lcd.verdict().passed());
    }
  });
  CHECK(kernel_time() == 0_ps);
  CHECK_HAS(reports(), "their setup and hold times are taken as met");
}

TEST_CASE("SPI bytes are checked at the stated clock, also for a read") {
  // ST7789V2, page 44: a write's period is 16 ns, and a read's 150 ns.
  const Setup chip = powered("st7789v2-240x320", "spi4");
  SpiDriver legal("legal", chip, {62.5e6}), hasty("hasty", chip, 64_MHz),
      three("three", powered("st7789v-240x320", "spi3"), 10_MHz);
  reports();
  run([&] {
    for (SpiDriver* driver : {&legal, &hasty, &three}) driver->command(0x36, {0x60});
    CHECK(legal.lcd.verdict().passed());
    CHECK(hasty.lcd.verdict().finding("st7789v.twc") != nullptr);
    CHECK(field(three.lcd.device(), "MADCTL") == 0x60);
    legal.command(0x0B, {0});
    CHECK(legal.lcd.verdict().finding("st7789v.trc") != nullptr);
  });
}

TEST_CASE("without a time, a pause between calls stays a pause, however long the bytes took") {
  SpiDriver patient("patient", awake_tft, 1_MHz), hasty("hasty", awake_tft, 1_MHz);
  reports();
  run([&] {
    for (SpiDriver* driver : {&patient, &hasty}) {
      driver->command(0x2C, Words(3000, 0));  // 24 ms
      driver->command(0x01);
      wait(driver == &patient ? 5 : 4.9, SC_MS);  // 9.1.2: 5 ms after SWRESET
      driver->command(0x36, {0x60});
    }
  });
  CHECK(patient.lcd.verdict().finding("st7789v.busy") == nullptr);
  CHECK(hasty.lcd.verdict().finding("st7789v.busy") != nullptr);
}

TEST_CASE("with a time, a call adds its length, and the signals' own timing is checked") {
  St7789v lcd("lcd", powered("st7789v2-240x320", "spi4"));
  SpiTarget spi("spi", lcd, 50_MHz, SpiMode::Mode3);
  sc_signal<bool> cs("cs", true), dc("dc");
  spi.cs(cs);
  spi.dc(dc);
  reports();
  run([&] {
    for (const int high_ns : {40, 39, 0}) {
      cs = false;
      wait(1, SC_US);
      sc_time delay(1, SC_US);
      spi.exchange(0x00, delay);
      CHECK(delay == sc_time(1160, SC_NS));
      wait(delay + sc_time(1, SC_US));
      CHECK(lcd.verdict().passed() == (high_ns != 0));
      cs = true;
      wait(high_ns, SC_NS);
    }
  });
  // Page 44: tchw is 40 ns.
  CHECK(lcd.verdict().finding("st7789v.tchw")->measurement.value().measured == 39_ns);
}

TEST_CASE("CS or D/C that moves inside a timed byte is reported, and not at its ends") {
  std::deque<SpiDriver> drivers;
  const std::pair<Pin, int> moves[] = {{Pin::CS, 3}, {Pin::DC, 12}, {Pin::CS, 0}, {Pin::CS, 16}};
  for (std::size_t index = 0; index < std::size(moves); ++index)
    drivers.emplace_back(sc_gen_unique_name("driver"), awake_tft, 1_MHz);
  reports();
  std::vector<Names> found;
  run([&] {
    for (const auto& [pin, after_us] : moves) {
      SpiDriver& driver = drivers[found.size()];
      driver.spi->set_pin(Pin::CS, false);
      wait(1, SC_MS);
      sc_time delay, moved(after_us, SC_US);
      for (int count = 0; count < 2; ++count) driver.spi->exchange(0, delay);
      driver.spi->set_pin(pin, true, moved);
      found.push_back(problems(driver.lcd.verdict()));
    }
  });
  CHECK(found == std::vector<Names>{{"st7789v.partial-word"}, {"st7789v.framing"}, {}, {}});
}

TEST_CASE("the mode may be set with the first word, though CS is low by then") {
  SpiDriver driver("driver", awake_tft, 1_MHz);
  reports();
  run([&] {
    driver.spi->set_pin(Pin::CS, false);
    driver.spi->configure(2_MHz, SpiMode::Mode3);
    driver.command(0x36, {0x60});
  });
  CHECK(field(driver.lcd.device(), "MADCTL") == 0x60);
  CHECK(problems(driver.lcd.verdict()).empty());
}

TEST_CASE("a pin that is bound to a signal cannot also be set by a call") {
  SpiDriver driver("driver", awake_tft, 1_MHz);
  sc_signal<bool> reset("reset", true), cs("cs", true);
  driver.lcd.reset(reset);
  driver.target.cs(cs);
  sc_start(1, SC_MS);
  for (const Pin pin : {Pin::RESET, Pin::CS})
    CHECK_THROWS_WITH(driver.spi->set_pin(pin, false), ContainsSubstring("is bound to a signal"));
}

TEST_CASE("I2C bytes are acknowledged or not, and read a backpack") {
  St7066u lcd("lcd", powered("hd44780-16x2", "pcf8574"));
  I2cTarget i2c("i2c", lcd, 100_kHz);
  reports();
  run([&] {
    CHECK_FALSE(i2c.write(0));
    CHECK_FALSE(i2c.start(0x26, false));
    sc_time delay;
    CHECK(i2c.start(0x27, false));
    CHECK(i2c.write(0xA1, delay));
    CHECK(delay == sc_time(90, SC_US));
    wait(delay);
    CHECK(i2c.start(0x27, true));
    CHECK(i2c.read() == 0xA1);
    CHECK(i2c.read() == 0xA1);
    i2c.stop();
    // Had the last read been acknowledged, the backpack would not have seen that STOP.
    CHECK(i2c.start(0x27, false));
    CHECK(i2c.write(0x01));
    CHECK(i2c.start(0x27, true));
    CHECK(i2c.read() == 0x01);
    i2c.stop();
    CHECK(i2c.start(0x27, false));
    CHECK(lcd.verdict().finding("pcf8574.fSCL") == nullptr);
    i2c.configure(101_kHz);
    i2c.write(0x01);
    i2c.stop();
    CHECK(lcd.verdict().finding("pcf8574.fSCL") != nullptr);
  });
}

TEST_CASE("I2C bytes that come too soon for an ST7032 are lost") {
  St7032 lcd("lcd", powered("st7032-16x2", "i2c"));
  I2cTarget i2c("i2c", lcd, 400_kHz);
  Scoreboard scoreboard;
  lcd.transfers.bind(scoreboard);
  reports();
  run([&] {
    i2c.start(0x3E, false);
    for (const std::uint8_t byte : {0x00, 0x01, 0x0C}) CHECK(i2c.write(byte));
    wait(1, SC_MS);
    i2c.write(0x0E);
    i2c.stop();
    wait(1, SC_US);
  });
  CHECK(scoreboard.brief() == "C01 C0C! C0E");
}

TEST_CASE("a byte-level target refuses what it cannot do") {
  St7032 text("text");
  St7789v tft("tft");
  sc_signal<bool> cs("cs");
  SpiTarget spi("spi", tft, 1_MHz);
  CHECK_THROWS_WITH(SpiTarget("wrong", text, 1_MHz), "wrong: is no target for the i2c bus of text");
  CHECK_THROWS_WITH(SpiTarget("again", tft, 1_MHz), "again: tft has a target already");
  CHECK_THROWS_WITH(spi.configure({0}, SpiMode::Mode0), ContainsSubstring("a clock of 0 Hz"));
  CHECK_THROWS_WITH(spi.exchange_bits(0, 33), ContainsSubstring("1 to 32 bits"));
  CHECK_THROWS_WITH(spi.set_pin(Pin::RS, true), ContainsSubstring("cannot set RS"));
  tft.cs(cs);
  CHECK_THROWS_WITH(sc_start(), ContainsSubstring("has a byte-level target, which works CS"));
}

}  // namespace lcdsim::test
