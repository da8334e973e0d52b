#include "kernel.hpp"

namespace lcdsim::test {

TEST_CASE("a master's pulse is as long as the datasheet's limit, or as it is told") {
  sc_signal<bool> rs, e;
  sc_signal<sc_dt::sc_uint<4>> db;
  masters::EStrobe master("master", "hd44780-16x2");
  St7066u lcd("lcd", "hd44780-16x2");
  for (PinModule* side : std::initializer_list<PinModule*>{&master, &lcd}) {
    side->pin(Pin::RS)(rs);
    side->pin(Pin::E)(e);
  }
  master.db_high(db);
  lcd.db_high(db);
  Time width{};
  sc_spawn([&] {
    for (;;) {
      wait(e.posedge_event());
      const Time rose = kernel_time();
      wait(e.negedge_event());
      width = kernel_time() - rose;
    }
  });
  reports();
  run([&] {
    master.initialise(true);
    master.write_text("4 bits");
    CHECK(width == 230_ns);
    CHECK(lcd.verdict().findings.empty());
    master.set_timing("tPW", 229_ns);
    master.write_text("!");
    CHECK(width == 229_ns);
  });
  CHECK(lcd.text()[0] == "4 bits!         ");
  CHECK(lcd.verdict().finding("st7066u.tPW")->count == 2);
}

TEST_CASE("masters read what was written, on each kind of bus") {
  const Setup strobed = "st7066u-16x2", pair = "sbn1661g-122x32", serial = "st7789v-240x320";
  const Setup wide = powered("st7789v-240x320", "8080-16"),
              backpack = powered("hd44780-16x2", "pcf8574");
  masters::EStrobe e_strobe("e_strobe", strobed);
  masters::M68 m68("m68", pair);
  masters::Spi spi("spi", serial);
  masters::I8080 i8080("i8080", wide);
  masters::I2c i2c("i2c", backpack);
  DisplayModule a("a", strobed), b("b", pair), c("c", serial), d("d", wide), e("e", backpack);
  const std::pair<BusMaster*, DisplayModule*> all[] = {
      {&e_strobe, &a}, {&m68, &b}, {&spi, &c}, {&i8080, &d}, {&i2c, &e}};
  for (const auto& [master, lcd] : all) master->connect(*lcd);
  run([&] {
    wait(200, SC_MS);
    for (const auto& [master, lcd] : all) master->initialise();
    for (BusMaster* master : std::initializer_list<BusMaster*>{&e_strobe, &i2c}) {
      master->set_pace({Pace::Kind::Poll});
      master->write_text("Hi");
      master->command(0x80);
      CHECK(master->read(Register::Data, 2) == Words{'H', 'i'});
    }
    m68.select_chips(false, true);
    m68.command(0x05, {0xA5});
    m68.command(0x05);
    CHECK(m68.read(Register::Data, 2).back() == 0xA5);  // after the dummy read
    spi.set_mode(SpiMode::Mode0);
    for (BusMaster* master : std::initializer_list<BusMaster*>{&spi, &i8080}) {
      master->command(0x04);
      CHECK(master->read(Register::Data, 3) == Words{0x85, 0x85, 0x52});  // RDDID
    }
    CHECK(i2c.write_to(0x27, {0xF0}));
    CHECK(i2c.read_from(0x27, 1) == std::vector<std::uint8_t>{0xF0});
    CHECK_FALSE(i2c.write_to(0x20, {0}));
    CHECK_THROWS_AS(spi.poll(), InputError);
  });
  for (const auto& [master, lcd] : all) CHECK(lcd->verdict().passed());
  CHECK(a.verdict().margin("st7066u.tDDR") != nullptr);
}

TEST_CASE("the RGB master sends a frame that the TFT shows") {
  const Setup setup = powered("st7789v-240x320", "spi4");
  masters::Rgb master("master", setup);
  St7789v tft("tft", setup);
  master.connect(tft);
  Image image(240, 320, {0, 0, 255});
  image.at(7, 9) = {255, 0, 0};
  run([&] {
    master.initialise();
    master.command(0x3A, {0x66});
    master.command(0xB0, {0x11, 0xF0});  // RAM and display from the RGB interface
    master.send_frame(image);
  });
  CHECK((tft.device().dots() == image));
  CHECK(tft.verdict().passed());
}

TEST_CASE("a master for another bus is refused") {
  CHECK_THROWS_WITH(masters::I2c("master", "st7789v-240x320"),
                    "master: this is no master for the spi4 bus of st7789v-240x320");
}

}  // namespace lcdsim::test
