// Debian's own packages, unmodified.

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/files/png.hpp>

#include "exec.hpp"

#define NEEDS_FILE(path) SKIP_UNLESS(Shell().run("ls " path).status == 0, "no " path)

namespace lcdsim::test {

TEST_CASE("i2cdetect finds the display, and nothing else") {
  NEEDS_FILE("/usr/sbin/i2cdetect");
  const Linux board;
  const auto found = [&](const std::string& options) {
    board.exec(options +
               "-- sh -c \"i2cdetect -y 1 | tail -n +2 | cut -c5- | grep -oE '[0-9a-f]{2}' | xargs "
               ">found\"");
    return board.read("found");
  };
  CHECK(found(backpack) == "27\n");
  CHECK(found("-d st7032-16x2 --i2c-device 0x68 ") == "3e 68\n");
  CHECK(found(spi_tft) == "\n");
}

TEST_CASE("the processes of a shell script share the display") {
  NEEDS_FILE("/usr/sbin/i2cset");
  const Linux board;
  board.write("s.sh", R"sh(set -e
for byte in 0x38 0x39 0x14 0x74 0x54 0x6f; do i2cset -y 1 0x3e 0 $byte; done
sleep 0.2; i2cset -y 1 0x3e 0 0x0c; i2cset -y 1 0x3e 0 0x01; sleep 0.002
i2cset -y 1 0x3e 0x40 0x48 0x69 i; i2ctransfer -y 3 w2@0x3e 0x40 0x21
test "$(i2cget -y 1 0x68 1) $(i2cget -y 1 0x68 0 w)" = '0x59 0x5930')sh");
  check_passes(board.exec("-d st7032-16x2 --strict --i2c-device 0x68=0x30,0x59 -- sh s.sh"));
  CHECK(row(board.report(), 0) == "Hi!");
}

TEST_CASE("a process takes time to start, and a finding without a line names its command") {
  NEEDS_FILE("/usr/sbin/i2cset");
  const Linux board;
  board.write(
      "s.sh",
      R"sh(i2cset -y 1 0x3e 0 0x38 0x0c i; i2cset -y 1 0x3e 0 0x01; i2cset -y 1 0x3e 0x40 0x48 0x69 i
i2cset -y 1 0x3e 0x80 0x02 0x40 0x21 i; true)sh");
  const Finished ran = board.exec("-d st7032-16x2 -- sh s.sh");
  CHECK(row(board.report(), 0) == "Hi");
  CHECK_HAS(ran.out, "after Return Home");
  CHECK_HAS(ran.out, "'i2cset -y 1 0x3e 0x80 0x02 0x40 0x21 i'");
  CHECK(ran.out.find("after Clear Display") == std::string::npos);
}

TEST_CASE("luma.lcd draws on an HD44780 behind a backpack") {
  NEEDS_PYTHON("luma.lcd");
  const Linux board;
  check_passes(board.python(backpack, R"(from luma.core.interface.serial import pcf8574
from luma.lcd.device import hd44780
lcd = hd44780(pcf8574(address=0x27), width=16, height=2)
lcd.persist = True
lcd.text = "Hello\nluma")"));
  CHECK(row(board.report(), 0) == "Hello");
  CHECK(row(board.report(), 1) == "luma");
}

TEST_CASE("luma.lcd draws on an ST7789") {
  NEEDS_PYTHON("luma.lcd, spidev");
  const Linux board;
  board.python(spi_tft + "--pin RESET=25 --dots d.png",
               R"(from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.lcd.device import st7789
lcd = st7789(spi(gpio_DC=24, gpio_RST=25), width=240, height=240)
lcd.persist = True
with canvas(lcd) as draw: draw.rectangle((0, 0, 99, 49), fill="red"))");
  // Its MADCTL of 70h makes columns of the rows, from the right.
  const Image dots = read_png(board.path("d.png"));
  CHECK(std::count(dots.pixels.begin(), dots.pixels.end(), Rgb{255, 0, 0}) == 100 * 50);
  CHECK(dots.at(190, 99) == Rgb{255, 0, 0});
  // It waits neither after its reset nor after Sleep Out. The pulse itself is long enough.
  const Json report = board.report();
  Names errors;
  for (const Json& finding : report.at("findings")) {
    if (finding.at("severity") == "error") errors.push_back(finding.at("rule"));
  }
  CHECK(errors == Names{"st7789v.tRT", "st7789v.busy"});
  CHECK(report.at("failures").empty());
}

TEST_CASE("LCDd shows its screen, and a client's on loopback") {
  NEEDS_FILE("/usr/sbin/LCDd /usr/lib/*/lcdproc/hd44780.so");
  NEEDS_PYTHON("socket");
  const Linux board;
  board.write(
      "configure",
      R"sh(port=$(/usr/bin/python3 -c 'import socket; s = socket.create_server(("127.0.0.1", 0)); print(s.getsockname()[1])')
echo $port >port
printf '%s\n' '[server]' "DriverPath=$(echo /usr/lib/*/lcdproc)/" Driver=hd44780 Bind=127.0.0.1 Port=$port User=nobody Heartbeat=off \
  '[hd44780]' ConnectionType=i2c Device=/dev/i2c-1 Port=0x27 Size=20x4 Backlight=yes i2c_line_RS=0x01 i2c_line_RW=0x02 \
  i2c_line_EN=0x04 i2c_line_BL=0x08 i2c_line_D4=0x10 i2c_line_D5=0x20 i2c_line_D6=0x40 i2c_line_D7=0x80 >LCDd.conf)sh");
  REQUIRE(board.run("sh configure").status == 0);
  const std::string options = "-d hd44780-20x4 --bus pcf8574 --for 5s -- ";
  const Finished alone = board.exec(options + "LCDd -f -c LCDd.conf");
  INFO(alone.out << alone.err);
  CHECK_HAS(row(board.report(), 0), "LCDproc Server");
  CHECK(row(board.report(), 1) == "Clients: 0");

  board.write("client.py", R"(import socket, time
server = socket.create_connection(("127.0.0.1", int(open("port").read())))
server.sendall(b'hello\nscreen_add s\nscreen_set s -priority alert\nwidget_add s w string\nwidget_set s w 1 2 "From a client"\n')
time.sleep(60))");
  // Without -f it becomes a daemon.
  board.exec(options + "sh -c 'LCDd -c LCDd.conf; sleep 1; /usr/bin/python3 client.py'");
  CHECK(row(board.report(), 1) == "From a client");
  CHECK(board.report().at("input_notes").empty());
}

TEST_CASE("libgpiod and its tools drive the lines") {
  NEEDS_PYTHON("gpiod");
  const Linux board;
  check_passes(
      board.python("-d hd44780-16x2 --strict --input 17=1 --pin RS=4 --pin E=5 --pin DB4=20 --pin "
                   "DB5=21 --pin DB6=22 --pin DB7=23",
                   R"(import gpiod, re, subprocess, time
offsets = (20, 21, 22, 23, 4, 5)
if hasattr(gpiod, "request_lines"):  # libgpiod 2
    from gpiod.line import Direction, Value
    gpioget = ["gpioget", "--numeric", "--chip"]
    lines = gpiod.request_lines("/dev/gpiochip0", {offsets: gpiod.LineSettings(direction=Direction.OUTPUT)}, "test")
    def put(levels): lines.set_values(dict(zip(offsets, map(Value, levels))))
else:
    gpioget = ["gpioget"]
    lines = gpiod.Chip("gpiochip0").get_lines(offsets)
    lines.request(consumer="test", type=gpiod.LINE_REQ_DIR_OUT)
    put = lines.set_values
assert subprocess.check_output(gpioget + ["gpiochip0", "17", "18"]) == b"1 0\n"
assert subprocess.check_output(["gpiodetect"]) == b"gpiochip0 [pinctrl-bcm2835] (54 lines)\n"
assert re.search(b'line +20:.*("test" +output|output consumer="?test)', subprocess.check_output(["gpioinfo"]))
def nibble(bits, rs=0):
    for e in (0, 1, 0): put([bits >> bit & 1 for bit in range(4)] + [rs, e])
    time.sleep(0.005)
for bits in (3, 3, 3, 2, 2, 8, 0, 12, 0, 1): nibble(bits)
nibble(4, 1); nibble(1, 1))"));
  CHECK(row(board.report(), 0) == "A");
}

}  // namespace lcdsim::test
