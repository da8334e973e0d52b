#include "processors.hpp"

#include <map>

#include "emulator.hpp"
#include "signal_load.hpp"

namespace lcdsim {
namespace {

using board::Line;

/// How far the processor may run ahead of the kernel while it touches no pin.
constexpr Time slice = 100_us;
constexpr std::size_t stack_size = std::size_t{4} << 20;

/// Runs `action`, and names the module in its InputError.
template <class Action>
auto in_module(const char* name, Action&& action) {
  try {
    return action();
  } catch (const InputError& problem) {
    throw InputError("{}: {}", name, problem.what());
  }
}

}  // namespace

struct Microcontroller::Parts {
  explicit Parts(const char* name) : reporter(name, Caller::Library) {}

  Reporter reporter;
  processors::SignalLoad load;
  std::unique_ptr<processors::Emulator> chip;
  std::map<Line, PinPort> pins, ports;  ///< a port by its first line
  sc_core::sc_event wake{"wake"};
};

Microcontroller::Microcontroller(const sc_core::sc_module_name& name, std::string_view platform,
                                 const std::string& path, const std::string& settings)
    : sc_module(name), parts_(std::make_unique<Parts>(this->name())) {
  auto& [reporter, load, chip, pins, ports, wake] = *parts_;
  chip.reset(in_module(this->name(), [&] {
    return lcdsim_make_emulator({platform, path, settings, parts_->load, parts_->reporter});
  }));
  load.on_edge = [this](Time at) { parts_->chip->note_edge(at); };

  std::map<char, int> widths;
  for (const auto& [label, line] : chip->pins()) {
    pins.try_emplace(line, label.c_str(), Lines{Pin::DB0, 1});
    widths[static_cast<char>('A' + line.port())] = line.bit() + 1;
  }
  for (const auto& [letter, width] : widths)
    ports.try_emplace(Line(letter, 0), fmt::format("P{}", letter).c_str(), Lines{Pin::DB0, width});
  SC_THREAD(run);
  set_stack_size(stack_size);
}

Microcontroller::~Microcontroller() = default;

PinPort& Microcontroller::pin(const std::string& name) {
  const auto found =
      parts_->pins.find(in_module(this->name(), [&] { return parts_->chip->line_named(name); }));
  if (found == parts_->pins.end())
    throw InputError("{}: {} is only analogue; use set_input()", this->name(), quote(name));
  return found->second;
}

PinPort& Microcontroller::port(char letter) {
  for (auto& [first, whole] : parts_->ports) {
    if ('A' + first.port() == std::toupper(letter)) return whole;
  }
  throw InputError("{}: the chip has no port {}", name(), quote({&letter, 1}));
}

void Microcontroller::drives(DisplayModule& display) { display.add_observer(*parts_->chip, true); }

void Microcontroller::set_input(const std::string& pin, const std::string& value) {
  in_module(name(), [&] { parts_->chip->set_input(pin, value); });
  if (sc_core::sc_start_of_simulation_invoked()) parts_->wake.notify(sc_core::SC_ZERO_TIME);
}

void Microcontroller::send(const std::string& bytes) {
  parts_->chip->send(bytes);
  if (sc_core::sc_start_of_simulation_invoked()) parts_->wake.notify(sc_core::SC_ZERO_TIME);
}

const std::string& Microcontroller::serial() const { return parts_->chip->serial(); }
Verdict Microcontroller::verdict() { return parts_->chip->verdict(); }

void Microcontroller::end_of_elaboration() {
  if (const sc_core::sc_time tick = sc_core::sc_get_time_resolution(); to_time(tick) > 1_ns) {
    throw InputError("{}: needs a time resolution of 1 ns or finer, as {} would move its edges",
                     name(), tick.to_string());
  }
  for (auto* group : {&parts_->pins, &parts_->ports}) {
    for (auto& [first, each] : *group) {
      each.connect();
      if (!each.pins().empty()) parts_->load.add(each, first);
    }
  }
  reset.connect();
  if (reset.pins().empty()) return;
  SC_METHOD(follow_reset);
  sensitive << reset.get_interface()->default_event();
}

void Microcontroller::start_of_simulation() {
  for (DisplayModule* display : all_displays()) {
    if (parts_->load.find(*display)) drives(*display);
  }
}

void Microcontroller::end_of_simulation() {
  for (const Finding& finding : verdict().findings) parts_->reporter.add(finding);
  parts_->reporter.deliver();
}

void Microcontroller::follow_reset() {
  if (reset.read().low.has(Pin::RESET)) parts_->load.begin_reset();
  parts_->wake.notify();
}

Time Microcontroller::wait_out_reset(Time delay) {
  parts_->load.release_all();
  for (;;) {
    while (!reset.pins().empty() && reset.read().low.has(Pin::RESET)) wait(parts_->wake);
    const Time released = kernel_time();
    if (parts_->load.end_reset(delay)) return released;
  }
}

void Microcontroller::run() {
  auto& [reporter, load, chip, pins, ports, wake] = *parts_;
  load.advance(wait_out_reset(chip->start_up()) + chip->start_up());
  in_module(name(), [this] { parts_->chip->power_up(); });
  for (;;) {
    if (load.is_in_reset()) {
      // The chip adds its own time, which the kernel has then reached.
      load.advance(wait_out_reset(chip->reset_time()));
      chip->reset();
    } else if (chip->has_stopped()) {
      wait(wake);
      load.advance(kernel_time());
    } else {
      run_a_slice();
    }
  }
}

void Microcontroller::run_a_slice() {
  auto& [reporter, load, chip, pins, ports, wake] = *parts_;
  chip->run_until(load.now() + slice);
  if (!load.synchronise(load.now())) return;
  reporter.deliver();
  if (const std::string why = chip->crash(); !why.empty()) {
    if (crash_.empty()) crash_ = why;
    report_to_kernel(Severity::Error, fmt::format("{}: error: the CPU crashed at {}\n  {}", name(),
                                                  timestamp(load.now()), why));
  }
}

}  // namespace lcdsim
