#pragma once

#include <deque>
#include <functional>

#include <sim_avr.h>
#include <sim_io.h>

#include "unwinder.hpp"

namespace lcdsim::firmware::avr {

using Cycle = avr_cycle_count_t;
constexpr Cycle no_cycle = ~Cycle{0};

/// A simavr core with a program in it, behind C++ callbacks.
class Cpu {
 public:
  /// Throws InputError.
  Cpu(const std::string& mcu, Frequency clock, const Image& image);
  Cpu(const Cpu&) = delete;
  Cpu& operator=(const Cpu&) = delete;
  ~Cpu();

  avr_t* core() const { return avr_; }
  std::uint8_t& operator[](avr_io_addr_t address) const { return avr_->data[address]; }
  /// The simavr peripherals of one kind, such as "port".
  template <class Module>
  std::vector<Module*> modules(std::string_view kind) const {
    std::vector<Module*> found;
    for (avr_io_t* io = avr_->io_port; io != nullptr; io = io->next) {
      if (io->kind != nullptr && io->kind == kind)
        found.insert(found.begin(), reinterpret_cast<Module*>(io));
    }
    return found;
  }

  /// These replace simavr's handler of a register, and return it.
  using Writer = std::function<void(std::uint8_t)>;
  using Reader = std::function<std::uint8_t()>;
  Writer on_write(avr_io_addr_t address, Writer writer);
  Reader on_read(avr_io_addr_t address, Reader reader);
  /// Called after a watchdog reset.
  std::function<void()> on_reset;
  /// Called when the cycle given to set_alarm() has come.
  std::function<void()> on_alarm;
  void set_alarm(Cycle at);

  Cycle cycle() const { return avr_->cycle; }
  /// When a write by the present instruction reaches the pins.
  Cycle end_of_write() const;
  Time time_of(Cycle cycle) const;
  Cycle cycle_at(Time time) const;
  void save(CpuState& state) const;

  void run_until(Cycle end);
  /// Whether it has ended for good: asleep or looping with interrupts off.
  bool halted() const;
  /// Why it has crashed, if it has.
  const std::string& crash() const { return crash_; }

 private:
  static void log(avr_t* avr, int level, const char* format, va_list arguments);

  avr_t* avr_;
  avr_io_t reset_hook_{};
  std::deque<Writer> writers_;
  std::deque<Reader> readers_;
  long double cycle_ps_;
  Address code_end_;
  std::string crash_;
};

}  // namespace lcdsim::firmware::avr
