#include "wait_loops.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr int longest_turn = 128, longest_sum = 4;
constexpr Cycle shortest_interval = 64, longest_interval = 64 * 1024;
constexpr Address register_count = 32;

/// Follows what the instructions of one turn do with a timer's count.
class Turn {
 public:
  explicit Turn(Soc& soc) : soc_(soc), cpu_(soc.cpu) {}

  /// Before the instruction runs. False if the turns may differ in a way that is not followed.
  bool follow(const Instruction& in) {
    if (!is_in_ram(cpu_.stack_pointer() - 2)) return false;
    const Arithmetic* const arithmetic = arithmetic_of(in.op);
    if (arithmetic != nullptr && sum_ && arithmetic->takes_carry && arithmetic->sign == sum_->sign)
      return add_byte(in, *arithmetic);
    if (!end_sum()) return false;
    return arithmetic != nullptr ? begin_sum(*arithmetic) && add_byte(in, *arithmetic)
                                 : follow_other(in);
  }

  /// Whether the next turn gets the same RAM as this one, and the same in the registers it uses.
  bool repeats(const std::vector<std::uint8_t>& before) {
    if (!end_sum()) return false;
    for (Address index = 0; index < register_count; ++index) {
      if (is_input_[index] && (!is_steady(index) || cpu_.peek(index) != before[index]))
        return false;
    }
    const IoAddress ram = soc_.chip.ram_start;
    return std::equal(before.begin() + ram, before.end(), cpu_.data().begin() + ram);
  }

  /// Up to which every turn goes the same way.
  Cycle skip_loop_until() const {
    return std::min(quiet_until_, tick_ > 0 ? start_ + ticks_to_wrap_ * tick_ : no_cycle);
  }

 private:
  /// What a register holds: if it is a ramp, one byte of a number that grows with the count.
  struct Content {
    enum Kind : std::uint8_t { Untouched, Steady, Sreg, Ramp } kind = Untouched;
    std::uint8_t ramp = 0, byte = 0;
  };
  struct Ramp {
    std::int64_t slope;  ///< in each tick
    int size;
  };
  struct Arithmetic {
    Op op;
    int sign;
    bool takes_carry, has_constant, keeps_result;
  };
  /// An addition or a subtraction of several bytes. Its result is the last of `ramps_`.
  struct Sum {
    int sign;
    std::int64_t value;
    std::array<std::optional<std::uint8_t>, 2> operands = {};
  };

  static const Arithmetic* arithmetic_of(Op op) {
    static constexpr Arithmetic table[] = {
        {Op::Add, 1, false, false, true},  {Op::Adc, 1, true, false, true},
        {Op::Sub, -1, false, false, true}, {Op::Sbc, -1, true, false, true},
        {Op::Subi, -1, false, true, true}, {Op::Sbci, -1, true, true, true},
        {Op::Cp, -1, false, false, false}, {Op::Cpc, -1, true, false, false},
        {Op::Cpi, -1, false, true, false}};
    for (const Arithmetic& row : table) {
      if (row.op == op) return &row;
    }
    return nullptr;
  }

  Content use(unsigned index) {
    if (contents_[index].kind == Content::Untouched) {
      is_input_[index] = true;
      contents_[index] = {Content::Steady};
    }
    return contents_[index];
  }
  bool is_steady(unsigned index) { return use(index).kind == Content::Steady; }
  bool is_steady_pair(unsigned low) { return is_steady(low) && is_steady(low + 1); }
  bool set(unsigned index, Content content) {
    contents_[index] = content;
    return true;
  }
  bool set(unsigned index) { return set(index, {Content::Steady}); }
  /// For a result of steady operands, from which Z follows.
  bool compute(unsigned index) { return has_steady_zero_ = set(index); }

  bool begin_sum(const Arithmetic& arithmetic) {
    const bool carry = arithmetic.takes_carry && (cpu_.peek(Cpu::SREG) & Status::C) != 0;
    sum_ = {arithmetic.sign, carry ? arithmetic.sign : 0};
    ramps_[++last_ramp_] = {};
    // SBC and CPC keep a part of Z.
    if (!arithmetic.takes_carry) has_steady_zero_ = true;
    return !arithmetic.takes_carry || has_steady_carry_;
  }

  /// A ramp has to come into a sum whole, and from its first byte on.
  bool add_operand(unsigned index, int sign, std::optional<std::uint8_t>& ramp) {
    Ramp& result = ramps_[last_ramp_];
    const Content content = use(index);
    sum_->value += sign * (std::int64_t{cpu_.peek(index)} << 8 * result.size);
    if (content.kind == Content::Steady) return !ramp || ramps_[*ramp].size <= result.size;
    if (content.kind != Content::Ramp || content.byte != result.size) return false;
    if (result.size == 0) result.slope += sign * ramps_[ramp.emplace(content.ramp)].slope;
    return ramp == content.ramp;
  }

  bool add_byte(const Instruction& in, const Arithmetic& arithmetic) {
    Ramp& result = ramps_[last_ramp_];
    if (result.size == longest_sum || !add_operand(in.d, 1, sum_->operands[0])) return false;
    auto& second = sum_->operands[1];
    if (arithmetic.has_constant) {
      sum_->value -= std::int64_t{in.k} << 8 * result.size;
      if (second && ramps_[*second].size > result.size) return false;
    } else if (!add_operand(in.r, arithmetic.sign, second)) {
      return false;
    }
    const auto byte = static_cast<std::uint8_t>(result.size++);
    if (arithmetic.keeps_result)
      set(in.d, {result.slope != 0 ? Content::Ramp : Content::Steady, last_ramp_, byte});
    return true;
  }

  bool end_sum() {
    if (!sum_) return true;
    const Sum sum = *std::exchange(sum_, std::nullopt);
    const auto [slope, size] = ramps_[last_ramp_];
    for (const auto& ramp : sum.operands) {
      if (ramp && ramps_[*ramp].size > size) return false;
    }
    has_steady_carry_ = true;
    if (slope == 0) return true;
    has_steady_zero_ = false;
    const std::int64_t max = (std::int64_t{1} << 8 * size) - 1, value = sum.value & max;
    ticks_to_wrap_ =
        std::min<Cycle>(ticks_to_wrap_, slope > 0 ? (max - value) / slope : value / -slope);
    return ticks_to_wrap_ > 0;
  }

  bool read_timer(const Instruction& in) {
    const auto& forecasts = soc_.io.define(in.k).forecasts;
    Content content{Content::Steady};
    for (const auto& forecast : forecasts) {
      const auto [until, tick] = forecast(cpu_.cycle());
      quiet_until_ = std::min(quiet_until_, until);
      if (tick == 0) continue;
      if (std::exchange(tick_, tick) != 0 || in.op != Op::In) return false;
      content = {Content::Ramp, 0, 0};
    }
    return !forecasts.empty() && (in.op != Op::In || set(in.d, content));
  }

  bool is_in_ram(unsigned address) const {
    return address >= soc_.chip.ram_start && address <= soc_.chip.ram_end;
  }
  bool points_into_ram(const Instruction& in) {
    return is_steady_pair(in.r) && is_in_ram((cpu_.peek(in.r) | cpu_.peek(in.r + 1) << 8) + in.k);
  }

  /// RAM gets only what is steady, and so gives nothing else.
  bool follow_other(const Instruction& in) {
    switch (in.op) {
        // clang-format off
      case Op::Mov: return set(in.d, use(in.r));
      case Op::Movw: return set(in.d, use(in.r)) && set(in.d + 1, use(in.r + 1));
      case Op::Ldi: case Op::Pop: return set(in.d);
      case Op::Lds: return is_in_ram(in.k) && set(in.d);
      case Op::Ldd: return points_into_ram(in) && set(in.d);
      case Op::Sts: return is_in_ram(in.k) && is_steady(in.d);
      case Op::Std: return points_into_ram(in) && is_steady(in.d);
      case Op::Push: case Op::Sbrc: case Op::Sbrs: return is_steady(in.d);
      case Op::Cpse: return is_steady(in.d) && is_steady(in.r);
      case Op::Eor: return (in.d == in.r || (is_steady(in.d) && is_steady(in.r))) && compute(in.d);
      case Op::And: case Op::Or: return is_steady(in.d) && is_steady(in.r) && compute(in.d);
      case Op::Andi: case Op::Ori: case Op::Inc: case Op::Dec: return is_steady(in.d) && compute(in.d);
      case Op::Adiw: case Op::Sbiw: return has_steady_carry_ = is_steady_pair(in.d) && compute(in.d);
      case Op::Breq: case Op::Brne: case Op::Countdown: return has_steady_zero_;
      case Op::Brcs: case Op::Brcc: return has_steady_carry_;
      case Op::In: case Op::Sbic: case Op::Sbis: return read_timer(in);
      case Op::InSreg: return set(in.d, {Content::Sreg});
      case Op::Rjmp: case Op::Jmp: case Op::Rcall: case Op::Call: case Op::Ret: case Op::Cli: case Op::Nop:
        return true;
      // clang-format on
      case Op::OutSreg:
        has_steady_carry_ = has_steady_zero_ = false;
        return contents_[in.d].kind == Content::Sreg;
      default:
        return false;
    }
  }

  Soc& soc_;
  const Cpu& cpu_;
  std::array<Content, register_count> contents_{};
  std::array<bool, register_count> is_input_{};
  std::array<Ramp, 1 + longest_turn> ramps_{{{1, 1}}};  ///< the first is the count itself
  std::uint8_t last_ramp_ = 0;
  std::optional<Sum> sum_;
  bool has_steady_carry_ = false, has_steady_zero_ = false;
  Cycle start_ = cpu_.cycle(), tick_ = 0, ticks_to_wrap_ = 0xFF, quiet_until_ = no_cycle;
};

}  // namespace

void WaitLoops::run(Soc& soc, Cycle until) {
  Cpu& cpu = soc.cpu;
  if (cpu.cycle() < next_look_) return cpu.run(std::min(until, next_look_));
  // micros() and millis() start by saving SREG, where no register has the time in it yet.
  const bool is_at_a_start = cpu.instruction().op == Op::InSreg;
  if (!is_at_a_start && ++searched_ < longest_turn) return cpu.run(0);
  searched_ = 0;
  interval_ = std::clamp(2 * interval_, shortest_interval, longest_interval);
  next_look_ = cpu.cycle() + interval_;
  if (is_at_a_start && soc.interrupts.pending() == nullptr) look(soc, until);
}

void WaitLoops::look(Soc& soc, Cycle until) {
  Cpu& cpu = soc.cpu;
  const auto place = [&] {
    return std::tuple(&cpu.instruction(), cpu.stack_pointer(), cpu.interrupts_enabled());
  };
  const auto first_place = place();
  const Cycle start = cpu.cycle();
  data_before_ = cpu.data();
  Turn turn(soc);
  for (int count = 0; count == 0 || place() != first_place; ++count) {
    if (count == longest_turn || cpu.cycle() >= std::min(until, soc.scheduler.next()) ||
        !turn.follow(cpu.instruction()))
      return;
    cpu.run(0);
  }
  if (!turn.repeats(data_before_) || soc.new_poll_at >= start) return;
  interval_ = 0;
  next_look_ = std::min({until, soc.scheduler.next(), turn.skip_loop_until()});
  // The last two turns are run: one sets the flags, and the next the register that saves them.
  const Cycle period = cpu.cycle() - start;
  if (next_look_ > cpu.cycle() + 2 * period)
    cpu.stall(((next_look_ - cpu.cycle()) / period - 2) * period);
}

}  // namespace lcdsim::mcu::avr
