#pragma once

#include <lcdsim/models/mcu/core/clock.hpp>

#include "chip.hpp"
#include "instruction.hpp"
#include "status.hpp"
#include "unwinder.hpp"

namespace lcdsim::mcu::avr {

/// Executes a program's instructions, each in the cycles that the manual gives it.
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
    virtual bool requests_interrupt() const = 0;
    virtual void wdr() = 0;
    virtual void spm() = 0;

   protected:
    ~Bus() = default;
  };

  /// The registers in I/O space that are the CPU's own.
  static constexpr IoAddress RAMPZ = 0x5B, EIND = 0x5C, SPL = 0x5D, SPH = 0x5E, SREG = 0x5F;

  /// Throws InputError.
  Cpu(const Chip& chip, const Image& image);

  /// Starts the program again. RAM is kept.
  void reset(Bus& bus);
  void clear_ram() { std::fill(data_.begin(), data_.end(), 0); }
  /// Runs one instruction or more. It stops once `end` has come, yield() is called, or an interrupt
  /// that is requested gets enabled.
  void run(Cycle end);
  void yield() { state_.end = 0; }
  /// Lets cycles pass without an instruction.
  void stall(Cycle cycles) { state_.cycle += cycles; }
  Cycle cycle() const { return state_.cycle; }

  bool interrupts_enabled() const { return (state_.sreg.t_and_i & Status::I) != 0; }
  /// False also just after SEI or RETI, which one more instruction follows.
  bool is_interruptible() const { return interrupts_enabled() && enabled_at_ != cycle(); }
  void enter_interrupt(int vector);
  /// Whether it has executed SLEEP, and has not been woken since.
  bool is_asleep() const { return is_asleep_; }
  void wake() { is_asleep_ = false; }
  bool jumps_to_itself() const { return word_at(state_.pc) == 0xCFFF; }
  /// Why it has crashed, if it has.
  const std::string& crash() const { return crash_; }

  /// The register that this instruction or the next reads in its first cycle, or zero.
  IoAddress read_now() { return read_by(instruction()); }
  IoAddress read_next() { return read_by(next_instruction()); }
  /// The register that is being read keeps `value` until the run's end. If the code only waits for
  /// it to change, this read becomes the last of those that would come before then.
  void skip_polls(std::uint8_t value);
  /// The bits that the code goes on to test, of the register that it is reading; all if unknown.
  std::uint8_t tested_bits();
  void save(CpuState& state) const;
  /// A working register, one of the CPU's own, or RAM.
  std::uint8_t peek(Address address) const;
  const std::vector<std::uint8_t>& data() const { return data_; }
  std::uint16_t stack_pointer() const { return state_.sp; }
  /// The one that is running, or else the next.
  const Instruction& instruction() { return instruction_at(state_.pc); }

  /// SPM's operands: RAMPZ and Z, and R1 and R0.
  std::pair<Address, std::uint16_t> spm_operands() const;
  /// The byte of flash at `address`, which now counts as a part of the program.
  std::uint8_t& programmed(Address address);

 private:
  class Execution;

  /// What nearly every instruction uses.
  struct State {
    Cycle cycle = 0, end = 0;
    Address pc = 0;  ///< in words
    Status sreg;
    std::uint16_t sp = 0;
  };

  std::uint16_t word_at(Address pc) const { return flash_[2 * pc] | flash_[2 * pc + 1] << 8; }
  const Instruction& instruction_at(Address pc) {
    if (code_[pc].op == Op::NotDecoded) code_[pc] = prepare(pc);
    return code_[pc];
  }
  const Instruction& next_instruction();
  static IoAddress read_by(const Instruction& instruction);
  Instruction prepare(Address pc);
  bool only_counts_down(Address first, Address branch);
  void skip_turns(const Instruction& branch);

  /// For what lies outside RAM.
  std::uint8_t read(const Access& access) {
    return is_on_the_bus(access.address) ? bus_->read(access) : read_own(access);
  }
  std::uint8_t read_own(const Access& access);
  void write(const Access& access, std::uint8_t value);
  bool is_on_the_bus(Address address) const {
    return address >= 0x20 && address < chip_.ram_start &&
           (address < (has_rampz_ ? RAMPZ : SPL) || address > SREG);
  }
  void stop_for(const char* why);

  const Chip& chip_;
  const bool has_rampz_;
  const int address_size_;
  State state_;
  /// Both are a little longer than the flash, for an instruction that runs off its end.
  std::vector<std::uint8_t> flash_;
  std::vector<Instruction> code_;
  std::vector<std::uint8_t> data_;
  Bus* bus_ = nullptr;
  Address entry_, code_end_;
  Cycle enabled_at_ = no_cycle;
  bool is_asleep_ = false;
  std::string crash_;
};

}  // namespace lcdsim::mcu::avr
