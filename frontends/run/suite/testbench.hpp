#pragma once

#include <functional>
#include <memory>

#include <lcdsim/models/core/display_link.hpp>

namespace lcdsim::suite {

enum class Interface : std::uint8_t { Socket, Pins };

/// A display module, and a SystemC thread that works it through one of its interfaces.
class Testbench;
using Body = std::function<void(DisplayLink&)>;
/// SystemC elaborates once in a process: make all of them first, and then run them once.
std::shared_ptr<Testbench> make_testbench(const Setup& setup, Interface interface,
                                          Observer& observer, Body body);
/// Runs the kernel until every body has returned. Throws what the first to fail has thrown.
void run_testbenches();

}  // namespace lcdsim::suite
