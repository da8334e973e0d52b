#include "master_pins.hpp"

namespace lcdsim {

MasterPins::MasterPins(const Setup& setup)
    : model_(make_device(setup)), levels_(setup.port().idle()) {
  show_model({0_ps, levels_});
}

void MasterPins::use(std::vector<PinPort*> ports) {
  ports_ = std::move(ports);
  for (const PinPort* port : ports_) {
    if (port->pins().any_of(model_->port().pulled_up & Pin::SCL)) stretchable_ = port;
  }
}

void MasterPins::send(Span<Edge> edges) {
  if (edges.empty()) return;
  queue_.assign(edges.begin(), edges.end());
  driven_ = modelled_ = 0;
  due_.notify();
  is_waiting_ = true;
  sc_core::wait(drained_);
  is_waiting_ = false;
  update_model();
}

void MasterPins::send(const Burst& burst) {
  burst.for_each_batch(levels_, [this](Span<Edge> edges) { send(edges); });
}

void MasterPins::wait_for(Time at) {
  is_waiting_ = true;
  wait_until(at + lag_);
  is_waiting_ = false;
}

Levels MasterPins::sense(Time now, PinSet sampled) {
  wait_for(now);
  lag_ = kernel_time() - now;
  is_waiting_ = true;
  // For the display's process to run, and its signals to update.
  for (int delta = 0; delta < 2; ++delta) sc_core::wait(sc_core::SC_ZERO_TIME);
  is_waiting_ = false;
  if (display_ != nullptr && !sampled.empty()) display_->host_samples(sampled);
  Levels wires{{}, {}, model_->port().pulled_up};
  for (const PinPort* port : ports_) wires = wires | port->read();
  return wires;
}

const Device& MasterPins::look(Time now) {
  // Asking the kernel for the time would fix its resolution during elaboration.
  if (now > 0_ps) wait_for(now);
  model_->advance(now);
  return *model_;
}

void MasterPins::drive() {
  const Time now = kernel_time();
  if (!released_at_ && driven_ < queue_.size() && queue_[driven_].at + lag_ <= now) {
    const Time at = queue_[driven_].at;
    const bool held_clock = levels_.low.has(Pin::SCL);
    lag_ = now - at;
    while (driven_ < queue_.size() && queue_[driven_].at == at) levels_ = queue_[driven_++].levels;
    if (stretchable_ != nullptr && held_clock && !levels_.low.has(Pin::SCL)) released_at_ = at;
  }
  write_ports();
  if (released_at_) {
    // UM10204, 3.1.9: the high phase starts when SCL really is high.
    if (stretchable_->read().low.has(Pin::SCL))
      return sc_core::next_trigger(stretchable_->get_interface()->default_event() | due_);
    lag_ = now - *std::exchange(released_at_, std::nullopt);
  }
  if (driven_ == queue_.size()) return drained_.notify();
  due_.notify(to_sc_time(queue_[driven_].at + lag_ - now));
}

void MasterPins::write_ports() {
  const Port& bus = model_->port();
  for (PinPort* port : ports_) {
    const PinSet pins = port->pins() - bus.outputs;
    if (pins.empty() || (written_ && written_->only(pins) == levels_.only(pins))) continue;
    // A two-state signal cannot float, so it shows the pull-up instead.
    const PinSet pulled = bus.pulled_up.any_of(pins) && !port->can_drive(false)
                              ? bus.pulled_up - levels_.low
                              : PinSet();
    port->write(levels_ | Levels::all(pulled, Level::High));
  }
  written_ = levels_;
}

void MasterPins::show_model(Edge edge) {
  edge = {std::max(edge.at, model_->now()), edge.levels.with(followed_, of_others_)};
  model_->apply(Span<Edge>(&edge, 1));
}

void MasterPins::update_model() {
  const Span<Edge> fresh =
      Span<Edge>(queue_).first(driven_).from(std::exchange(modelled_, driven_));
  if (followed_.empty()) return model_->apply(fresh);
  for (const Edge& edge : fresh) show_model(edge);
}

void MasterPins::follow(const PinPort& port) {
  update_model();
  followed_ |= port.pins();
  of_others_ = of_others_.with(port.pins(), port.read());
  show_model({host_time(), levels_});
}

void MasterPins::abandon() {
  update_model();
  queue_.clear();
  driven_ = modelled_ = 0;
  released_at_.reset();
  is_waiting_ = false;
  levels_ = model_->port().idle();
  show_model({host_time(), levels_});
  due_.cancel();
  due_.notify(sc_core::SC_ZERO_TIME);
}

}  // namespace lcdsim
