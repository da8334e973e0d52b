// The module's pins and reports. Its socket is in socket.cpp.

#include "display_module.hpp"

#include <algorithm>

#include <lcdsim/models/core/causes.hpp>

namespace lcdsim {
namespace {

constexpr const char* message_type = "lcdsim";
/// How late an edge may be judged when the display has nothing to answer.
constexpr Time longest_delay = 100_us;
constexpr std::size_t edges_in_a_batch = 512;

/// A breach is counted and shown, but does not stop the simulation unless the user has asked for
/// that.
void keep_running_after_errors() {
  using sc_core::sc_report_handler;
  const auto before = sc_report_handler::set_actions(message_type, sc_core::SC_ERROR,
                                                     sc_core::SC_LOG | sc_core::SC_DISPLAY);
  if (before != sc_core::SC_UNSPECIFIED)
    sc_report_handler::set_actions(message_type, sc_core::SC_ERROR, before);
}

}  // namespace

DisplayModule::DisplayModule(const sc_core::sc_module_name& name, const Setup& setup)
    : sc_module(name), device_(make_device(setup)), link_(*device_) {
  for (const Pin each : device_->port().pins.list()) pin(each);
  socket.register_b_transport(this, &DisplayModule::b_transport);
  device_->observe(this);
  keep_running_after_errors();
}

DisplayModule::DisplayModule(const sc_core::sc_module_name& name, const Setup& setup,
                             std::string_view family)
    : DisplayModule(name, setup) {
  if (setup.family().name == family) return;
  throw InputError("{}: {} is not a display of the {} family", this->name(), setup.display().name,
                   family);
}

DisplayModule::~DisplayModule() = default;

PinPort& DisplayModule::add_port(const char* name, Lines lines) {
  return ports_.emplace_back(name, lines);
}

PinPort& DisplayModule::pin(Pin which) {
  PinPort*& port = single_pins_[static_cast<std::size_t>(which)];
  if (port == nullptr && sc_core::sc_get_curr_simcontext()->hierarchy_curr() != this) {
    throw InputError("{} has no pin {} on the {} bus", name(), to_string(which),
                     to_string(device_->setup().bus));
  }
  if (port == nullptr) port = &add_port(to_string(which).c_str(), {which, 1});
  return *port;
}

void DisplayModule::end_of_elaboration() {
  const Port& port = device_->port();
  PinSet bound, undrivable;
  for (PinPort& each : ports_) {
    const PinSet pins = each.pins() & port.pins;
    if (pins.empty()) continue;
    each.connect();
    bound |= pins;
    const bool only_output = (pins - port.outputs).empty();
    const bool answers = only_output || pins.any_of(db0_17.pins() | Pin::SDA);
    if (!only_output) inputs_.push_back(&each);
    if (answers && each.can_drive(only_output)) outputs_.push_back(&each);
    if (!each.can_drive(only_output)) undrivable |= pins;
  }
  ties_ = port.ties(port.pins - bound);
  has_free_outputs_ = bound.any_of(port.outputs);
  tick_ = std::max(to_time(sc_core::sc_get_time_resolution()), 1_ps);

  SC_METHOD(respond);
  sensitive << wake_;
  if (inputs_.empty()) return;
  if (const PinSet missing = port.needed - bound; !missing.empty()) {
    throw InputError("{}: the {} bus needs {} bound", name(), to_string(port.bus),
                     to_string(missing));
  }
  route_.link->send(Recording{0_ps, undrivable});
  SC_METHOD(sample_pins);
  for (const PinPort* input : inputs_) sensitive << input->get_interface()->default_event();
}

void DisplayModule::sample_pins() {
  const Time now = kernel_time();
  Levels levels = ties_;
  for (const PinPort* input : inputs_) levels = levels | input->read();
  if (!pending_.empty() && pending_.back().at >= now) pending_.pop_back();
  if (pending_.size() >= max_pending_) commit(now);

  const Levels& before = pending_.empty() ? device_->host_levels() : pending_.back().levels;
  const PinSet changed = (levels.low ^ before.low) | (levels.high ^ before.high);
  pending_.push_back({std::max(now, device_->now()), levels});
  wake_at(now + ((changed - passive_).empty() ? longest_delay : tick_), now);
}

void DisplayModule::commit(Time until) {
  const bool last_is_open = !pending_.empty() && pending_.back().at >= until;
  const auto end = pending_.end() - (last_is_open ? 1 : 0);
  route_.link->send(Span<Edge>(pending_).first(end - pending_.begin()));
  pending_.erase(pending_.begin(), end);
  passive_ = traced_.empty() ? device_->passive_pins() : PinSet();
  max_pending_ = device_->stays_passive() ? edges_in_a_batch : 1;
}

void DisplayModule::wake_at(Time at, Time now) {
  if (at >= wake_time_) return;
  wake_time_ = at;
  wake_.notify(to_sc_time(at - now));
}

void DisplayModule::respond() {
  const Time now = kernel_time();
  wake_time_ = forever;
  commit(now);
  if (!pending_.empty()) wake_at(now + tick_, now);
  route_.link->look(now);

  const Time at = device_->now();
  const Levels levels = device_->output_at(at);
  for (PinPort* output : outputs_) {
    const PinSet pins = output->pins();
    if (now == 0_ps || levels.only(pins) != written_.only(pins)) output->write(levels);
  }
  written_ = levels;
  // TE would run for ever, so it is followed only if it is bound.
  wake_at(has_free_outputs_ ? device_->next_output_change(at)
                            : device_->PinTarget::next_output_change(at),
          now);

  if (traced_.empty()) return;
  const auto fields = device_->fields();
  std::transform(fields.begin(), fields.end(), traced_.begin(),
                 [](auto& field) { return field.value; });
  if (device_->busy_until() > at) wake_at(device_->busy_until(), now);
}

const Device& DisplayModule::device() {
  if (!pending_.empty()) commit(forever);
  return route_.link->look(kernel_time());
}

const Device& DisplayModule::peek() {
  commit(kernel_time());
  return route_.link->look(kernel_time());
}

void DisplayModule::reroute(Route route) {
  if (route.link != route_.link) host_.reset();
  route_ = route;
  device_->observe(route.observer);
}

void DisplayModule::host_samples(PinSet lines) {
  device();
  route_.link->sense(device_->now(), lines);
}

void DisplayModule::add_trace(sc_core::sc_trace_file* file, const std::string& name) {
  const auto fields = device_->fields();
  traced_.resize(fields.size());
  for (std::size_t index = 0; index < fields.size(); ++index) {
    traced_[index] = fields[index].value;
    sc_core::sc_trace(file, traced_[index], name + "." + fields[index].name, fields[index].bits);
  }
}

void DisplayModule::on_finding(const Finding& finding) {
  Finding worded = finding;
  reword(worded, device_->setup().caller);
  report(worded);
}

void DisplayModule::report(const Finding& finding) {
  const auto key = fmt::format("{} {}", finding.rule, to_string(finding.severity));
  if (finding.waived || std::find(reported_.begin(), reported_.end(), key) != reported_.end())
    return;
  reported_.push_back(key);
  const auto severity =
      lookup<sc_core::sc_severity>(finding.severity, {{Severity::Note, sc_core::SC_INFO},
                                                      {Severity::Warning, sc_core::SC_WARNING},
                                                      {Severity::Error, sc_core::SC_ERROR}});
  const auto message = fmt::format("{}: {}", name(), to_string(finding));
  sc_core::sc_report_handler::report(severity, message_type, message.c_str(), nullptr, 0);
}

void DisplayModule::end_of_simulation() {
  if (observed_) return;
  for (const auto& finding : verdict().findings) report(finding);
}

}  // namespace lcdsim
