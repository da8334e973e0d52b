// The module's pins and reports. Its socket is in socket.cpp.

#include "display_module.hpp"

#include <algorithm>

#include "traces.hpp"

namespace lcdsim {
namespace {

void add_displays(const std::vector<sc_core::sc_object*>& objects,
                  std::vector<DisplayModule*>& to) {
  for (sc_core::sc_object* object : objects) {
    add_displays(object->get_child_objects(), to);
    if (auto* display = dynamic_cast<DisplayModule*>(object)) to.push_back(display);
  }
}

}  // namespace

std::vector<DisplayModule*> all_displays() {
  std::vector<DisplayModule*> displays;
  add_displays(sc_core::sc_get_top_level_objects(), displays);
  return displays;
}

DisplayModule::DisplayModule(const sc_core::sc_module_name& name, const Setup& setup)
    : DisplayModule(name, setup, setup.family().name) {}

DisplayModule::DisplayModule(const sc_core::sc_module_name& name, const Setup& setup,
                             std::string_view family)
    : DisplayModule(name, setup, family, WithMembers()) {
  add_other_pins();
}

DisplayModule::DisplayModule(const sc_core::sc_module_name& name, const Setup& setup,
                             std::string_view family, WithMembers tag)
    : PinModule(name, setup.port(), tag),
      device_(make_device(setup)),
      link_(*device_),
      reporter_(this->name(), setup.caller) {
  if (setup.family().name != family) {
    throw InputError("{}: {} is not a display of the {} family", this->name(), setup.display().name,
                     family);
  }
  socket.register_b_transport(this, &DisplayModule::b_transport);
  socket.register_transport_dbg(this, &DisplayModule::transport_dbg);
  add_observer(reporter_);
}

DisplayModule::~DisplayModule() = default;

void DisplayModule::end_of_elaboration() {
  const Port& port = device_->port();
  PinSet bound, undrivable;
  for (PinPort* each : connect_ports()) {
    const PinSet pins = each->pins() & port.pins;
    bound |= pins;
    const bool only_output = (pins - port.outputs).empty();
    const bool answers = only_output || pins.any_of(db0_17.pins() | Pin::SDA);
    if (!only_output) inputs_.push_back(each);
    if (answers) (each->can_drive(only_output) ? outputs_ : mute_).push_back(each);
    if (!each->can_drive(only_output)) undrivable |= pins;
  }
  ties_ = port.ties(port.pins - bound);
  answering_ = bound - undrivable - port.outputs;
  has_free_outputs_ = bound.any_of(port.outputs);
  tick_ = std::max(to_time(sc_core::sc_get_time_resolution()), 1_ps);

  if (osc.size() + cl1.size() + m.size() + com.size() + seg.size() > 0) {
    if (device_->drive_lines().commons == 0) {
      throw InputError("{}: {} has no drive signals to bind; trace_scan() shows its scan", name(),
                       setup().display().name);
    }
    traces().follow_scan({}, osc.size() > 0);
    add_observer(traces(), true);
  }

  SC_METHOD(respond);
  sensitive << wake_;
  if (!inputs_.empty()) connect_inputs(bound, undrivable);
}

void DisplayModule::connect_inputs(PinSet bound, PinSet undrivable) {
  const Port& port = device_->port();
  const bool takes_calls = socket.size() > 0 || has_byte_target_;
  if (takes_calls) {
    const PinSet video = video_controls | (port.bus.is_parallel() ? PinSet() : db0_17.pins());
    beside_socket_ = (bound - port.outputs) & (supplies | Pin::RESET | Pin::CL | Pin::FR | video);
  }
  has_bus_at_pins_ = !takes_calls || !(bound - port.outputs - beside_socket_).empty();
  if (has_byte_target_ && has_bus_at_pins_) {
    throw InputError("{}: has a byte-level target, which works {}; bind any signal there instead",
                     name(), to_string(bound - port.outputs - beside_socket_));
  }
  if (const PinSet missing = port.needed - bound; has_bus_at_pins_ && !missing.empty()) {
    throw InputError("{}: the {} bus needs {} bound", name(), to_string(port.bus),
                     to_string(missing));
  }
  if (!has_bus_at_pins_) ties_ = port.idle().only(port.pins - bound);
  route_.link->send(Recording{0_ps, undrivable});
  SC_METHOD(sample_pins);
  sensitive << answered_;
  for (const PinPort* input : inputs_) sensitive << input->get_interface()->default_event();
}

/// The socket may have taken the display past the kernel's time. A pulse on RESET then comes late,
/// but keeps its length.
Time DisplayModule::time_of_edge(Time now, const Levels& levels) {
  const Time at = std::max(now + lag_, device_->now());
  const bool is_over = levels.only(beside_socket_) == device_->port().idle().only(beside_socket_);
  lag_ = is_over ? 0_ps : at - now;
  return at;
}

void DisplayModule::sample_pins() {
  const Time now = display_time();
  Levels levels = ties_;
  for (const PinPort* input : inputs_) levels = levels | input->read();
  // The wire keeps the display's own level until the next tick, which would look like the host's.
  if (tick_ > 1_ps) levels = without_echo(levels, written_.only(answering_));
  if (pending_.open(now, *route_.link)) deliver();
  if (!beside_socket_.empty()) {
    const Levels bus = levels.with(beside_socket_, {});
    socket_has_bus_ = std::exchange(bus_at_pins_, bus) == bus && socket_has_bus_;
    if (socket_has_bus_) levels = device_->host_levels().with(beside_socket_, levels);
  }

  const Time at =
      beside_socket_.empty() ? std::max(now, device_->now()) : time_of_edge(now, levels);
  wake_at(now + (pending_.add(at, levels) ? tick_ : EdgeQueue::longest_delay), now);
}

void DisplayModule::wake_at(Time at, Time now) {
  if (at >= wake_time_) return;
  wake_time_ = at;
  wake_.notify(to_sc_time(at - now));
}

void DisplayModule::respond() {
  const Time now = display_time();
  wake_time_ = forever;
  pending_.commit(now, *route_.link);
  if (!pending_.empty()) wake_at(now + tick_, now);
  route_.link->look(now);

  const Time at = device_->now();
  if (at == now) planned_outputs_.clear();
  while (!planned_outputs_.empty() && planned_outputs_.front().at <= now) {
    write_outputs(planned_outputs_.front().levels, now);
    planned_outputs_.pop_front();
  }
  if (at == now) write_outputs(device_->output_at(now), now);
  // TE would run for ever, so it is followed only if it is bound.
  wake_at(!planned_outputs_.empty() ? planned_outputs_.front().at
          : at > now                ? (outputs_.empty() && !pending_.is_prompt() ? forever : at)
          : has_free_outputs_       ? device_->next_output_change(at)
                                    : device_->PinTarget::next_output_change(at),
          now);
  if (traces_) wake_at(traces_->play(now), now);
  deliver();
}

void DisplayModule::write_outputs(const Levels& levels, Time now) {
  for (PinPort* output : outputs_) {
    const PinSet pins = output->pins();
    if (now == 0_ps || levels.only(pins) != written_.only(pins)) output->write(levels);
  }
  // A host that drives the same level shows only now, and the wire has no event for that.
  if (tick_ > 1_ps && levels.only(answering_) != written_.only(answering_))
    answered_.notify(sc_core::SC_ZERO_TIME);
  written_ = levels;
  PinSet unheard;
  const char* signal = "";
  for (const PinPort* port : mute_) {
    if (!has_bus_at_pins_ || !port->pins().any_of(levels.driven())) continue;
    unheard |= port->pins() & levels.driven();
    const auto* channel = dynamic_cast<const sc_core::sc_object*>(port->get_interface());
    signal = channel != nullptr ? channel->name() : port->name();
  }
  if (unheard.empty()) return;
  reporter_.cannot_answer(unheard, signal);
  mute_.clear();
}

const Device& DisplayModule::device() {
  peek();
  return pending_.preview();
}

Verdict DisplayModule::verdict() {
  Verdict verdict = device().verdict();
  for (Finding& finding : verdict.findings) reporter_.excuse(finding);
  return verdict;
}

void DisplayModule::close_instant() {
  if (!pending_.empty()) pending_.commit(forever, *route_.link);
}

const Device& DisplayModule::peek() {
  pending_.commit(display_time(), *route_.link);
  deliver();
  return route_.link->look(display_time());
}

void DisplayModule::reroute(Route route) {
  route_ = route;
  device_->observe(route.observer);
}

void DisplayModule::host_samples(PinSet lines) {
  route_.link->sense(peek().now(), lines);
  deliver();
}

void DisplayModule::add_observer(Observer& observer, bool prompt) {
  if (prompt) pending_.be_prompt();
  observers_.add(observer);
  device_->observe(route_.observer);
}

void DisplayModule::remove_observer(const Observer* observer) {
  observers_.remove(observer);
  device_->observe(route_.observer);
}

void DisplayModule::observe(Observer* observer) {
  is_observed_ = true;
  remove_observer(&reporter_);
  if (observer == nullptr) {
    for (const Observer* user : std::exchange(users_, {})) remove_observer(user);
    return;
  }
  users_.push_back(observer);
  add_observer(*observer);
}

Traces& DisplayModule::traces() {
  if (!traces_) traces_ = std::make_unique<Traces>(*this, *device_);
  return *traces_;
}

void DisplayModule::add_trace(sc_core::sc_trace_file* file, const std::string& name) {
  traces().trace_fields(file, name);
  add_observer(traces(), true);
}

void DisplayModule::trace_scan(sc_core::sc_trace_file* file, const std::string& name) {
  traces().trace_scan(file, name);
  add_observer(traces(), true);
}

void DisplayModule::end_of_simulation() {
  close_instant();
  deliver();
  if (is_observed_) return;
  for (const auto& finding : verdict().findings) reporter_.add(finding);
  deliver();
}

}  // namespace lcdsim
