#pragma once

#include <deque>

#include <lcdsim/models/core/host.hpp>
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_target_socket.h>

#include "pin_port.hpp"
#include "transport.hpp"

namespace lcdsim {

/// Any display as a SystemC module. It has two interfaces, of which a testbench binds one: the
/// pins, or the socket. Inputs left unbound are tied inactive, and RW and CS low.
///
/// Findings go to sc_report under the message type "lcdsim". No process runs while nothing happens.
class DisplayModule : public sc_core::sc_module, public Tappable, private Observer {
 public:
  /// Takes the words of a register at an Address, or PinTraffic.
  tlm_utils::simple_target_socket_optional<DisplayModule> socket{"socket"};

  DisplayModule(const sc_core::sc_module_name& name, const Setup& setup);
  ~DisplayModule() override;
  const char* kind() const override { return "lcdsim::DisplayModule"; }

  /// The port of a single pin. Pin::VDD is the supply, which is on unless it is driven low.
  PinPort& pin(Pin which);
  /// The display, caught up with the kernel's time.
  const Device& device() override;
  Verdict verdict() { return device().verdict(); }
  Names text() { return device().text(); }

  /// Says that the host reads these pins now, which no signal shows. Only then can the access time
  /// and the data's valid time be checked.
  void host_samples(PinSet lines);

  /// Sends findings and traffic to `observer` instead of sc_report.
  void observe(Observer* observer) {
    observed_ = true;
    reroute({route_.link, observer});
  }
  /// Notified soon after the pins have moved.
  const sc_core::sc_event& activity() const { return wake_; }
  /// Adds the registers to a waveform, as sc_trace(file, module, name) does.
  void add_trace(sc_core::sc_trace_file* file, const std::string& name);

 protected:
  /// Checks that `setup` is for a controller of `family`.
  DisplayModule(const sc_core::sc_module_name& name, const Setup& setup, std::string_view family);
  PinPort& add_port(const char* name, Lines lines);

 private:
  SC_HAS_PROCESS(DisplayModule);

  void end_of_elaboration() override;
  void end_of_simulation() override;
  void on_finding(const Finding& finding) override;
  Route route() override { return route_; }
  void reroute(Route route) override;
  const Device& peek() override;

  void report(const Finding& finding);
  void sample_pins();
  void respond();
  /// Hands the device the pending edges before `until`.
  void commit(Time until);
  void wake_at(Time at, Time now);

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  tlm::tlm_response_status take(PinTraffic& traffic);
  tlm::tlm_response_status take_words(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);

  std::unique_ptr<Device> device_;
  DirectLink link_;
  Route route_{&link_, this};   ///< that all input takes
  std::unique_ptr<Host> host_;  ///< clocks out the socket's words
  std::deque<PinPort> ports_;
  std::array<PinPort*, pin_count> single_pins_{};
  std::vector<PinPort*> inputs_, outputs_;
  Levels ties_, written_;
  /// Edges that the device has yet to see. More delta cycles may still change the last.
  std::vector<Edge> pending_;
  /// What the device said after the last commit: see Device::passive_pins().
  PinSet passive_;
  std::size_t max_pending_ = 1;
  sc_core::sc_event wake_{"wake"};
  Time wake_time_ = forever, tick_{};
  bool has_free_outputs_ = false, observed_ = false;
  std::vector<unsigned> traced_;
  Names reported_;
};

inline void sc_trace(sc_core::sc_trace_file* file, DisplayModule& module, const std::string& name) {
  module.add_trace(file, name);
}

}  // namespace lcdsim
