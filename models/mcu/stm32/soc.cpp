#include "soc.hpp"

#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "fsmc.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

constexpr Word apb1_base = 0x40000000, apb2_base = 0x40010000, ahb_base = 0x40018000,
               block_size = 0x400;
constexpr Word peripherals_end = 0x50070000;
constexpr Cycle longest_handler = 5000;

bool is_system_memory(Word address) { return address >> 16 == 0x1FFF; }
bool is_in_scb(Word address) { return address >> 8 == 0xE000ED; }
bool is_on_apb(Word address) { return address >= apb1_base && address < ahb_base; }

}  // namespace

const Version plain{make<Peripheral>}, pwr{make<Peripheral>, "CR CSR"};

void Peripheral::report_use_of(Span<Unmodelled> features, Cycle at) {
  for (const auto& [used, what] : features) {
    if (has(used)) soc_.not_modelled(at, std::string(what));
  }
}

void Peripheral::set_interrupt(std::size_t which, bool is_high) {
  const Exception exception = interrupt(block.interrupts[which]);
  std::uint32_t& sources = soc_.requests[exception];
  const Word own = 1U << (block.base / block_size + which) % 32;
  sources = merged(sources, own, is_high ? own : 0);
  soc_.cpu.nvic.set_line(exception, sources != 0);
}

Soc::Soc(const Chip& model, Frequency crystal_rate, Cpu& core, Board& its_board, Time start)
    : chip(model),
      crystal(crystal_rate),
      cpu(core),
      board(its_board),
      scheduler(core, Clock(core.cycle(), start, model.series->hsi)),
      system(core, scheduler, [this](const std::string& what) { not_modelled(cpu.cycle(), what); }),
      gpio(std::make_unique<Gpio>(*this)) {
  for (const Block& block : chip.series->blocks) {
    if ((block.products & chip.product) == 0) continue;
    const auto make_it = block.version.make != nullptr ? block.version.make : plain.make;
    Peripheral* const added = peripherals.emplace_back(make_it(*this, block)).get();
    if (const Word index = (block.base - apb1_base) / block_size; index < by_address_.size())
      by_address_[index] = added;
  }
  for (const auto& peripheral : peripherals) peripheral->reset(cpu.cycle());
}

Soc::~Soc() = default;

Cause Soc::cause() const {
  const Cause* const acting = scheduler.acting();
  return acting != nullptr && *acting ? *acting : std::make_shared<const ProgramPoint>(cpu);
}

Cycle Soc::divider_at(Word address) const {
  return is_on_apb(address) ? apb_dividers[address >= apb2_base ? 1 : 0] : 1;
}

void Soc::catch_up(Cycle at, bool with_pins) {
  if (working_.empty() || std::exchange(is_catching_up_, true)) return;
  // From the end, as each may leave the list.
  for (std::size_t index = working_.size(); index-- > 0;) working_[index]->catch_up(at, with_pins);
  is_catching_up_ = false;
}

void Soc::reevaluate(Cycle at) {
  for (const auto& peripheral : peripherals) peripheral->reevaluate(at);
}

void Soc::set_working(Peripheral& peripheral, bool is_working) {
  const auto found = std::find(working_.begin(), working_.end(), &peripheral);
  if (is_working && found == working_.end()) working_.push_back(&peripheral);
  if (!is_working && found != working_.end()) working_.erase(found);
}

Peripheral* Soc::peripheral_at(Word address) {
  if (const Word index = (address - apb1_base) / block_size; index < by_address_.size())
    return by_address_[index];
  for (const auto& peripheral : peripherals) {
    if (address - peripheral->block.base < block_size) return peripheral.get();
  }
  return nullptr;
}

std::string Soc::name_of(Word address) {
  if (SystemControl::holds(address)) return SystemControl::name_of(address);
  const Peripheral* const peripheral = peripheral_at(address);
  if (peripheral != nullptr) return register_name(peripheral->block, address % block_size);
  return Fsmc::holds(address) ? "the FSMC's memory"
                              : fmt::format("the registers at {:08X}h", address & -block_size);
}

bool Soc::is_clocked(const Block& block) const {
  const Word enable = block.gate.offsets.enable;
  return enable == 0 || (bit(rcc->stored(enable), block.gate.index) && !is_held_in_reset(block));
}

bool Soc::is_held_in_reset(const Block& block) const {
  const Word reset = block.gate.offsets.reset;
  return reset != 0 && bit(rcc->stored(reset), block.gate.index);
}

/// The flash's size in KiB, and an ID and calibration values that mean nothing.
Word Soc::read_system_memory(Word address) const {
  const Field size = chip.series->flash_size;
  return address == size.offset ? size.of(chip.flash_kib) : 0x05A505A5;
}

/// Among the peripherals, an address without a block may have one that the tables leave out.
void Soc::reach_nothing(Word address, Cycle at) {
  if (address < apb1_base || address >= peripherals_end) throw Fault{Fault::Data, address};
  not_modelled(at, name_of(address));
}

Word Soc::read_register(Word address, Cycle at) {
  if (SystemControl::holds(address)) return system.read(address);
  if (is_system_memory(address)) return read_system_memory(address);
  Peripheral* const peripheral = peripheral_at(address);
  if (peripheral == nullptr) {
    reach_nothing(address, at);
    return 0;
  }
  Word value = is_clocked(peripheral->block) ? peripheral->read(address % block_size, at) : 0;
  for (const ReadyFlags& ready : chip.series->ready_flags)
    value |= ready.address == address ? ready.flags : 0;
  return value;
}

void Soc::write_register(Word address, Word size, Word value, Cycle at) {
  const Word shift = 8 * (address % 4), mask = ones(8 * size) << shift, whole = address & ~Word{3};
  if (SystemControl::holds(address)) return system.write(whole, value << shift, mask);
  Peripheral* const peripheral = Fsmc::holds(address) ? fsmc : peripheral_at(address);
  if (peripheral == nullptr) {
    if (cpu.memory().flash.holds(address, size)) return not_modelled(at, "writes to the flash");
    return reach_nothing(address, at);
  }
  const Block& block = peripheral->block;
  if (!is_clocked(block)) {
    const bool is_held = is_held_in_reset(block);
    return report(
        mcu_rules::clock_off.as(peripheral->drives_display() ? Severity::Warning : Severity::Note),
        at, "{} was written while RCC {} {} {}", name_of(whole), is_held ? "holds" : "gives",
        block.name, is_held ? "in reset" : "no clock");
  }
  if (Fsmc::holds(address)) return fsmc->write_memory(address, size, value, at);
  if (block.version.make == nullptr && value != 0) not_modelled(at, std::string(block.name));
  // The bridge to an APB makes a word of a narrower write, with the data on every lane (RM0041,
  // 9.3.4). That shows where a register has more bits than were written.
  if (size < 4 && is_on_apb(address) && peripheral->takes_whole_words(address % block_size))
    return peripheral->write(whole % block_size,
                             (value & ones(8 * size)) * (size == 1 ? 0x01010101 : 0x00010001), at);
  peripheral->write(whole % block_size,
                    merged(peripheral->stored(whole % block_size), mask, value << shift), at);
}

/// A slower CPU would take fewer turns in a loop that waits for hardware, so only the last counts.
void Soc::discount_wait() {
  const Word place = cpu.address();
  Wait& wait = waits_[place / 2 % waits_.size()];
  if (std::exchange(wait.place, place) != place) wait.first_slack = wait.slack = cpu.slack;
  cpu.slack = wait.slack = wait.first_slack + (cpu.slack > wait.slack ? cpu.slack - wait.slack : 0);
}

Word Soc::read(Word address, Word size) {
  const int divider = static_cast<int>(divider_at(address));
  if (is_on_apb(address)) cpu.pay({0, divider, 3 * divider});
  scheduler.ring_until(cpu.cycle());
  catch_up(cpu.cycle(), false);
  if (Fsmc::holds(address) && fsmc != nullptr) {
    const Word value = is_clocked(fsmc->block) ? fsmc->read_memory(address, size, cpu.cycle()) : 0;
    cpu.stall_until(ready_at);
    return value;
  }
  const Word whole = address & ~Word{3}, value = read_register(whole, cpu.cycle());
  const Peripheral* const peripheral = peripheral_at(address);
  if (peripheral == nullptr || !peripheral->reads_pins()) discount_wait();
  // Neither a delay, nor a handler that looks at its flags each time, is stuck. Nor is a scheduler
  // that looks at the SCB, which no input could change.
  if (!system.is_running_clock(whole) && !is_in_scb(whole) &&
      (cpu.exception == no_exception || cpu.cycles_in_handler() > longest_handler)) {
    polls.read(
        whole, value, board.activity(), [&] { return time_of(cpu.cycle()); },
        [&](Cause& place) { place = cause(); });
  }
  // With no event to come, the loop would be skipped before it has been noticed.
  if (scheduler.next() == no_cycle && !polls.knows(whole)) cpu.do_not_skip_loop();
  return value >> 8 * (address % 4) & ones(8 * size);
}

void Soc::write(Word address, Word size, Word value) {
  if (is_on_apb(address)) cpu.pay({0, 0, 2 * static_cast<int>(divider_at(address))});
  scheduler.ring_until(cpu.cycle());
  catch_up(cpu.cycle(), false);
  waits_ = {};
  write_register(address, size, value, cpu.cycle());
  cpu.stall_until(ready_at);
}

void Soc::on_fault(const Fault& what) {
  Cause here = cause();
  if (fault && fault->cause->snapshot.r == here->snapshot.r) {
    fault->has_repeated = true;
  } else if (!fault || !cpu.nvic.is_in_a_fault()) {
    fault = {to_string(what), std::move(here), cpu.cycle()};
  }
  cpu.yield();
}

}  // namespace lcdsim::mcu::stm32
