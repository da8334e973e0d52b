#include "bus_master.hpp"

#include <algorithm>

#include "master_pins.hpp"

namespace lcdsim {

BusMaster::BusMaster(const sc_core::sc_module_name& name, const Setup& setup)
    : BusMaster(name, setup, setup.bus.protocol, setup.bus.chips) {}

BusMaster::BusMaster(const sc_core::sc_module_name& name, const Setup& setup, Protocol protocol,
                     int chips)
    : BusMaster(name, setup, protocol, chips, WithMembers()) {
  add_other_pins();
}

BusMaster::BusMaster(const sc_core::sc_module_name& name, const Setup& setup, Protocol protocol,
                     int chips, WithMembers tag)
    : PinModule(name, setup.port(), tag),
      link_(std::make_unique<MasterPins>(setup)),
      host_(Host::make(*link_)) {
  if (setup.bus.protocol != protocol || setup.bus.chips != chips) {
    throw InputError("{}: this is no master for the {} bus of {}", this->name(), setup.bus.name,
                     setup.display().name);
  }
  host_->driver().resume(0_ps, setup.port().idle());
  if (protocol == Protocol::I2c) host_->i2c().allow_stretching();
  SC_METHOD(drive);
  sensitive << link_->due();
}

BusMaster::~BusMaster() = default;

void BusMaster::connect(DisplayModule& display, PinSet left_out) {
  if (display.setup().bus != host_->setup().bus)
    throw InputError("{} is on the {} bus, and {} is not", name(), host_->setup().bus.name,
                     display.name());
  link_->tell(display);
  const Port port = display.setup().port();
  for (const Pin each : (port.pins - (port.outputs - Pin::SDO) - left_out).list()) {
    const std::string wire = fmt::format("{}_{}", basename(), to_string(each));
    pin(each)(
        wires_.emplace_back(sc_core::sc_gen_unique_name(wire.c_str(), true), sc_dt::SC_LOGIC_Z));
    display.pin(each)(wires_.back());
  }
}

void BusMaster::end_of_elaboration() { link_->use(connect_ports()); }

/// The one that connect() was given; or else the only one of its kind on the master's signals.
DisplayModule* BusMaster::find_display() const {
  if (link_->display() != nullptr) return link_->display();
  const Setup& own = host_->setup();
  std::vector<DisplayModule*> fits;
  for (DisplayModule* display : all_displays()) {
    const Setup& its = display->setup();
    const auto reaches_it = [&](const PinPort* port) { return !display->pins_on(*port).empty(); };
    if (its.display().name == own.display().name && its.given_options() == own.given_options() &&
        std::all_of(link_->ports().begin(), link_->ports().end(), reaches_it))
      fits.push_back(display);
  }
  return fits.size() == 1 ? fits[0] : nullptr;
}

/// Someone else may work the display's supply or RESET.
void BusMaster::start_of_simulation() {
  const DisplayModule* const display = find_display();
  if (display == nullptr) return;
  PinSet of_others = Pin::VDD | Pin::RESET;
  for (const PinPort* own : link_->ports()) of_others = of_others - own->pins();
  for (const PinPort* port : display->pin_ports()) {
    if (!port->pins().any_of(of_others)) continue;
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.set_sensitivity(&port->get_interface()->default_event());
    sc_core::sc_spawn(
        [this, port] {
          link_->follow(*port);
          if (!link_->model().powered()) host_->power_cycled();
        },
        nullptr, &options);
    follows_others_ = true;
  }
}

void BusMaster::drive() { link_->drive(); }

BusMaster::Turn::Turn(BusMaster& master) : master_(master) {
  // The caller may just have written the signal of the supply or of RESET.
  for (int delta = 0; master.follows_others_ && delta < 2; ++delta)
    sc_core::wait(sc_core::SC_ZERO_TIME);
  master.mutex_.lock();
  master.host_->driver().wait_until(master.link_->host_time());
}

BusMaster::Turn::~Turn() {
  if (master_.link_->was_interrupted() || sc_core::sc_is_unwinding()) {
    master_.link_->abandon();
    master_.host_->abandon_transfer(master_.link_->model().now());
  }
  master_.mutex_.unlock();
}

void BusMaster::Turn::finish() {
  Driver& driver = master_.host_->driver();
  driver.flush();
  master_.link_->sense(driver.now(), {});
}

void BusMaster::initialise(bool four_bits) {
  perform([&](Host& host) { lcdsim::initialise(host, four_bits); });
}

void BusMaster::write(Register target, const Words& words) {
  perform([&](Host& host) { host.write(target, words); });
}

Words BusMaster::read(Register source, std::size_t count) {
  return perform([&](Host& host) { return host.read(source, count); });
}

void BusMaster::command(std::uint32_t byte, const Words& data) {
  perform([&](Host& host) { host.command(byte, data); });
}

void BusMaster::write_text(std::string_view text) {
  write(Register::Data, link_->model().encode(text));
}

bool BusMaster::poll() {
  return perform([](Host& host) { return host.poll(); });
}

void BusMaster::pulse_reset(Time width) {
  perform([&](Host& host) { host.pulse_reset(width); });
}

bool masters::I2c::write_to(std::uint8_t address, const std::vector<std::uint8_t>& bytes) {
  return perform([&](Host& host) {
    I2cMaster& bus = host.i2c();
    const bool acknowledged =
        bus.start(address, false) &&
        std::all_of(bytes.begin(), bytes.end(), [&](std::uint8_t byte) { return bus.write(byte); });
    bus.stop();
    return acknowledged;
  });
}

std::vector<std::uint8_t> masters::I2c::read_from(std::uint8_t address, std::size_t count) {
  return perform([&](Host& host) {
    I2cMaster& bus = host.i2c();
    std::vector<std::uint8_t> bytes;
    if (bus.start(address, true)) {
      while (bytes.size() < count) bytes.push_back(bus.read(bytes.size() + 1 < count));
    }
    bus.stop();
    return bytes;
  });
}

}  // namespace lcdsim
