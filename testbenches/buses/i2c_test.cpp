// The I2C receiver and master, with an ST7032 behind them. Each chip's tests have its limits.

#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

constexpr std::uint8_t display_address = 0x3E;

/// A display that is on and idle, and a bus at 100 kHz, at which only Clear and Home need a wait.
struct I2cDesk : Fixture {
  I2cDesk() : Fixture("st7032-16x2") {
    initialise(host());
    pins().wait(1_ms);
    host().set_timing("fSCL", 10_us);
  }
  I2cMaster& bus() { return host().i2c(); }

  /// A START and bytes, without the STOP. Returns how many were acknowledged, with the address.
  std::size_t send(const Words& bytes, std::uint8_t address = display_address) {
    std::size_t count = bus().start(address, false) ? 1 : 0;
    for (const std::uint32_t byte : bytes) count += bus().write(static_cast<std::uint8_t>(byte));
    return count;
  }
  std::string shown() { return device().text()[0].substr(0, 4); }
};

/// A master that shares no code with I2cMaster, and changes SDA `hold` after SCL falls.
void bang(Driver& pins, const Words& bytes, Time low, Time hold) {
  const auto set = [&](Pin pin, bool one, Time time) {
    pins.set(pin, one ? Level::Floating : Level::Low);
    pins.wait(time);
  };
  const auto clock = [&](bool one) {
    set(Pin::SCL, false, hold);
    set(Pin::SDA, one, low - hold);
    set(Pin::SCL, true, 5_us);
  };
  set(Pin::SDA, false, 5_us);
  for (const std::uint32_t byte : bytes) {
    for (int bit = 7; bit >= 0; --bit) clock((byte >> bit & 1) != 0);
    clock(true);
  }
  clock(false);
  set(Pin::SDA, true, 5_us);
}

}  // namespace

TEST_CASE("I2C acknowledges the display's address and no other") {
  I2cDesk fixture;
  for (std::uint8_t address = 0; address < 0x80; ++address) {
    CAPTURE(+address);
    CHECK(fixture.send({0x00}, address) == (address == display_address ? 2 : 0));
    fixture.bus().stop();
  }
  CHECK(fixture.verdict().findings.empty());
}

TEST_CASE("I2C control bytes choose the register, once or for the rest") {
  const auto [bytes, shown] = GENERATE(table<Words, std::string>({
      {{0x40, 'a', 'b', 0x40}, "ab@ "},
      {{0xC0, 'a', 0xC0, 'b'}, "ab  "},
      {{0x80, 0x82, 0x40, 'a', 'b'}, "  ab"},
      {{0xC0, 'a', 0x80, 0x83, 0xC0, 'b'}, "a  b"},
      {{0xC0, 'a', 0x00, 0x1C, 0x1C}, "  a "},
      {{0x40}, "    "},
  }));
  CAPTURE(bytes);
  I2cDesk fixture;
  CHECK(fixture.send(bytes) == bytes.size() + 1);
  fixture.bus().stop();
  CHECK(fixture.shown() == shown);
  CHECK(fixture.verdict().findings.empty());
}

TEST_CASE("I2C warns of a missing control byte, and ignores its low bits") {
  I2cDesk fixture;
  fixture.send({'H', 'i'});
  fixture.bus().stop();
  CHECK(fixture.shown() == "i   ");
  CHECK(fixture.problems() == Names{"st7032.control-byte"});
}

TEST_CASE("I2C starts again with an address and a control byte at a repeated START") {
  I2cDesk fixture;
  fixture.send({0x40, 'a'});
  fixture.send({0x00, 0x82});
  CHECK(fixture.send({0x40, 'x'}, 0x50) == 0);
  fixture.send({0x40, 'b'});
  fixture.bus().stop();
  CHECK(fixture.shown() == "a b ");
  CHECK(fixture.verdict().findings.empty());
}

TEST_CASE("I2C drops the bits of a byte that a START or STOP cuts short") {
  const int bits = GENERATE(1, 7);
  I2cDesk fixture;
  fixture.send({0x40, 'a'});
  fixture.bus().write_bits(0x55, bits);
  if (GENERATE(true, false)) fixture.bus().stop();
  fixture.send({0x40, 'b'});
  fixture.bus().stop();
  CHECK(fixture.shown() == "ab  ");
  REQUIRE(fixture.problems() == Names{"st7032.partial-word"});
  CHECK_HAS(fixture.verdict().findings[0].message, fmt::format("after {} of 8 bits", bits));
}

TEST_CASE("I2C refuses a read, leaves SDA alone and changes nothing") {
  I2cDesk fixture;
  CHECK_FALSE(fixture.bus().start(display_address, true));
  CHECK(fixture.bus().read(true) == 0xFF);
  CHECK(fixture.bus().read(false) == 0xFF);
  fixture.bus().stop();
  fixture.text("a");
  CHECK(fixture.shown() == "a   ");
  CHECK(fixture.problems() == Names{"st7032.i2c-read"});
}

TEST_CASE("I2C acknowledges a byte that the busy display loses") {
  I2cDesk fixture;
  CHECK(fixture.send({0x80, 0x01, 0x40, 'a'}) == 5);
  fixture.bus().stop();
  CHECK(fixture.shown() == "    ");
  CHECK(fixture.problems() == Names{"st7032.busy"});
}

TEST_CASE("I2C bytes at 400 kHz are too fast only for a slow ST7032") {
  // Nine clocks take 22.5 us; a write takes 18.5 us at 540 kHz and 26.3 us at 380 kHz.
  const auto [corner, shown] =
      GENERATE(table<std::string, std::string>({{"typ", "abcd"}, {"slow", "ac  "}}));
  const Outcome outcome = play("display: st7032-16x2\nosc: " + corner + R"(
steps: [init, i2c: {address: 0x3e, write: [0x40, 0x61, 0x62, 0x63, 0x64]}])");
  CHECK(outcome.device->text()[0].substr(0, 4) == shown);
  CHECK(outcome.verdict.passed() == (corner == "typ"));
}

TEST_CASE("I2C neither decodes nor judges another device's traffic") {
  I2cDesk fixture;
  // Fast-mode Plus, with a payload that looks like a transfer to the display.
  for (const char* symbol : {"tSU-STA", "tHD-STA", "tSU-STO"})
    fixture.host().set_timing(symbol, 260_ns);
  fixture.host().set_timing("fSCL", 1_us);
  CHECK(fixture.send({0x7C, 0x40, 'x'}, 0x68) == 0);
  fixture.bus().write_bits(0b101, 3);
  fixture.bus().start(0x68, true);
  fixture.bus().read(false);
  fixture.bus().stop();
  fixture.host().reset_timing();
  fixture.text("a");
  CHECK(fixture.shown() == "a   ");
  CHECK(fixture.verdict().findings.empty());
}

TEST_CASE("I2C warns if the display was never addressed") {
  Fixture fixture("st7032-16x2");
  fixture.host().i2c().start(0x7C, false);
  fixture.host().i2c().stop();
  REQUIRE(fixture.problems() == Names{"st7032.no-traffic", "st7032.not-addressed"});
  CHECK_HAS(fixture.verdict().findings[0].message, "addressed 7Ch; the display is at 3Eh");
}

TEST_CASE("I2C data hold may be zero, and has its maximum only on an unstretched clock") {
  const auto [low, hold, problems] = GENERATE(table<Time, Time, Names>({
      {1300_ns, 0_ns, {}},
      {1300_ns, 900_ns, {}},
      {1300_ns, 901_ns, {"st7032.tHD-DAT"}},
      {1301_ns, 901_ns, {}},
      {5_us, 4_us, {}},
      {5_us, 4900_ns, {"st7032.tSU-DAT"}},
  }));
  CAPTURE(low, hold);
  I2cDesk fixture;
  bang(fixture.pins(), {0x7C, 0x40, 'U'}, low, hold);
  CHECK(fixture.shown() == "U   ");
  CHECK(fixture.problems() == problems);
}

TEST_CASE("I2C is open drain, so a host that drives SDA high fights the acknowledge") {
  I2cDesk fixture;
  fixture.send({});
  fixture.bus().write_bits(0x40, 8);
  fixture.pins().set(Pin::SDA, Level::High);
  fixture.pins().wait(5_us);
  CHECK(fixture.problems() == Names{"st7032.contention"});
}

TEST_CASE("I2C lets go of SDA at a reset") {
  I2cDesk fixture;
  fixture.send({});
  fixture.bus().write_bits(0x41, 8);
  fixture.pins().wait(5_us);
  CHECK_FALSE(fixture.pins().sample().has(Pin::SDA));
  fixture.host().pulse_reset(100_us);
  CHECK(fixture.pins().sample().has(Pin::SDA));
}

TEST_CASE("I2C ACK and NACK reach the host at both interfaces") {
  const auto outcomes = at_both_interfaces({scenario::parse("acknowledges", R"(
display: st7032-16x2
steps:
  - init
  - i2c: {address: 0x3f, write: [0x40, 0x78], ack: false}
  - i2c: {address: 0x3e, write: [0x40, 0x61], ack: true, stop: false}
  - i2c: {address: 0x3e, expect: 0xff, ack: false}
  - expect: {text: [a], findings: [i2c-read]}
)")});
  CHECK(outcomes.front().failures.empty());
}

}  // namespace lcdsim::test
