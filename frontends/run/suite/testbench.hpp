#pragma once

#include <exception>
#include <functional>
#include <memory>

#include <lcdsim/models/core/display_link.hpp>

namespace lcdsim::suite {

enum class Interface : std::uint8_t { Socket, Pins };

/// A display module, and a SystemC thread that works it through one of its interfaces.
/// SystemC elaborates once in a process: make all benches first, then call run() once.
class Testbench {
 public:
  using Body = std::function<void(DisplayLink&)>;

  Testbench(const Setup& setup, Interface interface, Observer& observer, Body body);
  ~Testbench();
  Testbench(const Testbench&) = delete;
  Testbench& operator=(const Testbench&) = delete;

  /// Runs the kernel until every body has returned. Throws what the first to fail has thrown.
  static void run();

 private:
  class Top;
  std::unique_ptr<Top> top_;
};

}  // namespace lcdsim::suite
