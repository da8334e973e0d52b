// Against the Raspberry Pi's own drivers in Linux 6.12, and RPi.GPIO 0.7.

#include "exec.hpp"

namespace lcdsim::test {
namespace {

std::string at_hertz(int hertz) {
  return fmt::format("begin(); ioctl(spi, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){{{}}});", hertz);
}

}  // namespace

TEST_CASE("spidev divides 400 MHz by an even number, and rests after a byte without DMA") {
  const Linux board;
  for (const auto& [hertz, period_ns] :
       {std::pair{9'000'000, 115}, {10'000'000, 100}, {60'000'000, 20}}) {
    board.c(spi_tft, at_hertz(hertz) + "command(0);", spi_helpers);
    CHECK(board.worst_ns("st7789v.twc") == period_ns);
  }
  check_passes(board.c(
      spi_tft,
      at_hertz(100'000) +
          R"(command(0x3A); write(spi, "\x55", 1); command(0x2C); static char bytes[96]; double start = now();
write(spi, bytes, 94); EXPECT((int)((now() - start) * 1e4) == 94 * 9 / 10); start = now();
write(spi, bytes, 96); EXPECT((int)((now() - start) * 1e4) == 96 * 8 / 10);)",
      spi_helpers));
}

TEST_CASE("what a Raspberry Pi would do otherwise gets a note") {
  const Linux board;
  const std::string
      spi = at_hertz(1'000'000),
      i2c = R"(int bus = open("/dev/i2c-1", O_RDWR); ioctl(bus, I2C_SLAVE, 0x27); char byte = 8;)";
  const std::tuple<std::string, std::string, const char*> table[] = {
      {spi_tft, "begin(); command(0);", "default is 125 MHz"},
      {spi_tft, spi + R"(ioctl(spi, SPI_IOC_WR_BITS_PER_WORD, "\20"); write(spi, "\0", 2);)",
       "other than 8 bits"},
      {spi_tft, spi + "ioctl(spi, SPI_IOC_WR_MODE, &(uint8_t){SPI_CS_HIGH});",
       "ignores SPI_CS_HIGH"},
      {spi_tft,
       spi +
           R"(struct spi_ioc_transfer all[33] = {[0 ... 32] = {(uintptr_t)all, 0, 1}}; ioctl(spi, SPI_IOC_MESSAGE(33), all);)",
       "up to 128 bytes"},
      {spi_tft, spi + "line(8, GPIO_V2_LINE_FLAG_OUTPUT); command(0);", "owns line 8"},
      {spi_tft, spi + "close(line(11, GPIO_V2_LINE_FLAG_OUTPUT)); command(0);",
       "line 11 was set up as a GPIO"},
      {backpack, user::replaced(i2c, "i2c-1", "i2c-0") + "write(bus, &byte, 1);",
       "only /dev/i2c-1"},
      {backpack,
       i2c + "struct i2c_msg both[] = {{0x27, I2C_M_RD, 1, &byte}, {0x27, 0, 1, &byte}}; "
             "ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){both, 2});",
       "a read before the last message"},
      {"-d st7032-16x2 --i2c-clock 400kHz", i2c + "write(bus, &byte, 1);",
       "half of its period, 1.25 us"}};
  for (const auto& [options, body, note] : table)
    CHECK_HAS(board.c(options, body, spi_helpers).out, note);
  board.c(spi_tft, spi + "command(0);", spi_helpers);
  CHECK(user::finding(board.report(), "mcu.differs").is_null());
}

TEST_CASE("the devices keep their time-out, access mode and checks of arguments") {
  check_passes(Linux().c(
      backpack + "--allow '*'",
      R"(int bus = open("/dev/i2c-1", O_RDWR); ioctl(bus, I2C_SLAVE, 0x27); static char bytes[200];
ioctl(bus, I2C_TIMEOUT, 1); EXPECT(write(bus, bytes, 100) == 100); FAILS(write(bus, bytes, 200), ETIMEDOUT);
double start = now(); EXPECT(writev(bus, (struct iovec[]){{bytes, 1}, {bytes, 1}}, 2) == 2 && now() - start > 4 * 90e-6);
FAILS(write(open("/dev/i2c-1", O_RDONLY), bytes, 1), EBADF);
struct gpio_v2_line_request padded = {.offsets = {5}, .num_lines = 1, .padding = {1}};
FAILS(ioctl(open("/dev/gpiochip0", O_RDWR), GPIO_V2_GET_LINE_IOCTL, &padded), EINVAL);
int export = open("/sys/class/gpio/export", O_WRONLY); EXPECT(write(export, "517", 3) == 3); FAILS(write(export, "517", 3), EBUSY);
write(open("/sys/class/gpio/gpio517/direction", O_WRONLY), "out", 3); FAILS(write(open("/sys/class/gpio/gpio517/value", O_WRONLY), "True", 4), EINVAL);)",
      "#include <sys/uio.h>"));
}

TEST_CASE("the stand-in for RPi.GPIO refuses what the real one refuses") {
  NEEDS_PYTHON("fcntl");
  check_passes(Linux().python(backpack + "--allow no-traffic", R"py(from RPi.GPIO import *
setmode(BCM); setup(5, OUT); setup(6, IN); pwm = PWM(5, 100)
for call, error in [("setup(7, OUT, PUD_UP)", ValueError), ("setup(7, IN, initial=1)", ValueError), ("output(5, 1.0)", ValueError),
                    ("output(5, [1])", RuntimeError), ("output(channel=5, value=1)", TypeError), ("PWM(5, 100)", RuntimeError),
                    ("PWM(6, 100)", RuntimeError), ("pwm.start(101)", ValueError), ("pwm.ChangeFrequency(0)", ValueError),
                    ("add_event_callback(6, print)", RuntimeError), ("add_event_detect(6, RISING, bouncetime=0)", ValueError)]:
    try: eval(call)
    except error: continue
    raise AssertionError(call)
add_event_detect(6, BOTH, bouncetime=-666))py"));
}

TEST_CASE("a Raspberry Pi's pull-ups set I2C's level, unless a backpack has its own") {
  NEEDS_PYTHON("fcntl");
  const Linux pi;
  pi.python(backpack, "import lcd\nlcd.start()");
  CHECK(user::finding(pi.report(), "pcf8574.input-level").is_null());
  pi.python("-d rw1063-16x2 --bus i2c --set address=0x3c",
            "import fcntl, os\nbus = os.open('/dev/i2c-1', os.O_RDWR)\nfcntl.ioctl(bus, 0x0703, "
            "0x3c)\nos.write(bus, b'\\x00\\x38')");
  CHECK_HAS(user::finding(pi.report(), "rw1063.input-level").at("message"),
            "3.3 V is below VIH, 3.5 V");
}

}  // namespace lcdsim::test
