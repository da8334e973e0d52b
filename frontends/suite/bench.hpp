#pragma once

#include <exception>
#include <functional>
#include <memory>

#include <lcdsim/models/core/display_link.hpp>

namespace lcdsim {

enum class Interface : std::uint8_t { Socket, Pins };

/// A display module, and a SystemC thread that works it through one of its interfaces.
/// SystemC elaborates once in a process: make all benches first, then call run() once.
class Bench {
 public:
  using Body = std::function<void(DisplayLink&)>;

  Bench(const Setup& setup, Interface interface, Observer& observer, Body body);
  ~Bench();
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;

  /// Runs the kernel until every body has returned. Throws what the first to fail has thrown.
  static void run();

 private:
  class Top;
  std::unique_ptr<Top> top_;
};

}  // namespace lcdsim
