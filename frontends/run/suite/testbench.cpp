#include "testbench.hpp"

#include <lcdsim/models/systemc/display_module.hpp>
#include <tlm_utils/simple_initiator_socket.h>

#include "sanitizer.hpp"

namespace lcdsim::suite {
namespace {

constexpr std::size_t stack_size = std::size_t{4} << 20;

int running_bodies = 0;
std::exception_ptr first_failure;

class SocketLink final : public DisplayLink {
 public:
  SocketLink(DisplayModule& display, tlm::tlm_initiator_socket<>& socket)
      : display_(display), socket_(socket) {
    socket.bind(display.socket);
    payload_.set_command(tlm::TLM_IGNORE_COMMAND);
    payload_.set_extension(&traffic_);
  }
  ~SocketLink() override { payload_.clear_extension(&traffic_); }

  void send(Span<Edge> edges) override {
    if (!edges.empty()) transport(edges, edges.back().at);
  }
  void send(const Burst& burst) override { transport(burst, burst.end()); }
  void send(const Recording& recording) override { transport(recording, 0_ps); }
  Levels sense(Time now, PinSet sampled) override {
    transport(PinTraffic::Sense{now, sampled}, now);
    return traffic_.sensed;
  }
  const Device& look(Time now) override {
    wait_until(now);
    return display_.device();
  }

 private:
  /// How far the traffic may run ahead of the kernel.
  static constexpr Time quantum = 1_ms;

  template <class Request>
  void transport(const Request& request, Time until) {
    traffic_.request = request;
    payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
    sc_core::sc_time delay;
    socket_->b_transport(payload_, delay);
    if (until > longest_run) throw InputError("simulated time passes 10 days, the longest run");
    ensure(payload_.is_response_ok(), "a source's time never goes back");
    if (until < next_sync_) return;
    wait_until(until);
    next_sync_ = until + quantum;
  }

  DisplayModule& display_;
  tlm::tlm_initiator_socket<>& socket_;
  tlm::tlm_generic_payload payload_;
  PinTraffic traffic_;
  Time next_sync_{};
};

class PinLink final : public DisplayLink {
 public:
  PinLink(DisplayModule& display, const Port& port)
      : display_(display), pulled_up_(port.pulled_up) {
    for (const Pin pin : port.pins.list()) {
      wires_.push_back({pin, std::make_unique<sc_core::sc_signal_resolved>(to_string(pin).c_str(),
                                                                           sc_dt::SC_LOGIC_Z)});
      display.pin(pin)(*wires_.back().signal);
    }
  }

  void send(Span<Edge> edges) override {
    for (const Edge& edge : edges) {
      wait_until(edge.at);
      for (const auto& [pin, signal] : wires_) {
        // A resolved signal has no weak level, so the host's pull-ups cannot reach the display.
        const Level level = edge.levels.driven().has(pin) ? edge.levels[pin] : Level::Floating;
        if (edge.levels.only(pin) != levels_.only(pin))
          signal->write(sc_dt::sc_logic(to_char(level)));
      }
      levels_ = edge.levels;
    }
    // Now, so that a finding still belongs to the step that caused it.
    if (!edges.empty()) look(edges.back().at);
  }
  void send(const Burst& burst) override {
    burst.for_each_batch(levels_, [this](Span<Edge> edges) { send(edges); });
  }
  void send(const Recording& recording) override {
    if (!recording.pins.empty())
      throw InputError(
          "a capture holds both sides of the bus, so it cannot be replayed at the pins");
    static_cast<Tappable&>(display_).route().link->send(recording);
  }
  Levels sense(Time now, PinSet sampled) override {
    settle(now);
    if (!sampled.empty()) display_.host_samples(sampled);
    Levels levels{{}, {}, pulled_up_};
    for (const auto& [pin, signal] : wires_) {
      const SignalBits bits = SignalType<sc_dt::sc_logic>::read(signal->read());
      levels = levels | Levels{bits.low != 0 ? pin : PinSet(), bits.high != 0 ? pin : PinSet(), {}};
    }
    return levels;
  }
  const Device& look(Time now) override {
    settle(now);
    return display_.device();
  }

 private:
  struct Wire {
    Pin pin;
    std::unique_ptr<sc_core::sc_signal_resolved> signal;
  };

  /// Lets the signals update, and the display see them.
  void settle(Time now) {
    wait_until(now);
    for (int delta = 0; delta < 2; ++delta) sc_core::wait(sc_core::SC_ZERO_TIME);
    display_.close_instant();
  }

  DisplayModule& display_;
  PinSet pulled_up_;
  std::vector<Wire> wires_;
  Levels levels_;
};

}  // namespace

class Testbench : public sc_core::sc_module {
 public:
  Testbench(const sc_core::sc_module_name& name, const Setup& setup, Interface interface,
            Observer& observer, Body body)
      : sc_module(name), display_("display", setup), body_(std::move(body)) {
    display_.observe(&observer);
    if (interface == Interface::Pins) {
      link_ = std::make_unique<PinLink>(display_, setup.port());
    } else {
      link_ = std::make_unique<SocketLink>(display_, socket_.emplace("socket"));
    }
    ++running_bodies;
    SC_THREAD(work);
    set_stack_size(stack_size);
  }

 private:
  LCDSIM_HAS_PROCESS(Testbench);

  void work() {
    try {
      body_(*link_);
    } catch (const std::exception&) {
      if (!first_failure) first_failure = std::current_exception();
    }
    // A bound TE pin would keep the kernel going for ever.
    if (--running_bodies == 0) sc_core::sc_pause();
  }

  DisplayModule display_;
  std::optional<tlm_utils::simple_initiator_socket<Testbench>> socket_;
  std::unique_ptr<DisplayLink> link_;
  Body body_;
};

std::shared_ptr<Testbench> make_testbench(const Setup& setup, Interface interface,
                                          Observer& observer, Body body) {
  return std::make_shared<Testbench>(sc_core::sc_gen_unique_name("bench"), setup, interface,
                                     observer, std::move(body));
}

void run_testbenches() {
  sc_core::sc_start();
  restore_sanitizer_stack();
  if (first_failure) std::rethrow_exception(std::exchange(first_failure, nullptr));
}

}  // namespace lcdsim::suite
