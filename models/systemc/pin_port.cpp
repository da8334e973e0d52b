#include "pin_port.hpp"

#include "reporter.hpp"

namespace lcdsim {
namespace {

/// Whether a new port would belong to `module`, as it does while that is being constructed.
bool takes_children(const sc_core::sc_module& module) {
  struct Probe : sc_core::sc_object {
    Probe() : sc_object(sc_core::sc_gen_unique_name("probe")) {}
  };
  return Probe().get_parent_object() == &module;
}

}  // namespace

PinPort::PinPort(PinModule& module, const char* name, Lines lines) : PinPort(name, lines) {
  module.ports_.push_back(this);
}

PinPort::PinPort(PinModule& module, Pin pin) : PinPort(module, to_string(pin).c_str(), {pin, 1}) {
  module.single_pins_[static_cast<std::size_t>(pin)] = this;
}

template <class... Types>
bool PinPort::carry_one_of() {
  return ((dynamic_cast<sc_core::sc_signal_in_if<Types>*>(get_interface()) != nullptr &&
           (carry<Types>(), true)) ||
          ...);
}

void PinPort::connect() {
  using sc_dt::sc_lv, sc_dt::sc_uint;
  if (size() == 0) {
    read_ = nullptr;  // it may be bound to a parent's port that was left open
    return;
  }
  if (read_ == nullptr &&
      !carry_one_of<bool, sc_dt::sc_logic, std::uint8_t, std::uint16_t, std::uint32_t, sc_uint<4>,
                    sc_uint<8>, sc_uint<16>, sc_uint<18>, sc_lv<1>, sc_lv<4>, sc_lv<8>, sc_lv<16>,
                    sc_lv<18>>()) {
    throw InputError(
        "{}: its signal's type is not known; bind a signal of bool, sc_logic, an unsigned integer, "
        "sc_uint, sc_bv or sc_lv, and by the port's name",
        name());
  }
  signal_ = find_(*get_interface());
}

bool PinPort::can_drive(bool only_output) const {
  const auto* channel = dynamic_cast<const sc_core::sc_object*>(get_interface());
  const std::string_view kind = channel != nullptr ? channel->kind() : "";
  return only_output || (can_float_ && (kind == "sc_signal_resolved" || kind == "sc_signal_rv"));
}

PinModule::PinModule(const sc_core::sc_module_name& name, const Port& port)
    : PinModule(name, port, WithMembers()) {
  add_other_pins();
}

void PinModule::add_other_pins() {
  for (const Pin each : port_.pins.list()) pin(each);
}

PinPort& PinModule::pin(Pin which) {
  if (PinPort* const port = single_pins_[static_cast<std::size_t>(which)]) return *port;
  if (!takes_children(*this))
    throw InputError("{} has no pin {} on the {} bus", name(), to_string(which), port_.bus.name);
  return own_.emplace_back(*this, which);
}

PinSet PinModule::pins_on(const PinPort& other, std::uint32_t bits) const {
  PinSet pins;
  for (const PinPort* port : ports_) {
    if (!port->pins().empty() && port->get_interface() == other.get_interface())
      pins |= port->lines().spread(bits) & port_.pins;
  }
  return pins;
}

std::vector<PinPort*> PinModule::connect_ports() {
  std::vector<PinPort*> bound;
  for (PinPort* port : ports_) {
    port->connect();
    if (port->pins().any_of(port_.pins)) {
      bound.push_back(port);
    } else if (!port->pins().empty()) {
      report_to_kernel(Severity::Note, fmt::format("{} is bound, but is no pin of the {} bus",
                                                   port->name(), port_.bus.name));
    }
  }
  return bound;
}

}  // namespace lcdsim
