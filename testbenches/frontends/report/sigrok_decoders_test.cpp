// Decoders that share no code with lcdsim read its waveforms.

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

/// The decoder's annotations for the scenario's --vcd output, each followed by a comma.
std::string decode(const std::string& scenario, const std::string& decoder) {
  const Shell shell;
  shell.write("test.yaml", scenario);
  const Finished run = shell.run("lcdsim run test.yaml --vcd test.vcd");
  INFO(run.out << run.err);
  REQUIRE(run.status == 0);
  const Finished decoded = shell.run("sigrok-cli -i test.vcd -I vcd:compress=1000 " + decoder +
                                     " | sed 's/^[^ ]* //' | tr '\\n' ,");
  CHECK(decoded.err.empty());
  return decoded.out;
}

}  // namespace

TEST_CASE("sigrok's I2C decoder reads the VCD as what was sent and acknowledged") {
  SKIP_UNLESS(has_program("sigrok-cli"), "sigrok-cli is not installed");
  const std::string scenario = R"(
display: st7032-16x2
powered-for: 1s
steps:
  - command: 0x38
  - i2c: {address: 0x50, write: 0xa5}
  - i2c: {address: 0x3e, write: [0x80, 0xc1], stop: false}
  - i2c: {address: 0x3e, write: [0x40, 0x48, 0x69], read: 1}
  - wait: 10us
)";
  CHECK(decode(scenario, "-P i2c:scl=SCL:sda=SDA -A i2c=addr-data") ==
        "Start,Write,Address write: 3E,ACK,Data write: 00,ACK,Data write: 38,ACK,Stop,"
        "Start,Write,Address write: 50,NACK,Data write: A5,NACK,Stop,"
        "Start,Write,Address write: 3E,ACK,Data write: 80,ACK,Data write: C1,ACK,"
        "Start repeat,Write,Address write: 3E,ACK,"
        "Data write: 40,ACK,Data write: 48,ACK,Data write: 69,ACK,"
        "Start repeat,Read,Address read: 3E,NACK,Data read: FF,NACK,Stop,");
}

TEST_CASE("sigrok's SPI decoder reads the VCD as the bytes that were sent") {
  SKIP_UNLESS(has_program("sigrok-cli"), "sigrok-cli is not installed");
  const std::string display = GENERATE("rw1063-8x2", "st7032-16x2");
  const auto [mode, clock] =
      GENERATE(table<std::string, std::string>({{"3", "cpol=1:cpha=1"}, {"0", "cpol=0:cpha=0"}}));
  CAPTURE(display, mode);
  const std::string scenario = "display: " + display + "\nbus: spi\npowered-for: 1s\n" +
                               "steps: [spi: {mode: " + mode +
                               "}, command: [0x38, 0xc1], text: Hi, wait: 10us]";
  const std::string spi = "-P spi:clk=SCL:mosi=SDA:miso=RS:cs=CS:" + clock;
  CHECK(decode(scenario, spi + " -A spi=mosi-data") == "38,C1,48,69,");
  // RS is decoded as a second data line.
  CHECK(decode(scenario, spi + " -A spi=miso-data") == "00,00,FF,FF,");
}

}  // namespace lcdsim::test
