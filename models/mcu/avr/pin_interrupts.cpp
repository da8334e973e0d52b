#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

class ExternalInterrupt final : public Peripheral {
 public:
  ExternalInterrupt(Soc& soc, const ExternalInterruptSpec& spec)
      : soc_(soc), spec_(spec), is_low_(soc.io.hidden_flag()) {
    soc.interrupts.add_edge(spec.vector);
    soc.io.define(spec.vector.flag.address).read_only = 0xFF;
    soc.interrupts.add({{spec.vector.number, spec.vector.enable, is_low_}});
    for (const Field field : {spec.sense, spec.vector.enable})
      soc.on_write(field.address, [this](const Write& write) { configure(write.at); });
  }

  void sleep(SleepMode mode, Cycle /*at*/) override { has_io_clock_ = mode <= SleepMode::Idle; }

 private:
  enum class Sense : std::uint8_t { LowLevel, AnyEdge, FallingEdge, RisingEdge };

  Sense sense() const {
    const bool has_only_edges = spec_.sense.in(0xFF) == 1;
    return static_cast<Sense>(soc_.io[spec_.sense] + (has_only_edges ? 2 : 0));
  }

  void configure(Cycle at) {
    const bool is_level = sense() == Sense::LowLevel, is_enabled = soc_.io.has(spec_.vector.enable);
    // An edge sets the flag even while the interrupt is masked.
    soc_.gpio.watch(watcher_, is_enabled || !is_level, at);
    soc_.io.set(is_low_, is_level && is_enabled && !soc_.gpio.level(spec_.pin, at));
    if (is_level) soc_.io.set(spec_.vector.flag, false);
  }

  void on_edge(bool high, Cycle at) {
    if (sense() == Sense::LowLevel) return soc_.io.set(is_low_, !high);
    if (sense() != Sense::AnyEdge && high != (sense() == Sense::RisingEdge)) return;
    soc_.io.set(spec_.vector.flag, true);
    if (!has_io_clock_ && !spec_.is_asynchronous && soc_.io.has(spec_.vector.enable))
      soc_.differs(at, fmt::format("an edge on {} woke the chip from a deep sleep; on this pin "
                                   "only a low level or a pin change interrupt does",
                                   to_string(spec_.pin)));
  }

  Soc& soc_;
  const ExternalInterruptSpec& spec_;
  Field is_low_;
  bool has_io_clock_ = true;
  Gpio::Watcher watcher_{spec_.pin, [this](bool high, Cycle at) { on_edge(high, at); }};
};

class PinChangeInterrupt final : public Peripheral {
 public:
  PinChangeInterrupt(Soc& soc, const PinChangeSpec& spec) {
    soc.interrupts.add_edge(spec.vector);
    soc.io.define(spec.vector.flag.address).read_only = 0xFF;
    for (const Line pin : spec.pins) {
      watchers_.push_back({pin, [&soc, &spec](bool /*high*/, Cycle /*at*/) {
                             soc.io.set(spec.vector.flag, true);
                           }});
    }
    soc.on_write(spec.pcmsk, [this, &soc](const Write& write) {
      for (std::size_t index = 0; index < watchers_.size(); ++index)
        soc.gpio.watch(watchers_[index], (write.value >> index & 1) != 0, write.at);
    });
  }

 private:
  std::vector<Gpio::Watcher> watchers_;
};

}  // namespace

void add_pin_interrupts(Soc& soc) {
  for (const auto& spec : soc.chip.external_interrupts) soc.add<ExternalInterrupt>(spec);
  for (const auto& spec : soc.chip.pin_changes) soc.add<PinChangeInterrupt>(spec);
}

}  // namespace lcdsim::mcu::avr
