#include "machine.hpp"

#include <lcdsim/models/board/trail.hpp>

#include "soc.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

constexpr Word flash_base = 0x08000000, ram_base = 0x20000000, ccm_base = 0x10000000;
/// In RCC_CSR.
constexpr Word BORRSTF = 1 << 25, PINRSTF = 1 << 26, PORRSTF = 1 << 27, SFTRSTF = 1 << 28;
/// A fault is a crash unless its handler has returned by then.
constexpr Cycle recovery_cycles = 10'000;

Word placed(const Program& program, Address address) {
  return program.is_raw ? flash_base : address;
}

Memory memory_for(const Chip& chip, const Target& target, const Program& program) {
  const auto kib = [](Word count, std::uint8_t fill) {
    return std::vector<std::uint8_t>(std::size_t{1024} * count, fill);
  };
  Memory memory{{flash_base, kib(chip.flash_kib, 0xFF)},
                {ram_base, kib(chip.ram_kib, 0)},
                {ccm_base, kib(chip.ccm_kib, 0)}};
  for (const auto& [start, bytes] : program.segments) {
    const Word address = placed(program, start), size = static_cast<Word>(bytes.size());
    // A programmer writes nothing but the flash.
    if (address >= ccm_base) continue;
    if (!memory.flash.holds(address, size)) {
      throw InputError("{}: has {} at {:#010x}, which is not within the {} KiB of the {}'s flash",
                       program.name, counted(size, "byte"), address, chip.flash_kib, target.mcu);
    }
    std::copy(bytes.begin(), bytes.end(), &memory.flash.bytes[address - flash_base]);
  }
  return memory;
}

/// A program that is linked behind a boot loader starts as that would start it.
Word vectors_of(const Program& program, const Target& target, Memory& memory) {
  Word lowest = ~Word{0};
  for (const Segment& segment : program.segments)
    lowest = std::min(lowest, placed(program, segment.address));
  std::array<Word, 2> first{};
  if (const std::uint8_t* bytes = memory.readable(lowest, sizeof first))
    std::memcpy(first.data(), bytes, sizeof first);
  if (!bit(first[1], 0) || memory.readable(first[1] - 1, 2) == nullptr)
    throw InputError("{}: does not start with a vector table for the {}", program.name, target.mcu);
  if (memory.writable(first[0] - 4, 4) == nullptr) {
    throw InputError(
        "{}: has its stack at {:#010x}, outside the {}'s RAM; is it for a larger chip?",
        program.name, first[0], target.mcu);
  }
  return lowest;
}

/// Runs an STM32 through its faults and resets.
class Machine final : public Mcu {
 public:
  Machine(const Target& target, const Program& program, Board& board)
      : target_(target),
        chip_(chip_named(target.mcu)),
        board_(board),
        memory_(memory_for(chip_, target, program)),
        vectors_(vectors_of(program, target, memory_)),
        program_(program),
        cpu_(chip_.series->core, target.speed, memory_) {
    start_at(board.now());
  }

  void run_until(Time end) override {
    while (crash_.empty() && (now() < end || soc_->fault)) {
      Scheduler& scheduler = soc_->scheduler;
      cpu_.run(std::min(scheduler.next(), soc_->fault ? soc_->fault->at + recovery_cycles
                                                      : scheduler.clock().cycle_at(end)));
      scheduler.ring_until(cpu_.cycle());
      if (soc_->fault) {
        follow(*soc_->fault);
      } else if (soc_->system.wants_reset()) {
        soc_->catch_up(cpu_.cycle(), true);
        board_.advance(now());
        board_.restart({});
        reset(ResetCause::Pin);
        *soc_->reset_flags |= SFTRSTF;
      }
    }
    soc_->catch_up(cpu_.cycle(), true);
    board_.advance(crash_.empty() ? end : now());
  }

  bool halted() const override { return cpu_.is_idle() && soc_->scheduler.next() == no_cycle; }

  void reset(ResetCause cause) override {
    if (cause == ResetCause::PowerOn) {
      for (Memory::Region* ram : {&memory_.ram, &memory_.more_ram})
        std::fill(ram->bytes.begin(), ram->bytes.end(), 0);
    }
    const Word earlier_causes = *soc_->reset_flags & (BORRSTF | PORRSTF | SFTRSTF);
    start_at(std::max(now(), board_.now()) +
             (cause == ResetCause::PowerOn ? start_up : reset_pulse));
    if (cause == ResetCause::Pin) *soc_->reset_flags = earlier_causes | PINRSTF;
    board_.advance(now());
  }
  const std::string& crash() const override { return crash_; }

  bool has(Line pin) const override {
    return pin == board::avcc_line || (chip_.pins_of(pin.port()) & pin.mask()) != 0;
  }

  void inputs_changed() override {
    // A halted CPU has not been run while time went on.
    cpu_.stall_until(soc_->scheduler.clock().cycle_at(board_.now()));
    // Not at once, which would move the time on under the user.
    soc_->scheduler.set(soc_->input_change, cpu_.cycle());
  }

  std::map<Pin, Line> bus_lines(Protocol protocol) const override {
    std::map<Pin, Line> lines;
    for (const auto& peripheral : soc_->peripherals) {
      const auto own = peripheral->bus_lines(protocol);
      if (!own.empty() && !std::exchange(lines, own).empty()) return {};
    }
    return lines;
  }

  void note_edge(Time at) override {
    if (!soc_) return;
    Cause cause = soc_->cause();
    if (cause == latest_) return;
    trail_.add(at) = latest_ = std::move(cause);
    latest_at_ = at;
  }

  Backtrace backtrace_at(Time at) override {
    const Cause cause = cause_at(at);
    return cause ? backtrace_of(program_, cause->snapshot) : Backtrace();
  }

  Time timing_tolerance(Time from, Time to) override {
    const Cause first = cause_at(from), last = cause_at(to);
    if (!first || !last || last->slack <= first->slack) return {};
    return static_cast<std::int64_t>(last->slack - first->slack) * soc_->scheduler.clock().period();
  }

  std::optional<Spin> spin() override {
    const auto* poll = soc_->polls.waiting(now(), board_.activity());
    if (poll == nullptr) return std::nullopt;
    const Peripheral* const owner = soc_->peripheral_at(poll->address);
    const bool has_no_model = owner != nullptr && owner->block.version.make == nullptr;
    const bool has_no_clock = owner != nullptr && !soc_->is_clocked(owner->block);
    const std::string_view why =
        owner != nullptr ? owner->why_stuck(poll->address - owner->block.base, poll->value) : "";
    return Spin{fmt::format("from {} on it kept reading {}, which {} {:X}h{}",
                            timestamp(poll->since), soc_->name_of(poll->address),
                            has_no_model   ? "has no model, and stayed"
                            : has_no_clock ? "RCC gives no clock, and which stayed"
                                           : "stayed",
                            poll->value, why),
                backtrace_of(program_, poll->place->snapshot)};
  }

 private:
  Time now() const { return soc_->time_of(cpu_.cycle()); }

  void start_at(Time start) {
    crash_.clear();
    soc_.reset();
    soc_ = std::make_unique<Soc>(chip_, target_.clock, cpu_, board_, start);
    soc_->note_edge = [this](Time at) { note_edge(at); };
    cpu_.reset(*soc_, vectors_);
  }

  void follow(const Soc::Crash& fault) {
    const bool has_given_up = cpu_.is_locked_up() || soc_->system.wants_reset();
    if (!has_given_up && cpu_.cycle() < fault.at + recovery_cycles) return;
    if (cpu_.is_locked_up() || cpu_.nvic.is_in_a_fault() || fault.has_repeated)
      std::tie(crash_, crash_cause_) = std::tie(fault.why, fault.cause);
    soc_->fault.reset();
  }

  Cause cause_at(Time at) {
    if (!soc_) return {};
    if (at == forever && !crash_.empty()) return crash_cause_;
    if (at >= std::max(board_.now(), latest_at_)) return soc_->cause();
    const Cause* const found = trail_.behind(at);
    return found != nullptr ? *found : Cause();
  }

  Target target_;
  Chip chip_;
  Board& board_;
  Memory memory_;
  Word vectors_;
  const Program& program_;
  Cpu cpu_;
  std::unique_ptr<Soc> soc_;
  board::Trail<Cause> trail_;
  Cause latest_, crash_cause_;
  Time latest_at_ = never;
  std::string crash_;
};

}  // namespace

std::unique_ptr<Mcu> make_machine(const Target& target, const Program& program, Board& board) {
  return std::make_unique<Machine>(target, program, board);
}

}  // namespace lcdsim::mcu::stm32
