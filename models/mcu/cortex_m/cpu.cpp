// Fetching and running instructions, and their way to memory.

#include "cpu.hpp"

#include <tuple>

namespace lcdsim::mcu::cortex_m {
namespace {

constexpr Word unalign_trp = 1 << 3;
constexpr Cycle shortest_look_interval = 512, longest_look_interval = 64 * 1024;
constexpr int shortest_loop = 16, longest_loop = 256;

// Registers has no padding, so that two can be compared as bytes.
static_assert(std::has_unique_object_representations_v<Registers>);

/// The bit that a word of a bit-band alias stands for.
struct BandedBit {
  Word byte;
  unsigned index;
};

std::optional<BandedBit> banded(Word address) {
  if (address >> 25 != 0x22000000 >> 25 && address >> 25 != 0x42000000 >> 25) return std::nullopt;
  return BandedBit{(address & 0xF0000000) | bits(address, 24, 5), bits(address, 4, 2)};
}

void undefined(Cpu& /*cpu*/, const Instruction& in) {
  const bool is_for_coprocessor = (in.imm & 0xEC000000) == 0xEC000000;
  throw Fault{is_for_coprocessor ? Fault::NoCoprocessor : Fault::Undefined, in.imm};
}

}  // namespace

Cpu::Cpu(Core core, CpuSpeed speed, Memory& memory)
    : core_(core),
      speed_(speed),
      memory_(memory),
      ram_(memory.ram.bytes.data()),
      flash_bytes_(memory.flash.bytes.data()),
      ram_base_(memory.ram.base),
      ram_size_(static_cast<Word>(memory.ram.bytes.size())),
      flash_base_(memory.flash.base),
      other_code_(1024) {}

void Cpu::reset(Bus& bus, Word vectors) {
  static_cast<Registers&>(*this) = {};
  bus_ = &bus;
  nvic = {};
  scb = {vectors};
  is_asleep_ = is_locked_up_ = is_looping_ = false;
  watch(0, 0);
  set_flash_timing({});
  set_fast_paths();
  r[lr] = ~Word{0};
  guarded([&] {
    r[sp] = load<Word>(vectors) & ~Word{3};
    next_pc = load<Word>(vectors + 4) & ~Word{1};
  });
}

void Cpu::set_flash_timing(const FlashTiming& timing) {
  flash_ = timing;
  ram_branch_ = price_of(refill);
  flash_branch_ = price_of(refill + timing.access());
  flash_load_ = price_of(timing.access());
  pipelined_load_ = price_of(pipelined_load);
  forget_code();
}

void Cpu::forget_code() {
  // One of them may be running, so their operands stay.
  for (Instruction& in : code_) in.run = nullptr;
  for (Remembered& each : other_code_) each.address = 1;
}

void Cpu::watch(Word address, Word size) {
  // A store that starts just below may reach into it.
  watched_ = address - 3;
  watched_size_ = size > 0 ? size + 3 : 0;
}

void Cpu::set_fast_paths() {
  const bool checks_alignment = (scb.ccr & unalign_trp) != 0;
  fast_reads_ = checks_alignment ? 0 : ram_size_ - 3;
  fast_flash_reads_ = checks_alignment ? 0 : static_cast<Word>(memory_.flash.bytes.size()) - 3;
  fast_writes_ = is_looking_ ? 0 : fast_reads_;
}

// ---- Running.

template <class Body>
void Cpu::guarded(Body&& body) {
  try {
    body();
  } catch (const Fault& fault) {
    next_pc = address();
    is_in_instruction_ = is_looking_ = false;
    set_fast_paths();
    raise(fault);
  }
  is_in_instruction_ = false;
}

[[gnu::always_inline]] inline void Cpu::execute() {
  const Word offset = next_pc - flash_base_;
  r[pc] = next_pc + 4;
  const Instruction& in =
      offset < code_bytes_ && code_[offset / 2].run != nullptr ? code_[offset / 2] : fetch_slowly();
  next_pc += in.size;
  if (it != 0) return execute_in_it_block(in);
  pay(Price{in.cycles, in.slack});
  in.run(*this, in);
}

void Cpu::execute_until_stop() {
  while (cycle_ < stop_) {
    Word address = next_pc;
    const Word offset = address - flash_base_;
    if (it != 0 || offset >= code_bytes_ || code_[offset / 2].run == nullptr) {
      execute();
      continue;
    }
    // Straight on, so that the host need not wait for one instruction to find the next.
    const Instruction* in = &code_[offset / 2];
    do {
      const Instruction& current = *in;
      r[pc] = address + 4;
      next_pc = address += current.size;
      in = current.size == 2 ? in + 1 : in + 2;
      pay(Price{current.cycles, current.slack});
      current.run(*this, current);
    } while (next_pc == address && cycle_ < stop_ && it == 0 && in->run != nullptr);
  }
}

void Cpu::execute_in_it_block(const Instruction& in) {
  const std::uint8_t before = it;
  it = (it & 7) == 0 ? 0 : static_cast<std::uint8_t>(merged(it, 0x1F, it << 1));
  if (!passes(before >> 4)) return pay(Price{1, 0});
  pay(Price{in.cycles, in.slack});
  const auto flags = std::tuple(n, z, c, v);
  try {
    in.run(*this, in);
  } catch (const Fault&) {
    it = before;
    throw;
  }
  if (in.is_quiet_in_it) std::tie(n, z, c, v) = flags;
}

const Instruction& Cpu::fetch_slowly() {
  const auto halfword_at = [&](Word address) {
    const std::uint8_t* const bytes = memory_.readable(address, 2);
    if (bytes == nullptr) throw Fault{Fault::Fetch, address};
    return static_cast<Word>(bytes[0] | bytes[1] << 8);
  };
  Word word = halfword_at(next_pc);
  if (is_wide(word)) word = word << 16 | halfword_at(next_pc + 2);
  if (memory_.flash.holds(next_pc, 2)) {
    const Word index = (next_pc - flash_base_) / 2;
    if (index + 2 >= code_.size()) code_.resize(index + 3);
    code_bytes_ = static_cast<Word>(2 * code_.size());
    return code_[index] = prepare(word, true);
  }
  Remembered& known = other_code_[next_pc / 2 % other_code_.size()];
  if (known.address != next_pc || known.word != word)
    known = {word, next_pc, prepare(word, next_pc < flash_base_)};
  return known.instruction;
}

Instruction Cpu::prepare(Word word, bool is_in_flash) const {
  auto [in, encoding] = decode(word, next_pc, core_);
  if (encoding == nullptr) in = {undefined, word};
  in.size = word > 0xFFFF ? 4 : 2;
  const Price price = price_of((encoding != nullptr ? encoding->cost : cost::simple).on(core_) +
                               (is_in_flash ? flash_.sequential(next_pc, in.size) : Cycles{}));
  in.cycles += price.cycles;
  in.slack = static_cast<std::uint8_t>(price.slack);
  return in;
}

void Cpu::step() {
  guarded([&] {
    see_to_exceptions();
    if (is_asleep_ || is_locked_up_) return;
    is_in_instruction_ = true;
    execute();
  });
}

void Cpu::run(Cycle until) {
  for (until_ = until; cycle_ < until_ && !is_locked_up_;) {
    guarded([&] {
      see_to_exceptions();
      if (is_asleep_) return stall_until(until_);
      is_in_instruction_ = true;
      if (cycle_ >= next_look_) return look_for_idle_loop();
      stop_ = std::min(until_, next_look_);
      execute_until_stop();
    });
  }
}

/// Runs on, and says whether registers and memory have come back to what they are now.
bool Cpu::comes_round(int max_instructions) {
  const Registers start = *this;
  overwritten_.clear();
  steady_until_ = no_cycle;
  has_used_bus_ = false;
  for (int count = 0; count < max_instructions && cycle_ < stop_; ++count) {
    execute();
    if (next_pc != start.next_pc ||
        std::memcmp(&start, static_cast<Registers*>(this), sizeof start) != 0)
      continue;
    return std::all_of(overwritten_.begin(), overwritten_.end(), [](const Overwritten& old) {
      return std::memcmp(old.bytes, &old.value, old.size) == 0;
    });
  }
  return false;
}

void Cpu::look_for_idle_loop() {
  is_looking_ = true;
  set_fast_paths();
  stop_ = until_;
  bool is_found = false;
  for (int length = shortest_loop; length <= longest_loop && !is_found && cycle_ < stop_;
       length *= 2) {
    const Cycle start = cycle_;
    is_found = comes_round(length) && steady_until_ > cycle_;
    const Cycle end = std::min(stop_, steady_until_), period = cycle_ - start;
    // The last turn is run, so that the bus sees the loop go on to the end.
    if (is_found && end > cycle_ + period) cycle_ += ((end - cycle_) / period - 1) * period;
  }
  is_looking_ = false;
  set_fast_paths();
  is_looping_ = is_found && !has_used_bus_;
  if (is_found) look_interval_ = 0;
  has_looped_ = is_found;
  next_look_ = is_found ? std::min(until_, steady_until_) : cycle_ + look_interval_;
  if (!is_found)
    look_interval_ = std::clamp(2 * look_interval_, shortest_look_interval, longest_look_interval);
}

// ---- Memory.

Word Cpu::load_slowly(Word address, Word size) {
  if (address % size != 0 && (scb.ccr & unalign_trp) != 0) throw Fault{Fault::Unaligned, address};
  Word value = 0;
  if (const std::uint8_t* const bytes = memory_.readable(address, size)) {
    if (address < flash_base_ + memory_.flash.bytes.size()) pay(flash_load_);
    std::memcpy(&value, bytes, size);
    return value;
  }
  if (const auto one = banded(address))
    return flag(
        bit(load_slowly(one->byte & ~(size - 1), size), 8 * (one->byte % size) + one->index), 0);
  has_used_bus_ = true;
  value = bus_->read(address, size);
  if (nvic.has_request()) stop_ = 0;
  return value;
}

void Cpu::store_slowly(Word address, Word size, Word value) {
  if (address % size != 0 && (scb.ccr & unalign_trp) != 0) throw Fault{Fault::Unaligned, address};
  if (std::uint8_t* const bytes = memory_.writable(address, size)) {
    if (address - watched_ < watched_size_) {
      do_not_skip_loop();
      bus_->before_watched_write();
    }
    const auto is_here = [&](const Overwritten& old) {
      return old.bytes == bytes && old.size == size;
    };
    if (is_looking_ && std::none_of(overwritten_.begin(), overwritten_.end(), is_here))
      std::memcpy(&overwritten_.emplace_back(Overwritten{bytes, size, 0}).value, bytes, size);
    std::memcpy(bytes, &value, size);
  } else if (const auto one = banded(address)) {
    const Word whole = one->byte & ~(size - 1), mask = 1U << (8 * (one->byte % size) + one->index);
    store_slowly(whole, size, merged(load_slowly(whole, size), mask, bit(value, 0) ? mask : 0));
  } else {
    do_not_skip_loop();
    bus_->write(address, size, value);
    set_fast_paths();
    if (nvic.has_request()) stop_ = 0;
  }
}

}  // namespace lcdsim::mcu::cortex_m
