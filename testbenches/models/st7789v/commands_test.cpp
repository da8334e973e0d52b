// Register reads, parameters, and what CS does to a transfer.

#include "tft.hpp"

namespace lcdsim::test::tft {

TEST_CASE("ST7789V gives its reset values on every bus") {
  const std::pair<std::uint32_t, Words> replies[] = {{0x04, {0x85, 0x85, 0x52}},
                                                     {0x09, {0x00, 0x61, 0x00, 0x00}},
                                                     {0x0A, {0x08}},
                                                     {0x0B, {0x00}},
                                                     {0x0C, {0x06}},
                                                     {0x0D, {0x00}},
                                                     {0x0E, {0x00}},
                                                     {0x0F, {0x00}},
                                                     {0x45, {0x00, 0x00}},
                                                     {0x52, {0x00}},
                                                     {0x54, {0x00}},
                                                     {0x56, {0x00}},
                                                     {0x5F, {0x00}},
                                                     {0x68, {0x00}},
                                                     {0xDA, {0x85}},
                                                     {0xDB, {0x85}},
                                                     {0xDC, {0x52}}};
  for (const std::string bus : {"spi4", "spi3", "8080-8", "8080-9", "8080-16", "8080-18"}) {
    for (const char* im3 : {"0", "1"}) {
      Fixture fixture(on_bus(bus, {{"im3", im3}}));
      for (const auto& reply : replies) {
        CAPTURE(bus, im3, reply.first);
        // One dummy strobe; on SPI one dummy clock, and only before a reply of several bytes.
        const int dummies = bus[0] == '8' || reply.second.size() > 1 ? 1 : 0;
        fixture.commands({reply.first});
        CHECK(fixture.host().read(Register::Data, reply.second.size(), dummies) == reply.second);
      }
      CHECK(fixture.problems() == Names{});
    }
  }
}

TEST_CASE("ST7789V status bytes follow the commands") {
  const struct {
    Words command;
    std::uint32_t read;
    Words reply;
  } steps[] = {
      {{0x11}, 0x0A, {0x98}},
      {{0x00}, 0x0F, {0xC0}},
      {{0x29}, 0x0A, {0x9C}},
      {{0x21}, 0x0D, {0x20}},
      {{0x3A, 0x55}, 0x09, {0x80, 0x53, 0x24, 0x00}},
      {{0x00}, 0x0C, {0x55}},
      {{0x36, 0xA8}, 0x0B, {0xA8}},
      {{0x35, 0x01}, 0x0E, {0xC0}},
      {{0x26, 0x08}, 0x0D, {0x23}},
      {{0x37, 0x00, 0x01}, 0x0D, {0xA3}},
      {{0x39}, 0x09, {0xD4, 0x5B, 0xA6, 0xE0}},
      {{0x12}, 0x0A, {0xF4}},
      {{0x34}, 0x0E, {0x40}},
      {{0x51, 0x7F}, 0x52, {0x00}},
      {{0x53, 0x24}, 0x52, {0x7F}},
      {{0x00}, 0x54, {0x24}},
      {{0x55, 0x92}, 0x56, {0x02}},
      {{0x5E, 0x33}, 0x5F, {0x33}},
      {{0xC1, 1, 2, 3}, 0x04, {1, 2, 3}},
      {{0x10}, 0x52, {0x00}},
  };
  Fixture fixture(on_bus("spi4"));
  for (const auto& step : steps) {
    CAPTURE(step.command, step.read);
    fixture.host().command(step.command[0], Words(step.command.begin() + 1, step.command.end()));
    CHECK(ask(fixture.host(), step.read, step.reply.size()) == step.reply);
  }
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7789V serial replies start after their dummy clocks") {
  Fixture fixture(on_bus("spi4"));
  fixture.commands({0x04});
  CHECK(fixture.host().read(Register::Data, 3, 0) == Words{0x42, 0xC2, 0xA9});

  // SPIRD makes table 2 readable, after one dummy clock.
  fixture.host().command(0xE7, {0x01});
  fixture.commands({0xB2});
  CHECK(fixture.host().read(Register::Data, 5, 1) == Words{0x0C, 0x0C, 0x00, 0x33, 0x33});

  for (const auto& [settings, dummies] :
       {std::pair{Settings{}, 8}, {Settings{{"ramrd-dummy", "16"}}, 16}}) {
    Fixture other(on_bus("spi4", settings));
    other.host().command(0x2C, {0x14, 0xA8, 0xFC});
    other.commands({0x2E});
    CHECK(other.host().read(Register::Data, 3, dummies) == Words{0x14, 0xA8, 0xFC});
  }
}

TEST_CASE("ST7789V lets a host slow its clock down as the opcode of a read ends") {
  Fixture fixture(on_bus("spi4"));
  Driver& pins = fixture.pins();
  fixture.commands({0xDC});
  std::uint32_t reply = 0;
  for (int bit = 0; bit < 8; ++bit) {
    pins.wait(bit == 0 ? 50_ns : 75_ns);
    pins.set(Pin::SCL, Level::Low);
    pins.set(Pin::SDA, Level::Floating);
    pins.wait(75_ns);
    reply = reply << 1 | (pins.sample().has(Pin::SDA) ? 1 : 0);
    pins.set(Pin::SCL, Level::High);
  }
  CHECK(reply == 0x52);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7789V drives the 8080 bus as late and as long as its datasheet allows") {
  for (const auto& [opcode, access] : {std::pair{0xDCU, 40_ns}, {0x2EU, 340_ns}}) {
    Fixture fixture(on_bus("8080-8"));
    fixture.host().command(0x2C, {0x50, 0, 0});
    ask(fixture.host(), opcode, 0);  // the dummy alone
    Driver& pins = fixture.pins();
    // DB4 is 1 in both 52h and 50h.
    const auto db4_after = [&](Time wait) {
      return fixture.device().output_at(pins.now() + wait)[Pin::DB4];
    };
    pins.wait(1_us);
    pins.set(Pin::CS | Pin::RD, Level::Low);
    CHECK(db4_after(access - 1_ns) == Level::Floating);
    CHECK(db4_after(access) == Level::High);
    pins.wait(1_us);
    pins.set(Pin::RD, Level::High);
    CHECK(db4_after(79_ns) == Level::High);
    CHECK(db4_after(80_ns) == Level::Floating);
  }
}

TEST_CASE("ST7789V replies on SDA or SDO as IM3 says, and lets go after the last bit") {
  for (const auto& [im3, used, idle] :
       {std::tuple{"0", Pin::SDA, Pin::SDO}, {"1", Pin::SDO, Pin::SDA}}) {
    Fixture fixture(on_bus("spi4", {{"im3", im3}}));
    Driver& pins = fixture.pins();
    const auto output_after = [&](Time wait) {
      return fixture.device().output_at(pins.now() + wait);
    };
    fixture.commands({0xDA});
    pins.wait(100_ns);
    pins.set(Pin::SCL, Level::Low);
    pins.set(Pin::SDA, Level::Floating);
    CHECK(output_after(9_ns)[used] == Level::Floating);
    CHECK(output_after(50_ns)[used] == Level::High);
    CHECK(output_after(50_ns)[idle] == Level::Floating);
    pins.wait(100_ns);
    CHECK(fixture.host().spi().read_bits(8) == 0x85);
    CHECK(output_after(15_ns)[used] == Level::High);
    CHECK(output_after(50_ns)[used] == Level::Floating);
  }
}

TEST_CASE("ST7789V warns of a read past the end of the reply") {
  for (const char* bus : {"spi4", "8080-8"}) {
    Fixture fixture(on_bus(bus));
    CHECK(ask(fixture.host(), 0xDC, 2) == Words{0x52, 0x00});
    CHECK(fixture.problems() == Names{"st7789v.read-overrun"});
  }
}

TEST_CASE("ST7789V takes CS between words for a pause, and inside one for a break") {
  for (const char* bus : {"spi4", "spi3", "8080-8"}) {
    CAPTURE(bus);
    Fixture fixture(on_bus(bus));
    switch_on(fixture.host());
    fixture.commands({0x2A});
    for (const std::uint32_t byte : {0, 10, 0, 20}) fixture.data({byte});
    fixture.commands({0x2C});
    for (const std::uint32_t byte : {0x04, 0x08}) fixture.data({byte});
    CHECK(fixture.problems() == Names{});
    if (bus[0] == 's') {
      fixture.host().spi().select();
      fixture.host().spi().write_bits(0b11111, 5);
      fixture.host().spi().deselect();
      CHECK(fixture.problems() == Names{"st7789v.partial-word"});
    }
    fixture.data({0x0C});
    CHECK(ram(fixture, 10, 0) == Words{levels(1, 2, 3)});
  }
}

TEST_CASE("ST7789V keeps whole parameters and whole pixels when a command cuts in") {
  Fixture fixture(on_bus("spi4"));
  const Words before = ram(fixture, 6, 0);
  fixture.host().command(0x2A, {0, 5});
  fixture.host().command(0x2C, {0x04, 0x08, 0x0C, 0xFC, 0xFC});
  fixture.commands({0x00});
  CHECK(field(fixture.device(), "XE") == 239);
  CHECK(ram(fixture, 5, 0, 2) == Words{levels(1, 2, 3), before[0]});
}

TEST_CASE("ST7789V warns of commands and parameters that do not fit") {
  const struct {
    std::uint32_t opcode;
    Words data;
    const char *rule, *message;
  } faults[] = {
      {0xB6, {0x0A, 0x82}, "unknown-command", "B6h"},
      {0xBC, {0xEC}, "unknown-command", "BCh"},
      {0x36, {0x00, 0x00}, "surplus-data", "MADCTL"},
      {0xB2, {0x8C}, "parameter", "0Ch took effect"},
      {0xB2, {0x00}, "parameter", "BPA"},
      {0xC3, {0x28}, "parameter", "VRHS"},
      {0x26, {0x03}, "parameter", "stays as it was"},
      {0x3A, {0x54}, "parameter", "no pixel format"},
      {0x2A, {0, 0, 0, 240}, "window", "239 took effect"},
      {0x2B, {0, 9, 0, 8}, "window", "starts at 9"},
      {0x3C, {}, "window", "without a RAMWR"},
      {0x33, {0, 0, 0, 240, 0, 0}, "scroll-area", "240 rows"},
      {0x37, {0x01, 0x40}, "scroll-area", "320"},
  };
  for (const auto& fault : faults) {
    Fixture fixture(on_bus("spi4"));
    fixture.host().command(fault.opcode, fault.data);
    // Windows and scroll areas are judged when they are used.
    if (fault.opcode == 0x2A || fault.opcode == 0x2B) fixture.commands({0x2C});
    if (fault.opcode == 0x33) fixture.host().command(0x37, {0, 0});
    const std::string rule = std::string("st7789v.") + fault.rule;
    CHECK(fixture.problems() == Names{rule});
    CHECK_HAS(message_of(fixture, rule), fault.message);
  }
}

TEST_CASE("ST7789V locks table 2 while EXTC is low") {
  Fixture fixture(on_bus("spi4", {{"extc", "0"}}));
  fixture.host().command(0xC6, {0x01});
  CHECK(field(fixture.device(), "FRCTRL2") == 0x0F);
  CHECK(fixture.problems() == Names{"st7789v.unknown-command"});
  fixture.host().command(0xDF, {0x5A, 0x69, 0x02, 0x01});
  fixture.host().command(0xC6, {0x01});
  CHECK(field(fixture.device(), "FRCTRL2") == 0x01);
}

TEST_CASE("the ST7789V's common voltage is the sum of three registers") {
  // 0.1 V + 63 x 25 mV is the most; one step of offset more is too much.
  for (const auto& [offset, problems] :
       {std::pair{0x20U, Names{}}, {0x21U, Names{"st7789v.parameter"}}}) {
    Fixture fixture("st7789v-240x320");
    fixture.host().command(0xBB, {0x3F});
    fixture.host().command(0xC5, {offset});
    CHECK(fixture.problems() == problems);
  }
}

}  // namespace lcdsim::test::tft
