// Two displays on one SPI bus, driven by a platform's own master.

#include <iostream>

#include <lcdsim/systemc.hpp>

using namespace sc_core;

SC_MODULE(Board) {
  sc_signal<bool> scl{"scl", true}, sda{"sda"}, rs{"rs"};
  sc_signal<bool> cs_left{"cs_left", true}, cs_right{"cs_right", true};
  lcdsim::Rw1063 left{"left"}, right{"right"};

  SC_CTOR(Board) {
    for (lcdsim::Rw1063* lcd : {&left, &right}) {
      lcd->scl(scl);
      lcd->sda(sda);
      lcd->rs(rs);
    }
    left.cs(cs_left);
    right.cs(cs_right);
    SC_THREAD(run);
  }

  void send(sc_signal<bool> & cs, bool is_data, int byte) {
    cs = false;
    rs = is_data;
    for (int bit = 7; bit >= 0; --bit) {
      scl = false;
      sda = (byte >> bit & 1) != 0;
      wait(250, SC_NS);
      scl = true;
      wait(250, SC_NS);
    }
    cs = true;
    wait(70, SC_US);
  }

  void show(sc_signal<bool> & cs, const std::string& text) {
    for (const int instruction : {0x38, 0x0C}) send(cs, false, instruction);
    for (const char character : text) send(cs, true, character);
  }

  void run() {
    wait(40, SC_MS);
    show(cs_left, "Hello,");
    show(cs_right, "SystemC");
    sc_stop();
  }
};

int sc_main(int /*argc*/, char* /*argv*/[]) {
  Board board("board");
  sc_trace_file* const waves = sc_create_vcd_trace_file("platform");
  sc_trace(waves, board.scl, "scl");
  sc_trace(waves, board.left, "left");  // its registers
  sc_start();
  sc_close_vcd_trace_file(waves);

  std::cout << board.left.text()[0] << board.right.text()[0] << '\n';
  return sc_report_handler::get_count(SC_ERROR) == 0 ? 0 : 1;
}
