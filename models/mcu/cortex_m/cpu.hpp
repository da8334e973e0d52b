#pragma once

#include <algorithm>
#include <cstring>
#include <optional>
#include <string>
#include <utility>

#include <lcdsim/models/mcu/core/clock.hpp>

#include "decoder.hpp"
#include "memory.hpp"
#include "nvic.hpp"

namespace lcdsim::mcu::cortex_m {

/// Thrown to abandon an instruction.
struct Fault {
  /// Each is its bit of CFSR, but for the last.
  enum Kind : std::uint8_t {
    Fetch = 8,
    Data = 9,
    Undefined = 16,
    ArmState = 17,
    BadReturn = 18,
    NoCoprocessor = 19,
    Unaligned = 24,
    DivideByZero = 25,
    Breakpoint = 32,
    MaskedCall,
  };

  Kind kind;
  Word value = 0;  ///< the address, or the instruction
};

/// All that a program can see of the core.
struct Registers {
  /// During an instruction, r[pc] is its address plus 4.
  std::array<Word, register_count> r{};
  Word next_pc = 0;
  Word other_sp = 0;  ///< the one of MSP and PSP that is not in use
  bool n = false, z = false, c = false, v = false, q = false;
  std::uint8_t ge = 0, it = 0;
  Exception exception = no_exception;
  bool primask = false, faultmask = false;
  std::uint8_t basepri = 0;
  bool is_unprivileged = false, uses_psp = false, has_float_context = false;  // CONTROL
  bool is_exclusive = false, has_event = false;
  Word fpscr = 0;
  std::array<Word, 32> s{};

  Word xpsr() const;
  void set_flags(Word psr);
  bool passes(unsigned condition) const {
    const bool holds[] = {z, c, n, v, c && !z, n == v, n == v && !z, true};
    return holds[condition >> 1] != bit(condition, 0);
  }
};

/// The part of the System Control Block that the core itself acts on.
struct ControlBlock {
  Word vtor = 0, scr = 0, ccr = 0x200, cfsr = 0, hfsr = 0, bfar = 0, cpacr = 0, fpdscr = 0;
};

/// An ARMv7E-M processor. Its time is an estimate: it runs at one speed of the range, and counts
/// how much longer the slow end would have taken.
class Cpu : public Registers {
 public:
  /// Every address that is not plain memory. Throws Fault.
  class Bus {
   public:
    virtual Word read(Word address, Word size) = 0;
    virtual void write(Word address, Word size, Word value) = 0;
    /// The CPU is about to write to the RAM that watch() names.
    virtual void before_watched_write() {}
    /// The CPU is about to take this, and is still at the instruction that caused it.
    virtual void on_fault(const Fault& /*fault*/) {}

   protected:
    ~Bus() = default;
  };

  Cpu(Core core, CpuSpeed speed, Memory& memory);

  // ---- For the chip.
  /// Starts from the vector table at `vectors`. Time goes on.
  void reset(Bus& bus, Word vectors);
  /// Runs up to the first instruction that starts at or after `until`, or until yield(). It skips
  /// the turns of a loop that changes nothing.
  void run(Cycle until);
  void yield() { until_ = stop_ = 0; }
  /// One instruction, after any exception that is due.
  void step();

  Core core() const { return core_; }
  Cycle cycle() const { return cycle_; }
  void pay(const Cycles& cycles) { pay(price_of(cycles)); }
  /// For a time that passes beside the CPU's, but is as uncertain.
  Cycle estimate(const Cycles& cycles) {
    slack += price_of(cycles).slack;
    return price_of(cycles).cycles;
  }
  void stall_until(Cycle cycle) { cycle_ = std::max(cycle_, cycle); }
  /// What the slow end would have added so far.
  Cycle slack = 0;
  const FlashTiming& flash_timing() const { return flash_; }
  void set_flash_timing(const FlashTiming& timing);
  /// After the flash has changed.
  void forget_code();
  /// The register that is being read may change at `cycle`, though no alarm rings. A loop that
  /// polls it is skipped no further.
  void skip_loop_until(Cycle cycle) { steady_until_ = std::min(steady_until_, cycle); }
  /// For an access that has an effect, so that each turn of a loop counts.
  void do_not_skip_loop() { skip_loop_until(0); }
  void watch(Word address, Word size);

  /// Since the latest exception was taken.
  Cycle cycles_in_handler() const { return cycle_ - entered_at_; }
  bool is_asleep() const { return is_asleep_; }
  /// It sleeps, or is in a loop that only an exception can end.
  bool is_idle() const { return (is_asleep_ || is_looping_) && !can_take_exception(); }
  /// A fault came that it could not take.
  bool is_locked_up() const { return is_locked_up_; }
  /// Of the instruction that is running, or else of the next.
  Word address() const { return is_in_instruction_ ? r[pc] - 4 : next_pc; }
  Memory& memory() { return memory_; }

  Nvic nvic;
  ControlBlock scb;

  // ---- For instructions.
  template <class T>
  T load(Word address) {
    T value;
    if (const Word offset = address - ram_base_; offset < fast_reads_) {
      std::memcpy(&value, ram_ + offset, sizeof value);
      return value;
    }
    if (const Word offset = address - flash_base_; offset < fast_flash_reads_) {
      pay(flash_load_);
      std::memcpy(&value, flash_bytes_ + offset, sizeof value);
      return value;
    }
    return static_cast<T>(load_slowly(address, sizeof value));
  }
  template <class T>
  void store(Word address, T value) {
    const Word offset = address - ram_base_;
    if (offset >= fast_writes_ || address - watched_ < watched_size_)
      return store_slowly(address, sizeof value, value);
    std::memcpy(ram_ + offset, &value, sizeof value);
  }
  /// Sets the time of a load that has just been done.
  void pipeline(const Instruction& load) {
    if (r[pc] - 4 == after_load_ && load.n != loaded_ && load.m != loaded_) pay(pipelined_load_);
    after_load_ = next_pc;
    loaded_ = load.d;
  }
  void branch(Word target) {
    next_pc = target & ~Word{1};
    pay(target - ram_base_ < ram_size_ ? ram_branch_ : flash_branch_);
  }
  /// As BX, which may return from an exception.
  void branch_exchange(Word target) {
    if (target >= exc_return && exception != no_exception) return return_from_exception(target);
    if (!bit(target, 0)) throw Fault{Fault::ArmState, target};
    branch(target);
  }
  /// As MRS and MSR number them.
  enum Special : std::uint8_t {
    msp = 8,
    psp,
    primask_number = 16,
    basepri_number,
    basepri_max,
    faultmask_number,
    control = 20
  };
  Word read_special(unsigned number) const;
  void write_special(unsigned number, unsigned mask, Word value);
  bool is_privileged() const { return exception != no_exception || !is_unprivileged; }
  void call_supervisor();
  void sleep() {
    is_asleep_ = true;
    stop_ = 0;
  }
  /// Before each instruction of the FPU.
  void use_fpu();

  static constexpr Word exc_return = 0xF0000000;

 private:
  struct Price {
    int cycles, slack;
  };
  struct Overwritten {
    const std::uint8_t* bytes;
    Word size, value;
  };
  struct Remembered {
    Word word = 0, address = 1;
    Instruction instruction;
  };

  Price price_of(const Cycles& cycles) const {
    return {cycles.at(speed_), cycles.slow - cycles.at(speed_)};
  }
  void pay(const Price& price) {
    cycle_ += price.cycles;
    slack += price.slack;
  }

  template <class Body>
  void guarded(Body&& body);
  void execute();
  void execute_until_stop();
  void execute_in_it_block(const Instruction& in);
  const Instruction& fetch_slowly();
  Instruction prepare(Word word, bool is_in_flash) const;
  void look_for_idle_loop();
  bool comes_round(int max_instructions);
  void set_fast_paths();
  Word load_slowly(Word address, Word size);
  void store_slowly(Word address, Word size, Word value);

  int execution_priority(bool with_primask = true) const;
  bool can_take_exception() const;
  void see_to_exceptions();
  void raise(const Fault& fault);
  void enter(Exception taken);
  void push_frame();
  void return_from_exception(Word code);
  void select_stack(bool process);

  Core core_;
  CpuSpeed speed_;
  Memory& memory_;
  Bus* bus_ = nullptr;
  Cycle cycle_ = 0;
  Cycle until_ = 0;  ///< where run() ends
  Cycle stop_ = 0;   ///< where it next has more to do than execute

  std::uint8_t* ram_;
  const std::uint8_t* flash_bytes_;
  Word ram_base_, ram_size_, flash_base_;
  /// How much of each memory needs no closer look.
  Word fast_reads_ = 0, fast_writes_ = 0, fast_flash_reads_ = 0;
  Word watched_ = 0, watched_size_ = 0;

  /// An entry for each halfword of the flash, up to the one after the last that has run.
  std::vector<Instruction> code_;
  Word code_bytes_ = 0;
  std::vector<Remembered> other_code_;
  FlashTiming flash_;
  Price ram_branch_{}, flash_branch_{}, flash_load_{}, pipelined_load_{};
  Word after_load_ = 0;  ///< the address that follows the latest load
  std::uint8_t loaded_ = discard;

  bool is_in_instruction_ = false, is_asleep_ = false, is_locked_up_ = false;
  bool is_tail_chaining_ = false;
  Cycle entered_at_ = 0;

  // The search for an idle loop.
  Cycle next_look_ = 0, look_interval_ = 0, steady_until_ = 0;
  bool is_looking_ = false, has_used_bus_ = false, is_looping_ = false, has_looped_ = false;
  std::vector<Overwritten> overwritten_;
};

std::string to_string(const Fault& fault);

}  // namespace lcdsim::mcu::cortex_m
