#pragma once

#include <lcdsim/models/board/load.hpp>
#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim::processors {

using board::Line, board::LineSet, board::PortDrive;

/// A processor's lines as SystemC signals. The processor runs ahead in a thread, which waits here
/// for the kernel whenever it moves or reads a pin; so no other process can tell.
class SignalLoad final : public board::Load {
 public:
  /// `port` carries the lines from `first` up.
  void add(PinPort& port, Line first);
  /// If it shares signals with the processor. Returns whether its strobe or clock is among them.
  bool find(DisplayModule& display);

  Time now() const override { return now_; }
  void advance(Time to) override { now_ = std::max(now_, to); }
  LineSet wired(int port) const override { return wired_[port]; }
  bool is_open() const override { return true; }
  void drive(Time at, int port, const PortDrive& drive, LineSet lines) override;
  PortDrive sense(Time at, int port, LineSet sampled) override;
  Time next_change() override;
  void let_go() override;

  /// Waits for the kernel. False if RESET has fallen instead.
  bool synchronise(Time at);
  /// Makes the pins float. Only the processor's thread may call this.
  void release_all();
  /// Cuts the processor off from the signals until end_reset(), as it may be ahead of the kernel.
  void begin_reset();
  /// Waits for `delay`, from the end of a reset. False if RESET has fallen again.
  bool end_reset(Time delay);
  bool is_in_reset() const { return is_in_reset_; }

  /// Called just before a signal gets an edge.
  std::function<void(Time)> on_edge;

 private:
  struct Wire {
    PinPort* port;
    int first_bit;
    LineSet lines;
    bool is_resolved;
    bool is_ours = false;  ///< a two-state signal that the processor has written
  };
  struct Tap {
    DisplayModule* display;
    Line line;
    PinSet pins;
  };

  void write(int port, const PortDrive& drive);

  std::array<std::vector<Wire>, board::port_count> wires_;
  std::array<LineSet, board::port_count> wired_{}, pulled_up_{};
  std::array<PortDrive, board::port_count> driven_{};
  std::vector<Tap> taps_;
  std::vector<DisplayModule*> displays_;
  sc_core::sc_event reset_fell_{"reset_fell"};
  Time now_{};
  bool is_in_reset_ = false;
};

}  // namespace lcdsim::processors
