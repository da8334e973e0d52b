#pragma once

#include <avr_spi.h>
#include <avr_twi.h>

#include "gpio.hpp"

namespace lcdsim::firmware::avr {

/// Hardware that moves pins by itself, once an instruction has started it. simavr's own SPI and
/// TWI move no pins and take no heed of their clock settings, so these replace them.
class Peripheral {
 public:
  struct Context {
    Cpu& cpu;
    Gpio& gpio;
    const SerialPins& pins;
    /// Called with the cycle of each register access, before it and after it.
    std::function<void(Cycle)> catch_up;
  };

  explicit Peripheral(Context context) : context_(std::move(context)) {}
  virtual ~Peripheral() = default;
  Peripheral(const Peripheral&) = delete;
  Peripheral& operator=(const Peripheral&) = delete;

  Cycle next_step() const { return next_step_; }
  virtual void step() = 0;
  virtual void reset() = 0;
  /// The CPU as it started the present transfer.
  const CpuState& starter() const { return starter_; }
  Cycle started_at() const { return started_at_; }

 protected:
  Cpu& cpu() const { return context_.cpu; }
  Gpio& gpio() const { return context_.gpio; }
  const SerialPins& pins() const { return context_.pins; }
  void on_write(avr_io_addr_t address, std::function<void(std::uint8_t, Cycle)> writer);
  void start_at(Cycle cycle);
  void step_at(Cycle cycle) { next_step_ = cycle; }

 private:
  Context context_;
  Cycle next_step_ = no_cycle, started_at_ = no_cycle;
  CpuState starter_;
};

/// An SPI or a TWI master, as the ATmega datasheets describe them.
std::unique_ptr<Peripheral> make_spi(const Peripheral::Context& context, avr_spi_t& registers);
std::unique_ptr<Peripheral> make_twi(const Peripheral::Context& context, avr_twi_t& registers);

inline void Peripheral::on_write(avr_io_addr_t address,
                                 std::function<void(std::uint8_t, Cycle)> writer) {
  cpu().on_write(address, [this, writer = std::move(writer)](std::uint8_t value) {
    const Cycle at = cpu().end_of_write();
    context_.catch_up(at);
    writer(value, at);
    context_.catch_up(at);
  });
}

inline void Peripheral::start_at(Cycle cycle) {
  cpu().save(starter_);
  next_step_ = started_at_ = cycle;
}

}  // namespace lcdsim::firmware::avr
