#pragma once

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/firmware/clock.hpp>

#include "field.hpp"
#include "unwinder.hpp"

struct avr_t;

namespace lcdsim::firmware::avr {

/// Executes a program's instructions. It is a simavr core without any of simavr's peripherals.
class Cpu {
 public:
  /// How an instruction gets at an I/O register.
  struct Access {
    IoAddress address;
    Cycle at;
    std::uint8_t only_bit = 0;  ///< as a mask, for SBI and CBI
  };
  /// What the CPU asks of the rest of the chip.
  class Bus {
   public:
    virtual std::uint8_t read(const Access& access) = 0;
    virtual void write(const Access& access, std::uint8_t value) = 0;
    virtual void wdr() = 0;
    virtual void spm() = 0;

   protected:
    ~Bus() = default;
  };

  /// Throws InputError.
  Cpu(const std::string& mcu, const Image& image);
  Cpu(const Cpu&) = delete;
  Cpu& operator=(const Cpu&) = delete;
  ~Cpu();

  /// Starts the program again, with the registers below `ram_start` on `bus`. RAM is kept.
  void reset(Bus& bus, IoAddress ram_start);
  void clear_ram();
  /// Runs one instruction or more, and stops once `end` has come or yield() is called.
  void run(Cycle end);
  void yield();
  /// Lets cycles pass without an instruction.
  void stall(Cycle cycles);
  Cycle cycle() const;

  bool interrupts_enabled() const;
  /// False also just after SEI or RETI, which one more instruction follows.
  bool is_interruptible() const { return interrupts_enabled() && !has_just_enabled_; }
  void enter_interrupt(int vector);
  /// Whether it has executed SLEEP, and has not been woken since.
  bool is_asleep() const;
  void wake();
  bool jumps_to_itself() const;
  /// Why it has crashed, if it has.
  const std::string& crash() const { return crash_; }

  /// The register that the next instruction reads in its first cycle, or zero.
  IoAddress read_next() const;
  /// The bits that the code goes on to test, of the register that it is reading; all if unknown.
  std::uint8_t tested_bits() const;
  void save(CpuState& state) const;

  /// SPM's operands: RAMPZ and Z, and R1 and R0.
  std::pair<Address, std::uint16_t> spm_operands() const;
  /// The byte of flash at `address`, which now counts as a part of the program.
  std::uint8_t& programmed(Address address);
  std::size_t eeprom_size() const;

 private:
  struct Hooks;

  std::uint16_t word_at(Address address) const;
  /// The instruction after the present one.
  std::uint16_t next_opcode() const;

  avr_t* avr_;
  std::unique_ptr<Hooks> hooks_;
  Bus* bus_ = nullptr;
  Address entry_, code_end_;
  bool has_just_enabled_ = false;
  std::string crash_;
};

}  // namespace lcdsim::firmware::avr
