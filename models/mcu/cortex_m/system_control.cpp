#include "system_control.hpp"

#include <fmt/core.h>

#include "field.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

constexpr Word DWT_CTRL = 0xE0001000, DWT_CYCCNT = 0xE0001004;
constexpr Word SYST_CSR = 0xE000E010, SYST_RVR = 0xE000E014, SYST_CVR = 0xE000E018;
constexpr Word NVIC_ISER = 0xE000E100, NVIC_IABR = 0xE000E300, NVIC_IPR = 0xE000E400;
constexpr Word CPUID = 0xE000ED00, ICSR = 0xE000ED04, VTOR = 0xE000ED08, AIRCR = 0xE000ED0C,
               SCR = 0xE000ED10, CCR = 0xE000ED14, SHPR1 = 0xE000ED18, SHCSR = 0xE000ED24,
               CFSR = 0xE000ED28, HFSR = 0xE000ED2C, BFAR = 0xE000ED38, CPACR = 0xE000ED88,
               MPU_CTRL = 0xE000ED94, DEMCR = 0xE000EDFC, STIR = 0xE000EF00, FPCCR = 0xE000EF34,
               FPDSCR = 0xE000EF3C;
constexpr Field ENABLE{SYST_CSR, 0}, TICKINT{SYST_CSR, 1}, CLKSOURCE{SYST_CSR, 2},
    COUNTFLAG{SYST_CSR, 16}, RELOAD{SYST_RVR, 23, 0};
constexpr Field RETTOBASE{ICSR, 11}, VECTPENDING{ICSR, 20, 12}, ISRPENDING{ICSR, 22};
constexpr Field SYSRESETREQ{AIRCR, 2}, PRIGROUP{AIRCR, 10, 8}, VECTKEY{AIRCR, 31, 16};
constexpr Field CYCCNTENA{DWT_CTRL, 0}, TRCENA{DEMCR, 24}, SLEEPDEEP{SCR, 2}, SEVONPEND{SCR, 4},
    MPU_ENABLE{MPU_CTRL, 0};
constexpr Word itm_ports = 0xE0000000, itm_ports_end = 0xE0000080;

struct StatusBit {
  Exception exception;
  unsigned index;
};
constexpr StatusBit enable_bits[] = {{mem_manage, 16}, {bus_fault, 17}, {usage_fault, 18}};
constexpr StatusBit active_bits[] = {{mem_manage, 0}, {bus_fault, 1}, {usage_fault, 3},
                                     {sv_call, 7},    {pend_sv, 10},  {sys_tick, 11}};
/// The bit below each clears it, but for the NMI.
constexpr StatusBit pend_bits[] = {{sys_tick, 26}, {pend_sv, 28}, {nmi, 31}};

Word status_of(Nvic::Set set, Span<StatusBit> table) {
  Word value = 0;
  for (const auto& [exception, index] : table)
    value |= flag((set & Nvic::only(exception)) != 0, index);
  return value;
}

unsigned first_of_word(Word address) { return first_interrupt + 8 * (address % 16); }

}  // namespace

std::string SystemControl::name_of(Word address) {
  constexpr Named<Word> names[] = {{"SysTick->CTRL", SYST_CSR},
                                   {"SysTick->VAL", SYST_CVR},
                                   {"DWT->CYCCNT", DWT_CYCCNT},
                                   {"SCB->ICSR", ICSR}};
  for (const auto& [name, known] : names) {
    if (known == address) return std::string(name);
  }
  return fmt::format("the core's register at {:08X}h", address);
}

// ---- SysTick and the cycle counter.

Cycle SystemControl::tick() const { return CLKSOURCE.is_in(tick_control_) ? 1 : 8; }

bool SystemControl::counts_cycles() const {
  return CYCCNTENA.is_in(dwt_control_) && TRCENA.is_in(demcr_);
}

bool SystemControl::is_running_clock(Word address) const {
  return address >= SYST_CSR && address <= SYST_CVR && tick_zero_.is_set();
}

Word SystemControl::tick_value() const {
  if (!tick_zero_.is_set()) return tick_held_;
  return cpu_.cycle() < tick_reloads_at_
             ? 0
             : static_cast<Word>((tick_zero_.due - cpu_.cycle() + tick() - 1) / tick());
}

void SystemControl::start_ticks(Word value, Cycle at) {
  tick_held_ = value;
  tick_reloads_at_ = value == 0 ? at + tick() : at;
  const bool runs = ENABLE.is_in(tick_control_) && (value != 0 || tick_reload_ != 0);
  scheduler_.set(tick_zero_,
                 runs ? at + tick() * (value != 0 ? value : tick_reload_ + 1) : no_cycle);
}

void SystemControl::on_tick_zero(Cycle at) {
  has_ticked_ = true;
  if (TICKINT.is_in(tick_control_)) cpu_.nvic.pending |= Nvic::only(sys_tick);
  start_ticks(0, at);
}

Word SystemControl::cycle_count() const {
  return count_ + (counts_cycles() ? static_cast<Word>(cpu_.cycle() - counted_at_) : 0);
}

// ---- The NVIC and the System Control Block.

/// ISER, ICER, ISPR, ICPR and IABR are 80h apart.
Nvic::Set* SystemControl::interrupt_bits(Word address) {
  if (address < NVIC_ISER || address >= NVIC_IABR + 16 || address % 0x80 >= 16) return nullptr;
  Nvic::Set* const sets[] = {&cpu_.nvic.enabled, &cpu_.nvic.pending, &cpu_.nvic.active};
  return sets[(address - NVIC_ISER) / 0x100];
}

std::uint8_t* SystemControl::priority_bytes(Word address) {
  auto& priorities = cpu_.nvic.priorities;
  if (address - SHPR1 < 12) return &priorities[mem_manage + address - SHPR1];
  return address - NVIC_IPR < exception_count - first_interrupt
             ? &priorities[first_interrupt + address - NVIC_IPR]
             : nullptr;
}

Word* SystemControl::plain_register(Word address) {
  ControlBlock& scb = cpu_.scb;
  const std::pair<Word, Word*> named[] = {
      {SYST_RVR, &tick_reload_}, {DWT_CTRL, &dwt_control_}, {DEMCR, &demcr_},     {VTOR, &scb.vtor},
      {SCR, &scb.scr},           {CCR, &scb.ccr},           {CFSR, &scb.cfsr},    {HFSR, &scb.hfsr},
      {BFAR, &scb.bfar},         {CPACR, &scb.cpacr},       {FPDSCR, &scb.fpdscr}};
  for (const auto& [known, word] : named) {
    if (known == address) return word;
  }
  return &others_.try_emplace(address, address == FPCCR ? 0xC0000000 : 0).first->second;
}

Word SystemControl::read_icsr() const {
  const Nvic& nvic = cpu_.nvic;
  const bool is_alone = (nvic.active & ~Nvic::only(cpu_.exception)) == 0;
  return status_of(nvic.pending, pend_bits) | ISRPENDING.of(nvic.pending >> first_interrupt != 0) |
         VECTPENDING.of(nvic.next()) | RETTOBASE.of(is_alone) | cpu_.exception;
}

void SystemControl::write_icsr(Word value) {
  for (const auto& [exception, index] : pend_bits) {
    if (bit(value, index)) cpu_.nvic.pending |= Nvic::only(exception);
    if (bit(value, index - 1) && exception != nmi) cpu_.nvic.pending &= ~Nvic::only(exception);
  }
}

Word SystemControl::read_shcsr() const {
  return status_of(cpu_.nvic.enabled, enable_bits) | status_of(cpu_.nvic.active, active_bits);
}

Word SystemControl::read(Word address) {
  if (const Nvic::Set* set = interrupt_bits(address))
    return static_cast<Word>(*set >> first_of_word(address));
  if (const std::uint8_t* bytes = priority_bytes(address))
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | Word{bytes[3]} << 24;
  // The ITM is always ready, and nobody listens.
  if (address >= itm_ports && address < itm_ports_end) return 1;
  switch (address) {
    case SYST_CSR:
      if (has_ticked_) cpu_.do_not_skip_loop();
      return tick_control_ | COUNTFLAG.of(std::exchange(has_ticked_, false));
    case SYST_CVR:
      if (tick_zero_.is_set()) cpu_.do_not_skip_loop();
      return tick_value();
    case DWT_CYCCNT:
      if (counts_cycles()) cpu_.do_not_skip_loop();
      return cycle_count();
    case CPUID:
      return cpu_.core() == Core::M3 ? 0x411FC231 : 0x410FC241;
    case ICSR:
      return read_icsr();
    case AIRCR:
      return VECTKEY.of(0xFA05) | PRIGROUP.of(cpu_.nvic.grouping);
    case SHCSR:
      return read_shcsr();
    default:
      return *plain_register(address);
  }
}

void SystemControl::write(Word address, Word value, Word mask) {
  Nvic& nvic = cpu_.nvic;
  value &= mask;
  if (Nvic::Set* set = interrupt_bits(address)) {
    const Nvic::Set chosen = address < NVIC_IABR ? Nvic::Set{value} << first_of_word(address) : 0;
    *set = bit(address, 7) ? *set & ~chosen : *set | chosen;
    return nvic.sample_lines();
  }
  if (std::uint8_t* bytes = priority_bytes(address)) {
    for (unsigned index = 0; index < 4; ++index) {
      if (bit(mask, 8 * index)) bytes[index] = value >> 8 * index & Nvic::priority_mask;
    }
    return;
  }
  count_ = cycle_count();
  counted_at_ = cpu_.cycle();
  const Word ticks = tick_value();
  switch (address) {
    case SYST_CSR:
      tick_control_ = merged(tick_control_, mask & (ENABLE | TICKINT | CLKSOURCE).mask, value);
      return start_ticks(ticks, cpu_.cycle());
    case SYST_RVR:
      tick_reload_ = merged(tick_reload_, mask & RELOAD.mask, value);
      if (ticks == 0) start_ticks(0, cpu_.cycle());
      return;
    case SYST_CVR:
      has_ticked_ = false;
      return start_ticks(0, cpu_.cycle());
    case DWT_CYCCNT:
      count_ = value;
      return;
    case ICSR:
      return write_icsr(value);
    case AIRCR:
      if (VECTKEY.in(value) != 0x05FA) return;
      nvic.grouping = PRIGROUP.in(value);
      wants_reset_ = SYSRESETREQ.is_in(value);
      return cpu_.yield();
    case SHCSR:
      for (const auto& [exception, index] : enable_bits)
        nvic.enabled = (nvic.enabled & ~Nvic::only(exception)) |
                       (bit(value, index) ? Nvic::only(exception) : 0);
      return;
    case CFSR:
    case HFSR:
      *plain_register(address) &= ~value;
      return;
    case STIR:
      if (value < exception_count - first_interrupt)
        nvic.pending |= Nvic::only(interrupt(static_cast<int>(value)));
      return;
    default:
      *plain_register(address) = merged(*plain_register(address), mask, value);
  }
  if (MPU_ENABLE.is_set_by(address, value)) not_modelled_("the MPU");
  if (SLEEPDEEP.is_set_by(address, value))
    not_modelled_("deep sleep, in which the clocks run on here");
  if (SEVONPEND.is_set_by(address, value)) not_modelled_("SEVONPEND");
}

}  // namespace lcdsim::mcu::cortex_m
