#pragma once

#include <deque>

#include <lcdsim/buses/checks/observers.hpp>
#include <lcdsim/models/core/edge_queue.hpp>
#include <lcdsim/models/core/host.hpp>
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_target_socket.h>

#include "has_process.hpp"
#include "pin_port.hpp"
#include "reporter.hpp"
#include "transfer_port.hpp"
#include "transport.hpp"

namespace lcdsim {

class Traces;

/// Bit 0 is the first common, and the first segment.
using CommonBits = sc_dt::sc_uint<32>;
using SegmentBits = sc_dt::sc_bv<max_segments>;

/// Any display as a SystemC module. Its bus comes through the pins, or through the socket; the
/// other pins work with either. Inputs left unbound are tied inactive, and RW and CS low.
/// Pin::VDD and Pin::BL are the supply and the backlight, which are on unless they are driven low.
///
/// Findings go to sc_report under the message type "lcdsim". No process runs while nothing happens.
class DisplayModule : public PinModule, public Tappable {
 public:
  /// Takes the words of a register at an Address, or PinTraffic; and debug transport for RAM.
  tlm_utils::simple_target_socket_optional<DisplayModule> socket{"socket"};
  /// Each transfer that reaches the controller, lost ones too.
  TransferPort transfers{"transfers", [this](Observer& port) { add_observer(port, true); }};

  // A monochrome controller's oscillator and drive signals, as in ScanState. They run only if
  // bound.
  OptionalOut<bool> osc{"OSC"}, cl1{"CL1"}, m{"M"};
  OptionalOut<CommonBits> com{"COM"};
  OptionalOut<SegmentBits> seg{"SEG"};

  DisplayModule(const sc_core::sc_module_name& name, const Setup& setup);
  ~DisplayModule() override;
  const char* kind() const override { return "lcdsim::DisplayModule"; }

  const Setup& setup() const { return device_->setup(); }
  /// The bytes from one register of the socket to the next: 4 on a 32-bit bus, or 20000h for D/C
  /// on a 16-bit memory controller's A16.
  void set_address_stride(std::uint64_t bytes);

  /// The display, caught up with the kernel's time. Looking changes nothing: while more delta
  /// cycles could still undo an edge, this is a copy, which lasts until the next edge is looked at.
  const Device& device() override;
  Verdict verdict();
  Names text() { return device().text(); }

  /// Says that the host reads these pins now, which no signal shows. Only then can the access time
  /// and the data's valid time be checked.
  void host_samples(PinSet lines);
  /// Says that the pins will not change again in this instant.
  void close_instant();

  /// Sends findings and traffic to `observer` instead of sc_report, and to any that were given
  /// before. Null ends it for all of them.
  void observe(Observer* observer);
  /// Adds an observer beside sc_report. One that is `prompt` hears of each edge as it happens; the
  /// others may hear up to 100 us later.
  void add_observer(Observer& observer, bool prompt = false);
  void remove_observer(const Observer* observer);
  /// Notified soon after the pins have moved.
  const sc_core::sc_event& activity() const { return wake_; }
  /// Adds the registers to a waveform, as sc_trace(file, module, name) does.
  void add_trace(sc_core::sc_trace_file* file, const std::string& name);
  /// Adds the oscillator and the drive signals, or a TFT's scan line and RAM pointer. They run for
  /// ever, as a clock does.
  void trace_scan(sc_core::sc_trace_file* file, const std::string& name);

 protected:
  /// Checks that `setup` is for a controller of `family`.
  DisplayModule(const sc_core::sc_module_name& name, const Setup& setup, std::string_view family);
  DisplayModule(const sc_core::sc_module_name& name, const Setup& setup, std::string_view family,
                WithMembers tag);

 private:
  LCDSIM_HAS_PROCESS(DisplayModule);
  friend class ByteLink;

  /// The socket's way to the display, which may run ahead of the kernel.
  class SocketLink final : public DisplayLink {
   public:
    explicit SocketLink(DisplayModule& module) : module_(module) {}
    void send(Span<Edge> edges) override;
    void send(const Burst& burst) override;
    void send(const Recording& recording) override { module_.route_.link->send(recording); }
    Levels sense(Time now, PinSet sampled) override;
    const Device& look(Time now) override;

   private:
    DisplayModule& module_;
    std::vector<Edge> joined_;
  };

  void end_of_elaboration() override;
  void end_of_simulation() override;
  Route route() override { return route_; }
  void reroute(Route route) override;
  const Device& peek() override;
  Names warnings() const override { return reporter_.warnings(); }

  /// The kernel's, and what calls that take none of it have added.
  Time display_time() const { return kernel_time() + untimed_; }
  void connect_inputs(PinSet bound, PinSet undrivable);
  Traces& traces();
  void deliver() {
    transfers.deliver();
    reporter_.deliver();
  }
  void sample_pins();
  Time time_of_edge(Time now, const Levels& levels);
  void respond();
  void write_outputs(const Levels& levels, Time now);
  void wake_at(Time at, Time now);

  // Around what reaches the display through socket_link_.
  void begin_call();
  void end_call();
  /// Makes `driver` carry on from where the display is.
  void resume(Driver& driver);
  /// Moves the display's time on to `at`, while the kernel's stands still.
  void skip_to(Time at);

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  unsigned transport_dbg(tlm::tlm_generic_payload& payload);
  tlm::tlm_response_status take(PinTraffic& traffic);
  tlm::tlm_response_status take_words(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  /// Keeps what outputs such as TE do until then, for when the kernel gets there.
  void plan_outputs(Time until);

  std::unique_ptr<Device> device_;
  DirectLink link_;
  Reporter reporter_;
  Observers observers_;
  std::vector<const Observer*> users_;  ///< those that stand in for sc_report
  std::unique_ptr<Traces> traces_;
  Route route_{&link_, &observers_};  ///< that all input takes
  std::vector<PinPort*> inputs_, outputs_;
  std::vector<PinPort*> mute_;  ///< on which the display cannot answer, and has not tried to
  Levels ties_, written_;
  PinSet answering_;  ///< the inputs that it can drive too
  EdgeQueue pending_{*device_};
  sc_core::sc_event wake_{"wake"}, answered_{"answered"};
  Time wake_time_ = forever, tick_{}, untimed_{};
  bool has_free_outputs_ = false, is_observed_ = false;

  SocketLink socket_link_{*this};
  std::unique_ptr<Host> host_;  ///< clocks out the socket's words
  std::uint64_t stride_ = 1;
  PinSet beside_socket_;  ///< bound inputs that are no part of the bus, such as RESET
  bool has_byte_target_ = false, has_bus_at_pins_ = false;
  bool socket_has_bus_ = false;  ///< as it has used it since the pins last did
  Levels bus_at_pins_;
  Time lag_{};  ///< by which those inputs are late, as the socket was ahead when they moved
  std::deque<Edge> planned_outputs_;
};

/// Those of the whole design.
std::vector<DisplayModule*> all_displays();

inline void sc_trace(sc_core::sc_trace_file* file, DisplayModule& module, const std::string& name) {
  module.add_trace(file, name);
}

}  // namespace lcdsim
