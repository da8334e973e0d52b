// A Linux program has the board that firmware has.

#include "exec.hpp"

namespace lcdsim::test {
namespace {

const std::string gpio_helpers = std::string(spi_helpers) + R"(
static int get(int lines) { struct gpio_v2_line_values values = {0, 1}; ioctl(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &values); return values.bits; })";
const std::string idle_display = "-d st7032-16x2 --allow no-traffic ";

}  // namespace

TEST_CASE("a Linux program's buttons have their resistors, whatever they are called") {
  check_passes(Linux().c(idle_display + "--button 4=17 --button 5=4 --button UP=22:1", R"(
EXPECT(get(line(17, GPIO_V2_LINE_FLAG_INPUT)) == 1);
EXPECT(get(line(4, GPIO_V2_LINE_FLAG_INPUT)) == 1);
EXPECT(get(line(22, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP)) == 0);)",
                         gpio_helpers));
}

TEST_CASE("a Linux program's inputs of one instant are one edge") {
  check_passes(Linux().c("-d st7032-16x2 --pin RESET=25 --input 25=0 --input 25=1", R"(
int bus = open("/dev/i2c-1", O_RDWR); ioctl(bus, I2C_SLAVE, 0x3E); write(bus, "\0\x38", 2);)"));
}

TEST_CASE("another I2C chip answers a Linux program that bit-bangs") {
  check_passes(Linux().c(idle_display + "--i2c-device 0x68", R"(
const uint64_t open_drain = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN;
int scl = line(3, open_drain), sda = line(2, open_drain);
set(scl, 1); set(sda, 1); set(sda, 0); set(scl, 0);
for (int bit = 7; bit >= 0; --bit) { set(sda, 0xD0 >> bit & 1); set(scl, 1); set(scl, 0); }
set(sda, 1); set(scl, 1); EXPECT(get(sda) == 0);)",
                         gpio_helpers));
}

}  // namespace lcdsim::test
