// A counter on a display's socket, with a monitor for reports and the viewer.
//   systemc_monitor "live html=report.html"

#include <iostream>

#include <lcdsim/monitor.hpp>
#include <lcdsim/systemc.hpp>
#include <tlm_utils/simple_initiator_socket.h>

using namespace sc_core;

SC_MODULE(Counter) {
  tlm_utils::simple_initiator_socket<Counter> socket{"socket"};

  SC_CTOR(Counter) { SC_THREAD(run); }

  void write(lcdsim::Address address, unsigned char byte) {
    tlm::tlm_generic_payload payload;
    payload.set_write();
    payload.set_address(address);
    payload.set_data_ptr(&byte);
    payload.set_data_length(1);
    payload.set_streaming_width(1);
    sc_time delay;
    socket->b_transport(payload, delay);
    wait(delay + sc_time(70, SC_US));
  }

  void run() {
    wait(40, SC_MS);
    for (const int instruction : {0x38, 0x0C}) write(lcdsim::command_address, instruction);
    for (const char digit : std::string("0123456789")) {
      write(lcdsim::data_address, digit);
      wait(200, SC_MS);
    }
  }
};

int sc_main(int argc, char* argv[]) {
  Counter counter("counter");
  lcdsim::St7066u lcd("lcd");
  counter.socket.bind(lcd.socket);
  const lcdsim::Monitor monitor("monitor", lcd, argc > 1 ? argv[1] : "");

  sc_start();
  std::cout << monitor.report() << std::flush;
  return monitor.passed() ? 0 : 1;
}
