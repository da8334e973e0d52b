#include "gpio.hpp"

#include <algorithm>

#include <lcdsim/buses/checks/mcu_rules.hpp>

namespace lcdsim::mcu::avr {
namespace {

/// Set-up code often writes a taken pin once or twice. Code that goes on doing so means to use it.
constexpr int writes_of_a_signal = 4;

void assign(std::uint8_t& bits, LineSet mask, bool on) { bits = on ? bits | mask : bits & ~mask; }

}  // namespace

Gpio::Gpio(const Chip& chip, Io& io, Cpu& cpu, Scheduler& scheduler, Board& board)
    : chip_(chip), io_(io), cpu_(cpu), scheduler_(scheduler), board_(board) {
  for (const PortSpec& spec : chip.ports) {
    Port& port = ports_[spec.name - 'A'];
    port.spec = &spec;
    port.index = spec.name - 'A';
    define_registers(port);
    board_.drive(board_.now(), port.index, {});
  }
  io_.define(chip.pull_up_disable.address).after.emplace_back([this](const Write& write) {
    for (const PortSpec& spec : chip_.ports) put_out(ports_[spec.name - 'A'], write.at);
  });
  if (!chip.jtag_pins.empty()) {
    io_.define(chip.jtag_disable.address).after.emplace_back([this](const Write& write) {
      write_jtd(write);
    });
  }
  for (const auto& [address, pins] : chip.input_disables) {
    io_.define(address).after.emplace_back([this, &list = pins](const Write& write) {
      for (std::size_t bit = 0; bit < list.size(); ++bit) {
        if (list[bit])
          assign(ports_[list[bit].port()].deaf, list[bit].mask(), (write.value >> bit & 1) != 0);
      }
    });
  }
}

/// JTD changes only when the same value is written twice within four cycles.
void Gpio::write_jtd(const Write& write) {
  const Field jtd = chip_.jtag_disable;
  const bool was_set = (write.was & jtd.mask) != 0;
  if (jtd_sequence_.take(write.at) || write.sets(jtd) == was_set) return;
  io_.set(jtd, was_set);
  jtd_sequence_.open(write.at);
}

void Gpio::define_registers(Port& port) {
  const auto update = [this, &port](Cycle at, std::uint8_t changed) {
    latch_inputs(at);
    check_taken(port, changed, at);
    put_out(port, at);
  };
  io_.define(port.spec->ddr).read_only = io_.define(port.spec->port).read_only = ~port.spec->pins;
  io_.define(port.spec->ddr).after.emplace_back([=](const Write& write) { update(write.at, 0); });
  io_.define(port.spec->port).after.emplace_back([=](const Write& write) {
    update(write.at, write.value ^ write.was);
  });

  Register& pin = io_.define(port.spec->pin);
  pin.name = fmt::format("PIN{}", port.spec->name);
  pin.strobes = 0xFF;
  pin.read = [this, &port](Cycle at) {
    return static_cast<std::uint8_t>(read(port, at) & ~port.deaf);
  };
  if (chip_.is_classic) return;
  pin.after.emplace_back([this, update, &port](const Write& write) {
    io_[port.spec->port] ^= write.value & port.spec->pins;
    update(write.at, write.value);
  });
}

void Gpio::set(const Claim& claim, Override how) {
  if (!claim.pin) return;
  Port& port = ports_[claim.pin.port()];
  const Claim*& holder = port.claims[claim.pin.bit()];
  if (how == Override::None && holder != &claim) return;
  holder = how == Override::None ? nullptr : &claim;
  const LineSet mask = claim.pin.mask();
  assign(port.overridden, mask, how != Override::None);
  assign(port.ones, mask,
         how == Override::High || how == Override::DrivenHigh || how == Override::OpenDrainHigh);
  assign(port.forced_out, mask, how == Override::DrivenLow || how == Override::DrivenHigh);
  assign(port.forced_in, mask, how == Override::Input);
  assign(port.open_drain, mask, how == Override::OpenDrainLow || how == Override::OpenDrainHigh);
}

void Gpio::put_out(Port& port, Cycle at) {
  const unsigned latch = io_[port.spec->port];
  const unsigned outputs = (io_[port.spec->ddr] | port.forced_out) & ~port.forced_in;
  const unsigned ones = (latch & ~port.overridden) | (port.ones & (latch | ~port.open_drain));
  PortDrive drive;
  drive.low = outputs & ~ones;
  drive.high = outputs & ones & ~port.open_drain;
  drive.pulled_up = io_.has(chip_.pull_up_disable) ? 0 : latch & ~outputs & ~port.open_drain;
  if (std::exchange(port.drive, drive) == drive) return;
  board_.drive(scheduler_.clock().time_of(at), port.index, drive);
  if (!watchers_.empty()) notify(at);
}

void Gpio::check_taken(Port& port, std::uint8_t changed, Cycle at) {
  changed &= board_.wired(port.index);
  for (const Line pin : chip_.jtag_pins) {
    if (pin.port() == port.index && (changed & pin.mask()) != 0 && !io_.has(chip_.jtag_disable)) {
      board_.not_modelled(scheduler_.clock().time_of(at),
                          "pins that are JTAG's until the JTAGEN fuse is cleared");
    }
  }
  if (const Line reset = chip_.reset_pin;
      reset.port() == port.index && (changed & reset.mask()) != 0) {
    board_.differs(
        scheduler_.clock().time_of(at),
        to_string(reset) + " is RESET, and no output, until the RSTDISBL fuse is programmed");
  }
  changed &= port.overridden & ~port.open_drain;
  for (int index = 0; changed >> index != 0; ++index) {
    const Line pin{port.spec->name, index};
    if ((changed & pin.mask()) == 0 || ++port.ignored_writes[pin.bit()] < writes_of_a_signal)
      continue;
    board_.checker().report(mcu_rules::pin_taken, scheduler_.clock().time_of(at),
                            "{} did not follow its PORT bit, because it is {}", to_string(pin),
                            port.claims[pin.bit()]->owner);
  }
}

void Gpio::latch_inputs(Cycle at) {
  const IoAddress next = cpu_.read_next();
  if (next == 0) return;
  for (const Port& port : ports_) {
    if (port.spec == nullptr || port.spec->pin != next) continue;
    const PortDrive drive = board_.read(sampling_time(at), port.index, 0);
    // If the display is not driving yet, this write may start its access time, and the read is
    // judged by that.
    const bool is_answering =
        (drive.driven() & ~port.drive.driven() & board_.wired(port.index)) != 0;
    if (is_answering) board_.read(sampling_time(at), port.index, 0xFF);
    latched_ = {at, static_cast<std::uint8_t>(drive.ones()), is_answering};
  }
}

std::uint8_t Gpio::read(const Port& port, Cycle at) {
  if (latched_.at == at && latched_.is_judged) return latched_.levels;
  const PortDrive drive = board_.read(sampling_time(at), port.index, cpu_.tested_bits());
  if (latched_.at == at) return latched_.levels;
  check_open(port, drive, sampling_time(at));
  return static_cast<std::uint8_t>(drive.ones());
}

void Gpio::check_open(const Port& port, const PortDrive& drive, Time at) {
  const unsigned tested = cpu_.tested_bits();
  const bool is_one_pin = tested != 0 && (tested & (tested - 1)) == 0;
  if (!is_one_pin || ((drive.defined() | board_.wired(port.index)) & tested) != 0) return;
  board_.checker().describe(
      {board_.checker().chip(), mcu_rules::open_input}, std::max(at, board_.now()),
      [&](Finding& finding) {
        const std::string pin = board_.name_of({port.spec->name, __builtin_ctz(tested)});
        finding.message = fmt::format("the firmware read pin {}, which is open, and got 0", pin);
        finding.fix = fmt::format("say what is on the pin, as in --input {}=1", pin);
      });
}

PortDrive Gpio::sample(Line pin, Cycle at) {
  return board_.read(scheduler_.clock().time_of(at), pin.port(), pin.mask());
}

void Gpio::watch(const Watcher& watcher, bool on, Cycle at) {
  const auto found = std::find(watchers_.begin(), watchers_.end(), &watcher);
  if (!watcher.pin || on == (found != watchers_.end())) return;
  Port& port = ports_[watcher.pin.port()];
  if (on) {
    assign(port.seen, watcher.pin.mask(), level(watcher.pin, at));
    watchers_.push_back(&watcher);
  } else {
    watchers_.erase(found);
  }
  assign(port.watched, watcher.pin.mask(),
         std::any_of(watchers_.begin(), watchers_.end(),
                     [&](auto* each) { return each->pin == watcher.pin; }));
  for (const auto& tell : on_observed) tell(at);
  notify(at);
}

void Gpio::notify(Cycle at) {
  const Time now = scheduler_.clock().time_of(at);
  for (Port& port : ports_) {
    if (port.watched == 0) continue;
    const unsigned inputs = port.watched & ~port.drive.driven();
    const unsigned levels = inputs != 0 ? board_.read(now, port.index, 0).ones() : port.drive.high;
    const unsigned changed = (std::exchange(port.seen, levels) ^ levels) & port.watched;
    if (changed == 0) continue;
    for (const Watcher* watcher : std::vector(watchers_)) {
      if (watcher->pin.port() == port.index && (changed & watcher->pin.mask()) != 0)
        watcher->on_edge((levels & watcher->pin.mask()) != 0, at);
    }
  }
  // Only now, since a watcher may have let go of a pin.
  const bool hears_display = std::any_of(ports_.begin(), ports_.end(), [&](const Port& port) {
    return (port.watched & ~port.drive.driven() & board_.wired(port.index)) != 0;
  });
  const Time next = hears_display ? board_.next_change() : forever;
  if (next == forever) return scheduler_.cancel(follow_display_);
  scheduler_.set(follow_display_, std::max(next, now + scheduler_.clock().period()));
}

}  // namespace lcdsim::mcu::avr
