// A platform in which one Arduino sketch drives two displays, and counts the presses of a button.
//   systemc_two_displays two_displays.elf

#include <iostream>

#include <lcdsim/processors.hpp>
#include <lcdsim/systemc.hpp>

using namespace sc_core;

int sc_main(int argc, char* argv[]) {
  lcdsim::Avr uno("uno", argc > 1 ? argv[1] : "two_displays.elf", "board=uno");
  lcdsim::St7066u clock("clock", "hd44780-16x2");
  lcdsim::St7032 counter("counter");

  sc_signal<bool> rs("rs"), e("e"), button("button", true);
  sc_vector<sc_signal<bool>> db("db", 4);
  sc_signal_resolved sda("sda"), scl("scl");
  uno.pin("D8")(rs), clock.rs(rs);
  uno.pin("D9")(e), clock.e(e);
  uno.pin("A4")(sda), counter.sda(sda);
  uno.pin("A5")(scl), counter.scl(scl);
  uno.pin("D2")(button);
  int bit = 0;
  for (const auto pin : lcdsim::db4_7.pins().list()) {
    uno.pin("D" + std::to_string(4 + bit))(db[bit]);
    clock.pin(pin)(db[bit++]);
  }

  sc_spawn([&] {
    for (int press = 0; press < 3; ++press) {
      wait(500, SC_MS);
      button = false;
      wait(50, SC_MS);
      button = true;
    }
  });
  sc_start(2.5, SC_SEC);

  std::cout << clock.text()[0] << '\n' << counter.text()[0] << '\n';
  return uno.passed() && clock.verdict().passed() && counter.verdict().passed() ? 0 : 1;
}
