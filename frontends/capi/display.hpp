#pragma once

#include <map>

#include <lcdsim/frontends/report/outputs.hpp>
#include <lcdsim/frontends/viewer/viewer.hpp>

#include "lcdsim.h"

namespace lcdsim::capi {

/// The settings that are about the run, and not the display.
struct Settings {
  Time call_cost = 100_ns;
  std::optional<std::size_t> history_budget;
  OutputPaths outputs;
  bool live = false, pauses_on_error = false;
};

}  // namespace lcdsim::capi

/// What is behind the C API's handle.
struct lcdsim_display {
  lcdsim_display(const lcdsim::Setup& setup, const lcdsim::capi::Settings& settings);
  lcdsim_display(lcdsim::Tappable& source, const lcdsim::capi::Settings& settings);
  ~lcdsim_display();

  /// Throws InputError if someone else drives the display.
  lcdsim::Host& host();
  lcdsim::Driver& driver() { return host().driver(); }

  // Its own display; or how to let go of someone else's.
  std::unique_ptr<lcdsim::Device> device;
  std::optional<lcdsim::DirectLink> link;
  std::function<void()> detach;

  lcdsim::Session session;
  lcdsim::Outputs outputs;
  std::unique_ptr<lcdsim::viewer::Viewer> window;  ///< of a live run
  lcdsim::Time call_cost;
  lcdsim::Time spi_period = std::chrono::microseconds(1);
  lcdsim::SpiMode spi_mode = lcdsim::SpiMode::Mode3;
  std::map<std::string, lcdsim::Pin, std::less<>> pins_by_name;

  // What the latest answers point into.
  std::string text;
  lcdsim::Image dots;
  lcdsim::Verdict verdict;
  std::vector<lcdsim_finding> findings;
  std::vector<lcdsim_margin> margins;

 private:
  explicit lcdsim_display(const lcdsim::capi::Settings& settings);
  void start(const lcdsim::capi::Settings& settings);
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
