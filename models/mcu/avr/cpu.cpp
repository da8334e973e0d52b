// The CPU's memories, and what it knows of its code. execution.cpp has the instructions.

#include "cpu.hpp"

#include <algorithm>

#include <lcdsim/buses/core/error.hpp>

namespace lcdsim::mcu::avr {
namespace {

constexpr std::size_t max_stack_saved = 512, spare_words = 4;
/// In instructions, without its branch: a counter of 32 bits.
constexpr Address longest_countdown = 4;

}  // namespace

Cpu::Cpu(const Chip& chip, const Image& image)
    : chip_(chip),
      has_rampz_(chip.flash_size > 0x10000),
      address_size_(chip.flash_size > 0x20000 ? 3 : 2),
      flash_(image.flash),
      code_(chip.flash_size / 2 + spare_words),
      data_(chip.ram_end + 1),
      entry_(image.entry),
      code_end_(static_cast<Address>(image.flash.size())) {
  if (code_end_ > chip.flash_size) {
    throw InputError("{}: needs {} bytes of flash, and the {} has {}", image.name, code_end_,
                     chip.name, chip.flash_size);
  }
  flash_.resize(2 * code_.size(), 0xFF);
}

void Cpu::reset(Bus& bus) {
  bus_ = &bus;
  data_[RAMPZ] = data_[EIND] = 0;
  state_ = {cycle(), 0, entry_ / 2, {}, chip_.ram_end};
  crash_.clear();
  wake();
}

// ---- Code.

Instruction Cpu::prepare(Address pc) {
  if (2 * pc >= code_end_) return {Op::PastTheEnd};
  Instruction result = decode(word_at(pc), word_at(pc + 1));
  auto& [op, d, r, k] = result;
  if (!has_rampz_ && (op == Op::Elpm || op == Op::Eijmp || op == Op::Eicall)) op = Op::Invalid;
  // The flash wraps around for a relative jump.
  if (op == Op::Rjmp || op == Op::Rcall || op == Op::Brbs || op == Op::Brbc)
    k = static_cast<std::int32_t>((pc + 1 + k) % (chip_.flash_size / 2) - pc - 1);
  if (op == Op::In && k == SREG) op = Op::InSreg;
  if (op == Op::Out && k == SREG) op = Op::OutSreg;
  if (op == Op::Rjmp && k == -1) op = Op::Spin;
  if (op == Op::Bclr && r == Status::I) op = Op::Cli;
  if (op == Op::Brbs) op = r == Status::Z ? Op::Breq : r == Status::C ? Op::Brcs : op;
  if (op == Op::Brbc) op = r == Status::Z ? Op::Brne : r == Status::C ? Op::Brcc : op;
  if (op == Op::Brne && only_counts_down(pc + 1 + k, pc)) op = Op::Countdown;
  return result;
}

/// The loops of _delay_ms() and its like: DEC, SBIW, or SUBI with an SBCI for each further byte.
bool Cpu::only_counts_down(Address first, Address branch) {
  if (first >= branch || branch - first > longest_countdown) return false;
  std::uint32_t counters = 0;
  for (Address pc = first; pc < branch; ++pc) {
    const auto [op, d, r, k] = instruction_at(pc);
    const bool is_alone = (op == Op::Dec || (op == Op::Sbiw && k == 1)) && branch - first == 1;
    const bool is_a_part = pc == first ? op == Op::Subi && k == 1 : op == Op::Sbci && k == 0;
    if ((!is_alone && !is_a_part) || (counters >> d & 1) != 0) return false;
    counters |= 1U << d;
  }
  return true;
}

/// At the head of such a loop. One turn is always left to run, which sets the flags.
void Cpu::skip_turns(const Instruction& branch) {
  const Instruction* const body = &code_[state_.pc];
  const bool is_a_word = body->op == Op::Sbiw;
  const int size = is_a_word ? 2 : -branch.k - 1;
  const auto byte = [&](int index) -> std::uint8_t& {
    return data_[is_a_word ? body->d + index : body[index].d];
  };
  std::uint64_t count = 0;
  for (int index = 0; index < size; ++index) count |= std::uint64_t{byte(index)} << 8 * index;
  const Cycle turn = size + 2,
              turns = std::min(count, (state_.end - std::min(cycle(), state_.end)) / turn);
  if (turns < 2) return;
  stall((turns - 1) * turn);
  count -= turns - 1;
  for (int index = 0; index < size; ++index)
    byte(index) = static_cast<std::uint8_t>(count >> 8 * index);
}

const Instruction& Cpu::next_instruction() {
  return instruction_at(state_.pc + (has_second_word(word_at(state_.pc)) ? 2 : 1));
}

IoAddress Cpu::read_by(const Instruction& instruction) {
  const Op op = instruction.op;
  return op == Op::In || op == Op::Sbis || op == Op::Sbic ? instruction.k : 0;
}

void Cpu::skip_polls(std::uint8_t value) {
  const Instruction &load = code_[state_.pc], &test = load.op == Op::In ? next_instruction() : load;
  const bool awaits_a_one = load.op == Op::Sbis || (test.op == Op::Sbrs && test.d == load.d);
  if (!awaits_a_one || (value & test.r) != 0 || cycle() >= state_.end) return;
  const int length = &test == &load ? 2 : 3;
  const Instruction& back = instruction_at(state_.pc + length - 1);
  if (back.op != Op::Rjmp || back.k != -length) return;
  const Cycle left = state_.end - cycle() - 1;
  stall(left - left % (length + 1));
}

std::uint8_t Cpu::tested_bits() {
  const Instruction& load = code_[state_.pc];
  if (load.op == Op::Sbis || load.op == Op::Sbic) return load.r;
  const auto [op, d, r, k] = next_instruction();
  if ((op == Op::Sbrs || op == Op::Sbrc) && d == load.d) return r;
  if (op == Op::Andi && d == load.d) return k;
  if (op == Op::And && (d == load.d) != (r == load.d)) return data_[d == load.d ? r : d];
  return 0xFF;
}

std::pair<Address, std::uint16_t> Cpu::spm_operands() const {
  return {data_[RAMPZ] << 16 | data_[Z + 1] << 8 | data_[Z], data_[1] << 8 | data_[0]};
}

std::uint8_t& Cpu::programmed(Address address) {
  address %= chip_.flash_size;
  // The instruction before may go on in this word, and a loop's branch knows what it follows.
  const Address first = std::min(std::max<Address>(address / 2, 1) - 1, code_end_ / 2);
  std::fill(&code_[first], &code_[address / 2 + longest_countdown] + 1, Instruction());
  code_end_ = std::max(code_end_, address + 1);
  return flash_[address];
}

// ---- Data.

std::uint8_t Cpu::peek(Address address) const {
  return address == SPL    ? state_.sp & 0xFF
         : address == SPH  ? state_.sp >> 8
         : address == SREG ? state_.sreg.bits()
                           : data_[address];
}

std::uint8_t Cpu::read_own(const Access& access) {
  if (access.address <= chip_.ram_end) return peek(access.address);
  stop_for("it read outside RAM");
  return 0;
}

void Cpu::write(const Access& access, std::uint8_t value) {
  if (is_on_the_bus(access.address)) return bus_->write(access, value);
  if (access.address > chip_.ram_end) return stop_for("it wrote outside RAM");
  data_[access.address] = value;
  if (access.address == SPL) state_.sp = (state_.sp & 0xFF00) | value;
  if (access.address == SPH) state_.sp = (state_.sp & 0x00FF) | value << 8;
  if (access.address != SREG) return;
  if (!interrupts_enabled()) enabled_at_ = access.at;
  state_.sreg = Status::of(value);
  yield();
}

void Cpu::stop_for(const char* why) {
  if (crash_.empty()) crash_ = why;
  yield();
}

void Cpu::save(CpuState& state) const {
  const auto top = data_.begin() + std::min(state_.sp, chip_.ram_end) + 1;
  state.pc = 2 * state_.pc;
  state.stack.assign(top, top + std::min<std::ptrdiff_t>(data_.end() - top, max_stack_saved));
  state.address_size = address_size_;
}

}  // namespace lcdsim::mcu::avr
