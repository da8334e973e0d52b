#pragma once

#include <lcdsim/systemc.hpp>
#include <tlm_utils/simple_initiator_socket.h>

#include "support/rigs.hpp"

namespace lcdsim::test {

using namespace sc_core;

/// Runs the kernel until `body`, a thread, has returned.
inline void run(const std::function<void()>& body) {
  sc_spawn_options options;
  options.set_stack_size(1 << 20);
  sc_spawn(
      [&] {
        body();
        sc_pause();
      },
      "body", &options);
  sc_start();
}

struct Cpu : sc_module {
  tlm_utils::simple_initiator_socket<Cpu> socket{"socket"};
  sc_time delay;

  explicit Cpu(const sc_module_name& name) : sc_module(name) {}

  tlm::tlm_response_status access(tlm::tlm_command command, std::uint64_t address,
                                  std::string& bytes, unsigned width = 1,
                                  std::string enables = {}) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    if (!enables.empty())
      payload.set_byte_enable_ptr(reinterpret_cast<unsigned char*>(enables.data()));
    payload.set_byte_enable_length(enables.size());
    payload.set_address(address);
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(bytes.data()));
    payload.set_data_length(bytes.size());
    payload.set_streaming_width(width);
    socket->b_transport(payload, delay);
    return payload.get_response_status();
  }
  tlm::tlm_response_status write(std::uint64_t address, std::string bytes, unsigned width = 1,
                                 const std::string& enables = {}) {
    return access(tlm::TLM_WRITE_COMMAND, address, bytes, width, enables);
  }
  tlm::tlm_response_status send(PinTraffic traffic) {
    tlm::tlm_generic_payload payload;
    payload.set_extension(&traffic);
    socket->b_transport(payload, delay);
    payload.clear_extension(&traffic);
    return payload.get_response_status();
  }
};

inline Setup powered(std::string_view display, std::string_view bus) {
  return Setup(display).set("bus", bus).set("powered-for", "1s");
}

/// A display, and a master on its pins.
struct Connected : sc_module {
  BusMaster master;
  DisplayModule lcd;

  Connected(const sc_module_name& name, const Setup& setup, PinSet left_out = {})
      : sc_module(name), master("master", setup), lcd("lcd", setup) {
    master.connect(lcd, left_out);
  }
};

/// Keeps what an analysis port gives.
struct Scoreboard : tlm::tlm_analysis_if<BusTransfer> {
  std::vector<BusTransfer> seen;
  void write(const BusTransfer& transfer) override { seen.push_back(transfer); }

  /// Each as "C38", "D41", "S80" or "R41", with "!" if it was lost.
  std::string brief(std::size_t first = 0) const {
    Names words;
    for (std::size_t index = first; index < seen.size(); ++index) {
      const BusTransfer& each = seen[index];
      words.push_back(fmt::format("{}{:02X}{}", "CDSR"[static_cast<int>(each.kind)], each.value,
                                  each.lost ? "!" : ""));
    }
    return joined(words, " ");
  }
};

/// From now on, what sc_report is told goes into the result.
inline std::string& reports() {
  static std::string text;
  sc_report_handler::set_handler(
      [](const sc_report& report, const sc_actions&) { text += report.get_msg(); });
  return text;
}

}  // namespace lcdsim::test
