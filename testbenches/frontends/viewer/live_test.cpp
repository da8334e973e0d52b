// The live window, worked with real key and mouse events.

#include "../firmware/stm32.hpp"
#include "../linux/exec.hpp"
#include "support/user_files.hpp"
#include "xvfb.hpp"

namespace lcdsim::test {
namespace {

using user::Json;
using user::row;

const std::string menu =
    "start firmware $BUILD/firmware/menu.elf --board uno -d st7066u-16x2 --button NEXT=2 --button "
    "OK=3 --input A0=1.25V --live --json live.json\nretry reached 1\n";

/// Checks that the saved scenario passes, and ends as the live run did.
Json replayed(const Shell& shell) {
  INFO(shell.read("lcdsim-1.yaml"));
  Json replay = user::report(shell, "lcdsim run lcdsim-1.yaml");
  const Json live = Json::parse(shell.read("live.json"));
  for (const char* field : {"text", "serial", "duration_ns", "margins", "findings", "wiring"})
    CHECK(replay.at(field) == live.at(field));
  return replay;
}

const std::string save_and_quit =
    "\nxdotool key space; retry titled '*paused'; xdotool key w; retry test -f lcdsim-1.yaml; quit";

}  // namespace

TEST_CASE("buttons move a live menu by key and by mouse, and the saved scenario passes") {
  NEEDS_XVFB();
  NEEDS_AVR();
  const Shell shell;
  const Finished driven = under_xvfb(shell, menu + R"sh(
xdotool key 2; a_second_passes
point 50 648; xdotool click 1; a_second_passes
point 345 648; xdotool mousedown 1 mousemove_relative 60 0; a_second_passes; xdotool mouseup 1
point 640 300; a_second_passes)sh" + save_and_quit);
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  const Json replay = replayed(shell);
  CHECK(replay.at("serial") == "heater on\n");
  CHECK(row(replay, 0) == "> Sensor");
  // The slider was dragged past its end, to 5 V, which is 1023 of 1024.
  CHECK(row(replay, 1) == "  4995 mV");
  CHECK_HAS(shell.read("lcdsim-1.yaml"), "press: {pin: OK, for: ");
  CHECK(
      shell
          .run("sed -i 's/pin: NEXT/pin: OK/; /text:/,+2d' lcdsim-1.yaml; lcdsim run lcdsim-1.yaml")
          .status == 1);
}

TEST_CASE("a time-out closes a live window") {
  NEEDS_XVFB();
  const Shell shell;
  shell.write("s.yaml", "display: st7066u-16x2\nsteps: [init]");
  const Finished driven =
      under_xvfb(shell, "timeout -s KILL 60 lcdsim run s.yaml --live --timeout 5s");
  // A slow machine may not have got through the steps by then.
  CHECK(driven.status == (driven.out.find("timed out") != std::string::npos ? 1 : 0));
  CHECK_HAS(driven.out, "of st7066u-16x2");
}

TEST_CASE("only a button's change is saved as a press") {
  NEEDS_XVFB();
  NEEDS_AVR();
  const Shell shell;
  const Finished driven = under_xvfb(shell, menu + R"sh(
xdotool key Return
for step in 'input {A0: 0}' 'input {A0: 1.25V}'; do xdotool type "$step"; xdotool key Return; a_second_passes; done
xdotool key Escape)sh" + save_and_quit);
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  CHECK_HAS(shell.read("lcdsim-1.yaml"), "- input: {A0: 0}");
  CHECK(row(replayed(shell), 0) == "> Heater");
}

TEST_CASE("a live board takes serial input, a reset and a power cycle, and all of it replays") {
  NEEDS_XVFB();
  NEEDS_AVR();
  const Shell shell;
  // Each reset waits until the menu is drawn: one that cut a transfer short would be a finding.
  const Finished driven = under_xvfb(shell, menu + R"sh(
xdotool key 2; a_second_passes; xdotool key r; a_second_passes
xdotool key 2; a_second_passes; xdotool key c; a_second_passes
xdotool key 2 1 1 t; xdotool type 'a: #b'; xdotool key Return Escape; a_second_passes)sh" +
                                                save_and_quit);
  INFO(driven.err << shell.read("report"));
  REQUIRE(driven.out == "status 0\n");
  const Json replay = replayed(shell);
  INFO(shell.read("lcdsim-1.yaml"));
  // Without a fresh start in between, the second press would have switched it off.
  CHECK(replay.at("serial") == "heater on\nheater on\nheater on\n");
  CHECK(row(replay, 1) == "  a: #b");
  CHECK(shell.run("lcdsim run --strict lcdsim-1.yaml --log - | grep -c 'power off'").out == "1\n");
}

TEST_CASE("a live run can be scrubbed back and resumed, and shows the glass alone on a key") {
  NEEDS_XVFB();
  NEEDS_AVR();
  const Shell shell;
  const Finished driven = under_xvfb(shell, menu + R"sh(
xdotool key Home; retry titled '* at 0.000 ms, paused'; shot start
xdotool key 1 End; a_second_passes; shot panels
xdotool key g; a_second_passes; shot alone; quit)sh");
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  CHECK(count_pixels(shell, "start", is_ink) == 0);
  CHECK(count_pixels(shell, "panels", is_ink) > 1000);
  CHECK(count_pixels(shell, "alone", is_ink) > 1.5 * count_pixels(shell, "panels", is_ink));
  // A button does nothing to the past.
  CHECK(row(Json::parse(shell.read("live.json")), 0) == "> Heater");
}

TEST_CASE("a live run pauses at its first error, and starts again when the ELF is rebuilt") {
  NEEDS_XVFB();
  NEEDS_AVR();
  const Shell shell;
  const Finished driven = under_xvfb(shell, R"sh(
cp $BUILD/firmware/st7066u_gpio_hasty.elf f.elf
start firmware f.elf --board uno -d st7066u-16x2 --pause-on-error --json live.json
retry titled '* at 5?.??? ms, paused'; shot error
echo 'half a file' >f.elf; retry titled 'lcdsim: f.elf'
rm f.elf; cp $BUILD/firmware/st7066u_gpio.elf f.elf; retry reached 1; quit)sh");
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  CHECK(count_pixels(shell, "error", [](Rgb pixel) { return pixel == Rgb{99, 163, 240}; }) > 500);
  CHECK(Json::parse(shell.read("live.json")).at("findings").empty());
}

TEST_CASE("a click on a live TFT is a touch") {
  NEEDS_XVFB();
  NEEDS_AVR();
  const Avr avr;
  // Says which half of the glass is touched, across and down.
  avr.compile(R"(UCSR0B = _BV(TXEN0); for (;;) {
  DDRB = 2; PORTB = 0; DDRC = 0; PORTC = 4; _delay_ms(1);
  if (PINC & 4) continue;
  DDRB = 1; PORTB = 1; DDRC = 4; PORTC = 0; UDR0 = adc(3) < 512 ? 'L' : 'R';
  DDRB = 2; PORTB = 2; DDRC = 8; UDR0 = adc(2) < 512 ? 'T' : 'B';
  _delay_ms(900);
})",
              "static int adc(uint8_t channel) { ADMUX = 0x40 | channel; ADCSRA = 0xc7; while "
              "(ADCSRA & 0x40) {} return ADC; }");
  const Finished driven = under_xvfb(avr, R"sh(
start firmware f.elf --board uno -d st7789v-240x320 --rotate 180 --allow 'st7789v.*' --live --json live.json \
  --pin DC=10 --pin XL=A2 --pin XR=8 --pin YU=A3 --pin YD=9
retry reached 1; xdotool key g; a_second_passes
point 500 200; xdotool click 1; a_second_passes
point 780 200; xdotool click 1; a_second_passes)sh" +
                                              save_and_quit);
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  CHECK(replayed(avr).at("serial") == "RBLB");  // the module is upside down
}

TEST_CASE("a live STM32 takes a button, serial input and a reset, and all of it replays") {
  NEEDS_XVFB();
  NEEDS_ARM();
  const Stm32 chip(
      R"(start(); R(0x40013808) = 625; R(0x4001380C) = 0x202C; R(0x40013804) = '>';
R(0x40010400) = R(0x4001040C) = 8; R(0xE000E100) = 1 << 9; R(0xE000E104) = 1 << 5; for (;;) __asm volatile("wfi");)",
      "void isr(void) { R(0x40013804) = R(0x40010414) ? '!' : R(0x40013804); R(0x40010414) = 8; }");
  const Finished driven =
      under_xvfb(chip, "start firmware f.elf " + tft +
                           R"sh(--allow no-traffic --button UP=PA3 --live --json live.json
retry reached 1; xdotool key 1; a_second_passes; xdotool key r; a_second_passes
xdotool key t; xdotool type hi; xdotool key Return Escape; a_second_passes)sh" +
                           save_and_quit);
  INFO(driven.err << chip.read("report"));
  REQUIRE(driven.out == "status 0\n");
  CHECK(replayed(chip).at("serial") == ">!>hi\n");
}

TEST_CASE("a live Linux program runs in step with the clock, and hears a button") {
  NEEDS_XVFB();
  NEEDS_PYTHON("select");
  const Linux board;
  board.write("p.py", R"(from lcd import *
import RPi.GPIO as GPIO
start(); GPIO.setmode(GPIO.BCM); GPIO.setup(17, GPIO.IN)
while GPIO.wait_for_edge(17, GPIO.RISING): show("+"))");
  const Finished driven =
      under_xvfb(board, "start exec " + backpack +
                            R"sh(--button UP=17 --live --json r.json -- /usr/bin/python3 p.py
retry reached 1; xdotool key 1; a_second_passes; xdotool key 1; a_second_passes
xdotool key w; a_second_passes; quit)sh");
  INFO(driven.err << board.read("report"));
  REQUIRE(driven.out == "status 0\n");
  CHECK(row(board.report(), 0) == "++");
  CHECK(board.seconds() < 100);
  CHECK_FALSE(std::filesystem::exists(board.path("lcdsim-1.yaml")));
}

TEST_CASE("a scenario whose live window is closed early is still run to its end") {
  NEEDS_XVFB();
  const Shell shell;
  shell.write("s.yaml",
              "display: st7066u-16x2\nsteps: [init, wait: 1h, text: late]\nexpect: {text: early}");
  const Finished driven =
      under_xvfb(shell, "start run s.yaml --live --record a.gif; retry reached 1; quit");
  INFO(driven.err);
  CHECK(driven.out == "status 1\n");
  CHECK_HAS(shell.read("report"), "│late ");
  CHECK_HAS(shell.read("a.gif"), "GIF89a");
}

TEST_CASE("a C driver's endless loop runs live, and closing the window ends it with the reports") {
  NEEDS_XVFB();
  const Shell shell;
  shell.write("main.c", R"(#include <lcdsim/lcdsim.h>
int main(void) {
  lcdsim_display* lcd = lcdsim_open("st7066u-16x2", "live json=live.json");
  lcdsim_delay_ms(lcd, 50);
  lcdsim_parallel_write(lcd, 0, 0x0c);
  for (;;) { lcdsim_delay_ms(lcd, 50); lcdsim_parallel_write(lcd, 1, 0xff); }
})");
  const Finished driven = under_xvfb(shell, R"sh(
cc $SANITIZE main.c -I$BUILD/include/lcdsim_lcdsim -L$BUILD -Wl,-rpath,$BUILD -llcdsim
launch ./a.out; retry reached 1; shot live; quit)sh");
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  CHECK(count_pixels(shell, "live", is_ink) > 4000);
  CHECK_HAS(shell.read("report"), "PASS");
  // Unpaced, it would have passed days.
  CHECK(Json::parse(shell.read("live.json")).at("duration_ns") < 600e9);
}

TEST_CASE("a SystemC module runs live through a monitor, and the window stays after the end") {
  NEEDS_XVFB();
  const Shell shell;
  const Finished driven = under_xvfb(shell, R"sh(
launch $BUILD/examples/systemc_monitor 'live log=traffic'
retry titled 'lcdsim: st7066u-16x2'; xdotool key End; retry titled '* at 204?.??? ms, paused'; shot end; quit)sh");
  INFO(driven.err);
  REQUIRE(driven.out == "status 0\n");
  CHECK(count_pixels(shell, "end", is_ink) > 2000);
  CHECK_HAS(shell.read("report"), "│0123456789 ");
  CHECK_HAS(shell.read("traffic"), "data 39h '9'");
}

TEST_CASE("a live run is refused where it cannot work") {
  const Shell shell;
  shell.write("tests/a.yaml", user::passing);
  user::check_refused(shell.run("lcdsim run tests --live"), "--live shows one run");
  user::check_refused(shell.run("lcdsim run tests/a.yaml --live --at-the-pins"), "--at-the-pins");
  user::check_refused(
      shell.run("unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER; lcdsim run tests/a.yaml --live"),
      "no screen");
}

}  // namespace lcdsim::test
