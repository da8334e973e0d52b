#pragma once

#include <map>

#include <lcdsim/frontends/bench/history.hpp>
#include <lcdsim/frontends/bench/session.hpp>

#include "lcdsim.h"

/// What is behind the C API's handle.
struct lcdsim_display {
  lcdsim_display(const lcdsim::Setup& setup, std::size_t history_bytes);

  lcdsim::Host& host() { return session.host(); }
  lcdsim::Driver& driver() { return host().driver(); }

  std::unique_ptr<lcdsim::Device> device;
  lcdsim::DirectLink link;
  std::optional<lcdsim::History> history;
  lcdsim::Session session;
  lcdsim::Time call_cost{};
  lcdsim::Time spi_period{};
  lcdsim::SpiMode spi_mode = lcdsim::SpiMode::Mode3;
  std::map<std::string, lcdsim::Pin, std::less<>> pins_by_name;

  // What the latest answers point into.
  std::string text;
  lcdsim::Image dots;
  lcdsim::Verdict verdict;
  std::vector<lcdsim_finding> findings;
  std::vector<lcdsim_margin> margins;
};

namespace lcdsim::capi {

/// Keeps the message for lcdsim_error(), and for the display's verdict.
void remember_failure(lcdsim_display* display, const char* function, const char* problem) noexcept;

/// Runs the body of a C function, which must let no exception out.
template <class Result, class Body>
Result guarded(lcdsim_display* display, const char* function, Result on_failure,
               Body&& body) noexcept {
  try {
    if (display == nullptr) throw InputError("the display is NULL");
    return body(*display);
  } catch (const std::exception& problem) {
    remember_failure(display, function, message_of(problem).c_str());
    return on_failure;
  }
}

template <class T>
T* not_null(T* pointer, std::string_view name) {
  if (pointer == nullptr) throw InputError("'{}' is NULL", name);
  return pointer;
}

}  // namespace lcdsim::capi
