// What each instruction does, and in how many cycles, by the AVR Instruction Set Manual.

#include "cpu.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr int as_signed(std::uint8_t byte) {
  return static_cast<std::int8_t>(byte);  // NOLINT(bugprone-signed-char-misuse)
}

}  // namespace

/// Works on a copy of the state, which the compiler can keep in registers since no store to RAM can
/// reach it. The CPU gets it back whenever anything else may look.
class Cpu::Execution : private State {
 public:
  explicit Execution(Cpu& cpu)
      : State(cpu.state_), cpu_(cpu), r_(cpu.data_.data()), at_(&cpu.code_[pc]) {}

  void run() {
    while (cycle < end) execute(*at_);
    hand_back();
  }

  void enter_interrupt(int vector) {
    // Chips that JMP cannot be of use to have room for only an RJMP.
    call(0, vector * (cpu_.chip_.flash_size > 0x2000 ? 2 : 1), 2);
    sreg.t_and_i &= ~Status::I;
    hand_back();
  }

 private:
  Address here() const { return static_cast<Address>(at_ - cpu_.code_.data()); }
  void hand_back() {
    cpu_.state_ = *this;
    cpu_.state_.pc = here();
  }
  template <class Action>
  void through_cpu(Action&& action) {
    hand_back();
    action();
    static_cast<State&>(*this) = cpu_.state_;
  }

  void next(Cycle cycles = 1, int words = 1) {
    cycle += cycles;
    at_ += words;
  }

  // ---- Data. A read is in an instruction's last cycle, and a write takes effect as that ends.

  bool is_in_ram(unsigned address) const {
    return address >= cpu_.chip_.ram_start && address <= cpu_.chip_.ram_end;
  }
  std::uint8_t read(unsigned address, Cycle after, std::uint8_t only_bit = 0) {
    hand_back();
    const std::uint8_t value =
        cpu_.read({static_cast<IoAddress>(address), cycle + after, only_bit});
    cycle = cpu_.state_.cycle;
    end = cpu_.state_.end;
    return value;
  }
  void write(unsigned address, std::uint8_t value, Cycle after, std::uint8_t only_bit = 0) {
    through_cpu([&] {
      cpu_.write({static_cast<IoAddress>(address), cycle + after, only_bit}, value);
    });
  }
  std::uint8_t load(std::uint16_t address) {
    return is_in_ram(address) ? r_[address] : read(address, 1);
  }
  void store(std::uint16_t address, std::uint8_t value) {
    if (!is_in_ram(address)) return write(address, value, 2);
    r_[address] = value;
  }
  void push(std::uint8_t value) {
    store(sp, value);
    --sp;
  }
  std::uint8_t pop() { return load(++sp); }

  unsigned pair(unsigned low) const { return r_[low] | r_[low + 1] << 8; }
  std::uint16_t set_pair(unsigned low, unsigned value) {
    r_[low] = value & 0xFF;
    r_[low + 1] = value >> 8 & 0xFF;
    return value & 0xFFFF;
  }
  std::uint16_t post_increment(unsigned pointer) {
    return set_pair(pointer, pair(pointer) + 1) - 1;
  }
  std::uint16_t pre_decrement(unsigned pointer) { return set_pair(pointer, pair(pointer) - 1); }

  void load_from_flash(const Instruction& in, bool is_extended) {
    const Address address = (is_extended ? r_[RAMPZ] << 16 : 0) | pair(Z), after = address + in.k;
    set_pair(Z, after);
    if (is_extended) r_[RAMPZ] = after >> 16 & 0xFF;
    r_[in.d] = cpu_.flash_[address & (cpu_.chip_.flash_size - 1)];
    next(3);
  }

  // ---- Arithmetic.

  /// Sets Z, N, V and S.
  std::uint8_t result(std::uint8_t value, unsigned carries = 0) {
    sreg.overflow = carries;
    return sreg.nonzero = sreg.negative = value;
  }
  /// Of a sum or a difference.
  std::uint8_t with_carry(unsigned a, unsigned b, unsigned value) {
    sreg.carry = value >> 8 & 1;
    sreg.half = a ^ b ^ value;
    return result(value, sreg.half);
  }
  std::uint8_t add(unsigned a, unsigned b, unsigned carry = 0) {
    return with_carry(a, b, a + b + carry);
  }
  std::uint8_t subtract(unsigned a, unsigned b, unsigned carry = 0) {
    return with_carry(a, b, a - b - carry);
  }
  std::uint8_t count(unsigned a, int step) { return result(a + step, a ^ (a + step)); }
  /// Z stays set only if the lower bytes were zero too.
  std::uint8_t subtract_more(std::uint8_t a, std::uint8_t b) {
    const unsigned lower = sreg.nonzero;
    const std::uint8_t difference = subtract(a, b, sreg.carry);
    sreg.nonzero |= lower;
    return difference;
  }
  void add_to_pair(unsigned low, int step) {
    const unsigned sum = pair(low) + step;
    result(sum >> 8, (pair(low) ^ sum) >> 8);
    sreg.carry = sum >> 16 & 1;
    sreg.nonzero = set_pair(low, sum);
    next(2);
  }
  /// V is N xor C.
  std::uint8_t shift_right(unsigned value, unsigned top) {
    sreg.carry = value & 1;
    return result(top << 7 | value >> 1, (top ^ sreg.carry) << 7);
  }
  void multiply(int a, int b, int shift = 0) {
    const auto product = static_cast<unsigned>(a * b);
    sreg.carry = product >> 15 & 1;
    sreg.nonzero = set_pair(0, product << shift);
    next(2);
  }

  // ---- Control.

  Address extended_z() const { return r_[EIND] << 16 | pair(Z); }
  void jump(Address target, Cycle cycles) {
    at_ = &cpu_.code_[std::min(target, cpu_.chip_.flash_size / 2)];
    cycle += cycles;
  }
  /// `cycles` are without one for each byte of the address.
  void call(Address words, Address target, Cycle cycles) {
    const Address back = here() + words;
    push(back & 0xFF);
    push(back >> 8 & 0xFF);
    if (cpu_.address_size_ == 3) push(back >> 16);
    jump(target, cycles + cpu_.address_size_);
  }
  void go_back() {
    Address back = cpu_.address_size_ == 3 ? pop() : 0;
    back = back << 8 | pop();
    back = back << 8 | pop();
    jump(back, 2 + cpu_.address_size_);
  }
  void branch_if(bool is_taken, const Instruction& in) { is_taken ? next(2, 1 + in.k) : next(); }
  void skip_if(bool is_skipped) {
    if (!is_skipped) return next();
    const int words = has_second_word(cpu_.word_at(here() + 1)) ? 3 : 2;
    next(words, words);
  }
  /// As its instruction has ended.
  void set_sreg(unsigned value) {
    if ((value & ~std::exchange(sreg, Status::of(value)).t_and_i & Status::I) == 0) return;
    cpu_.enabled_at_ = cycle;
    if (cpu_.bus_->requests_interrupt()) end = 0;
  }

  void execute(const Instruction& in) {
    std::uint8_t& rd = r_[in.d];
    const auto rr = [&] { return r_[in.r]; };
    switch (in.op) {
      // clang-format off
      case Op::Add: rd = add(rd, rr()); return next();
      case Op::Adc: rd = add(rd, rr(), sreg.carry); return next();
      case Op::Adiw: return add_to_pair(in.d, in.k);
      case Op::Sub: rd = subtract(rd, rr()); return next();
      case Op::Subi: rd = subtract(rd, in.k); return next();
      case Op::Sbc: rd = subtract_more(rd, rr()); return next();
      case Op::Sbci: rd = subtract_more(rd, in.k); return next();
      case Op::Sbiw: return add_to_pair(in.d, -in.k);
      case Op::And: rd = result(rd & rr()); return next();
      case Op::Andi: rd = result(rd & in.k); return next();
      case Op::Or: rd = result(rd | rr()); return next();
      case Op::Ori: rd = result(rd | in.k); return next();
      case Op::Eor: rd = result(rd ^ rr()); return next();
      case Op::Com: rd = result(~rd); sreg.carry = 1; return next();
      case Op::Neg: rd = subtract(0, rd); return next();
      case Op::Inc: rd = count(rd, 1); return next();
      case Op::Dec: rd = count(rd, -1); return next();
      case Op::Mul: return multiply(rd, rr());
      case Op::Muls: return multiply(as_signed(rd), as_signed(rr()));
      case Op::Mulsu: return multiply(as_signed(rd), rr());
      case Op::Fmul: return multiply(rd, rr(), 1);
      case Op::Fmuls: return multiply(as_signed(rd), as_signed(rr()), 1);
      case Op::Fmulsu: return multiply(as_signed(rd), rr(), 1);

      case Op::Rjmp: return branch_if(true, in);
      case Op::Ijmp: return jump(pair(Z), 2);
      case Op::Eijmp: return jump(extended_z(), 2);
      case Op::Jmp: return jump(in.k, 3);
      case Op::Rcall: return call(1, here() + 1 + in.k, 1);
      case Op::Icall: return call(1, pair(Z), 1);
      case Op::Eicall: return call(1, extended_z(), 1);
      case Op::Call: return call(2, in.k, 2);
      case Op::Ret: return go_back();
      case Op::Reti: go_back(); return set_sreg(sreg.bits() | Status::I);
      case Op::Cpse: return skip_if(rd == rr());
      case Op::Cp: subtract(rd, rr()); return next();
      case Op::Cpc: subtract_more(rd, rr()); return next();
      case Op::Cpi: subtract(rd, in.k); return next();
      case Op::Sbrc: return skip_if((rd & in.r) == 0);
      case Op::Sbrs: return skip_if((rd & in.r) != 0);
      case Op::Sbic: return skip_if((read(in.k, 0) & in.r) == 0);
      case Op::Sbis: return skip_if((read(in.k, 0) & in.r) != 0);
      case Op::Brbs: return branch_if((sreg.bits() & in.r) != 0, in);
      case Op::Brbc: return branch_if((sreg.bits() & in.r) == 0, in);

      case Op::Mov: rd = rr(); return next();
      case Op::Movw: set_pair(in.d, pair(in.r)); return next();
      case Op::Ldi: rd = in.k; return next();
      case Op::Lds: rd = load(in.k); return next(2, 2);
      case Op::Ldd: rd = load(pair(in.r) + in.k); return next(2);
      case Op::LdInc: rd = load(post_increment(in.r)); return next(2);
      case Op::LdDec: rd = load(pre_decrement(in.r)); return next(2);
      case Op::Sts: store(in.k, rd); return next(2, 2);
      case Op::Std: store(pair(in.r) + in.k, rd); return next(2);
      case Op::StInc: store(pair(in.r), rd); post_increment(in.r); return next(2);
      case Op::StDec: store(pair(in.r) - 1, rd); pre_decrement(in.r); return next(2);
      case Op::Lpm: return load_from_flash(in, false);
      case Op::Elpm: return load_from_flash(in, true);
      case Op::Spm: through_cpu([&] { cpu_.bus_->spm(); }); return next();
      case Op::In: rd = read(in.k, 0); return next();
      case Op::Out: write(in.k, rd, 1); return next();
      case Op::Push: push(rd); return next(2);
      case Op::Pop: rd = pop(); return next(2);

      case Op::Lsr: rd = shift_right(rd, 0); return next();
      case Op::Ror: rd = shift_right(rd, sreg.carry); return next();
      case Op::Asr: rd = shift_right(rd, rd >> 7); return next();
      case Op::Swap: rd = rd << 4 | rd >> 4; return next();
      case Op::Sbi: write(in.k, read(in.k, 0, in.r) | in.r, 2, in.r); return next(2);
      case Op::Cbi: write(in.k, read(in.k, 0, in.r) & ~in.r, 2, in.r); return next(2);
      case Op::Bst: sreg.t_and_i = (sreg.t_and_i & Status::I) | ((rd & in.r) != 0 ? Status::T : 0); return next();
      case Op::Bld: rd = (sreg.t_and_i & Status::T) != 0 ? rd | in.r : rd & ~in.r; return next();
      case Op::Bset: next(); return set_sreg(sreg.bits() | in.r);
      case Op::Bclr: next(); return set_sreg(sreg.bits() & ~in.r);
      case Op::Nop: return next();
      case Op::Sleep: cpu_.is_asleep_ = true; end = 0; return next();
      case Op::Wdr: through_cpu([&] { cpu_.bus_->wdr(); }); return next();

      case Op::Breq: return branch_if(sreg.nonzero == 0, in);
      case Op::Brne: return branch_if(sreg.nonzero != 0, in);
      case Op::Brcs: return branch_if(sreg.carry != 0, in);
      case Op::Brcc: return branch_if(sreg.carry == 0, in);
      case Op::Cli: sreg.t_and_i &= ~Status::I; return next();
      case Op::InSreg: rd = sreg.bits(); return next();
      case Op::OutSreg: next(); return set_sreg(rd);
      case Op::Spin: cycle += (std::max(end, cycle + 1) - cycle + 1) / 2 * 2; return;
      // clang-format on
      case Op::Countdown:
        branch_if(sreg.nonzero != 0, in);
        if (sreg.nonzero != 0) through_cpu([&] { cpu_.skip_turns(in); });
        return;
      case Op::NotDecoded:
        cpu_.instruction_at(here());
        return;
      case Op::Invalid:
        return through_cpu([&] { cpu_.stop_for("it met an invalid opcode"); });
      case Op::PastTheEnd:
        return through_cpu([&] { cpu_.stop_for("it ran past the end of the program"); });
    }
    __builtin_unreachable();
  }

  Cpu& cpu_;
  std::uint8_t* const r_;  ///< the registers, and the rest of data space
  const Instruction* at_;
};

[[gnu::flatten]] void Cpu::run(Cycle end) {
  state_.end = std::max(end, cycle() + 1);
  Execution(*this).run();
}

void Cpu::enter_interrupt(int vector) { Execution(*this).enter_interrupt(vector); }

}  // namespace lcdsim::mcu::avr
