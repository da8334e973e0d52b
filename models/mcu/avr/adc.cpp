#include <algorithm>

#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

/// In cycles of the ADC's clock.
constexpr int first_conversion = 25, conversion = 13;
constexpr int steps = 1024;
constexpr Frequency fastest_clock = 1_MHz;

class Adc final : public Peripheral {
 public:
  Adc(Soc& soc, const AdcSpec& spec)
      : soc_(soc), io_(soc.io), spec_(spec), gate_{spec.power_off, "the ADC"} {
    soc.interrupts.add_edge({spec.vector, ADIE, ADIF});
    io_.define(ADCSRA).gate = &gate_;
    soc.on_write(ADCSRA, [this](const Write& write) { control(write.at); });
    // Reading the low byte holds the result until the high byte is read.
    io_.define(spec.adcl).read = [this](Cycle /*at*/) {
      is_held_ = true;
      return static_cast<std::uint8_t>(adjusted());
    };
    io_.define(spec.adcl + 1).read = [this](Cycle /*at*/) {
      is_held_ = false;
      return static_cast<std::uint8_t>(adjusted() >> 8);
    };
    io_.define(spec.adcl + 1).name = "the ADC's result";
  }

  void sleep(SleepMode mode, Cycle at) override {
    // Arduino leaves it enabled, and nobody takes the result of a conversion that idle starts.
    const bool starts =
        (mode == SleepMode::Idle && io_.has(ADIE)) || mode == SleepMode::NoiseReduction;
    if (starts && io_.has(ADEN) && !alarm_.is_set()) start(at);
    if (mode > SleepMode::NoiseReduction) soc_.scheduler.cancel(alarm_);
    if (mode == SleepMode::Awake) control(at);
  }

 private:
  unsigned adjusted() const { return io_.has(spec_.adlar) ? result_ << 6 : result_; }

  void control(Cycle at) {
    if (!io_.has(ADEN)) {
      soc_.scheduler.cancel(alarm_);
      is_first_ = true;
    } else if (io_.has(ADSC) && !alarm_.is_set()) {
      start(at);
    }
    io_.set(ADSC, alarm_.is_set());
    if (io_.has(ADEN) && io_.has(ADATE) && io_.has(spec_.trigger))
      soc_.not_modelled(at, "the ADC's trigger sources");
  }

  void start(Cycle at) {
    io_.set(ADSC, true);
    sample_ = convert(at);
    if (const Frequency clock{soc_.scheduler.clock().rate().hertz / (1 << std::max(io_[ADPS], 1U))};
        clock.hertz > fastest_clock.hertz)
      soc_.differs(at, fmt::format("the ADC's clock is {}; above {} its results are wrong",
                                   to_string(clock), to_string(fastest_clock)));
    const Cycle cycles = (std::exchange(is_first_, false) ? first_conversion : conversion)
                         << std::max(io_[ADPS], 1U);
    // A time, since it goes on while the CPU's clock is stopped to reduce noise.
    soc_.scheduler.set(alarm_, soc_.time_of(at + cycles));
  }

  unsigned convert(Cycle at) {
    const auto input = spec_.inputs.find(io_[spec_.mux5] << 5 | io_[spec_.mux]);
    const auto reference = spec_.references.find(io_[spec_.refs]);
    if (input == spec_.inputs.end() || reference == spec_.references.end()) {
      soc_.not_modelled(at, "a differential, temperature or reserved input of the ADC");
      return 0;
    }
    const auto volts = [&](const AdcSpec::Source& source) {
      if (source.pin == board::avcc_line) return soc_.board.supply().volts;
      return (source.pin ? soc_.board.voltage(soc_.time_of(at), source.pin) : source.voltage).volts;
    };
    return static_cast<unsigned>(std::clamp(
        volts(input->second) * steps / std::max(volts(reference->second), 1e-3), 0.0, steps - 1.0));
  }

  void finish(Cycle at) {
    if (!is_held_) result_ = sample_;
    io_.set(ADIF, true);
    io_.set(ADSC, false);
    if (io_.has(ADATE) && !io_.has(spec_.trigger)) start(at);
  }

  Soc& soc_;
  Io& io_;
  const AdcSpec& spec_;
  const IoAddress ADCSRA = spec_.adcsra;
  const Field ADEN = flag(ADCSRA, 7), ADSC = flag(ADCSRA, 6), ADATE = flag(ADCSRA, 5),
              ADIF = flag(ADCSRA, 4), ADIE = flag(ADCSRA, 3), ADPS = bits(ADCSRA, 2, 0);

  Gate gate_;
  unsigned sample_ = 0, result_ = 0;
  bool is_first_ = true, is_held_ = false;
  Alarm alarm_{[this](Cycle at) { finish(at); }};
};

}  // namespace

void add_adc(Soc& soc, const AdcSpec& spec) { soc.add<Adc>(spec); }

}  // namespace lcdsim::mcu::avr
