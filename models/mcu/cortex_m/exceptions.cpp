// The exception model and the special registers: ARMv7-M Architecture Reference Manual, B1.4 and
// B1.5.

#include <lcdsim/buses/core/lookup.hpp>

#include "cpu.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

constexpr Word sleep_on_exit = 1 << 1, stack_align = 1 << 9;
constexpr Word forced = 1U << 30, debug_event = 1U << 31, bfar_valid = 1 << 15;
constexpr unsigned realigned_bit = 9;
constexpr Word basic_frame = 0x20, extended_frame = 0x68;
constexpr std::uint8_t stacked[] = {0, 1, 2, 3, 12, lr};
/// Long enough for a short handler to return, so that the look finds the loop that it interrupted.
constexpr Cycle handler_time = 400;

}  // namespace

std::string to_string(const Fault& fault) {
  const char* const text = lookup<const char*>(
      fault.kind,
      {{Fault::Fetch, "it jumped to {:#010x}, where there is no code"},
       {Fault::Data, "it used address {:#010x}, where the chip has nothing for that"},
       {Fault::Undefined, "it met the undefined instruction {:#x}"},
       {Fault::ArmState, "it jumped to {:#010x}, which is not the address of Thumb code"},
       {Fault::BadReturn, "it returned from an exception with the wrong code {:#010x}"},
       {Fault::NoCoprocessor,
        "it used an FPU that is switched off, or that the chip does not have"},
       {Fault::Unaligned, "it used the unaligned address {:#010x}"},
       {Fault::DivideByZero, "it divided by zero"},
       {Fault::Breakpoint, fault.value == 0xAB
                               ? "it made a semihosting call, which needs a debugger"
                               : "it met a breakpoint"},
       {Fault::MaskedCall, "it made an SVC call while that was masked"}});
  return fmt::format(fmt::runtime(text), fault.value);
}

Word Registers::xpsr() const {
  return flag(n, 31) | flag(z, 30) | flag(c, 29) | flag(v, 28) | flag(q, 27) |
         bits(it, 1, 0) << 25 | flag(true, 24) | Word{ge} << 16 | bits(it, 7, 2) << 10 | exception;
}

void Registers::set_flags(Word psr) {
  n = bit(psr, 31);
  z = bit(psr, 30);
  c = bit(psr, 29);
  v = bit(psr, 28);
}

Word Cpu::read_special(unsigned number) const {
  if (number < msp)
    return xpsr() & ((bit(number, 0) ? 0x1FF : 0) | (bit(number, 2) ? 0 : 0xF80F0000));
  if (number == control)
    return flag(is_unprivileged, 0) | flag(uses_psp, 1) | flag(has_float_context, 2);
  if (!is_privileged()) return 0;
  switch (number) {
    case msp:
    case psp:
      return uses_psp == (number == psp) ? r[sp] : other_sp;
    case primask_number:
      return flag(primask, 0);
    case basepri_number:
    case basepri_max:
      return basepri;
    case faultmask_number:
      return flag(faultmask, 0);
    default:
      return 0;
  }
}

void Cpu::write_special(unsigned number, unsigned mask, Word value) {
  if (number < 4 && bit(mask, 1)) {
    set_flags(value);
    q = bit(value, 27);
  }
  if (number < 4 && bit(mask, 0) && core_ == Core::M4)
    ge = static_cast<std::uint8_t>(bits(value, 19, 16));
  if (!is_privileged()) return;
  const auto priority = static_cast<std::uint8_t>(value & Nvic::priority_mask);
  switch (number) {
    case msp:
    case psp:
      (uses_psp == (number == psp) ? r[sp] : other_sp) = value & ~Word{3};
      break;
    case primask_number:
      primask = bit(value, 0);
      break;
    case basepri_max:
      if (priority != 0 && (priority < basepri || basepri == 0)) basepri = priority;
      break;
    case basepri_number:
      basepri = priority;
      break;
    case faultmask_number:
      faultmask = bit(value, 0) && (faultmask || execution_priority() >= 0);
      break;
    case control:
      is_unprivileged = bit(value, 0);
      if (exception == no_exception) select_stack(bit(value, 1));
      has_float_context = core_ == Core::M4 && bit(value, 2);
      break;
    default:
      break;
  }
  if (nvic.has_request()) stop_ = 0;
}

void Cpu::use_fpu() {
  if (bits(scb.cpacr, 21, 20) < (is_privileged() ? 1U : 3U)) throw Fault{Fault::NoCoprocessor};
  if (!std::exchange(has_float_context, true)) fpscr = merged(fpscr, 0x07C00000, scb.fpdscr);
}

void Cpu::select_stack(bool process) {
  if (std::exchange(uses_psp, process) != process) std::swap(r[sp], other_sp);
}

int Cpu::execution_priority(bool with_primask) const {
  int priority = nvic.active_priority();
  if (basepri != 0) priority = std::min(priority, nvic.group_of(basepri));
  if (primask && with_primask) priority = std::min(priority, 0);
  return faultmask ? std::min(priority, -1) : priority;
}

bool Cpu::can_take_exception() const {
  return nvic.has_request() && nvic.group_priority(nvic.next()) < execution_priority(!is_asleep_);
}

void Cpu::see_to_exceptions() {
  // PRIMASK keeps an exception from being taken, but not from waking the core.
  if (is_asleep_ && can_take_exception()) is_asleep_ = false;
  if (!is_asleep_ && can_take_exception()) enter(nvic.next());
}

void Cpu::call_supervisor() {
  if (nvic.group_priority(sv_call) >= execution_priority()) throw Fault{Fault::MaskedCall};
  nvic.pending |= Nvic::only(sv_call);
  stop_ = 0;
}

void Cpu::raise(const Fault& fault) {
  bus_->on_fault(fault);
  Exception taken = fault.kind < Fault::Undefined ? bus_fault : usage_fault;
  if (fault.kind < Fault::Breakpoint) scb.cfsr |= 1U << fault.kind;
  if (fault.kind == Fault::Data) {
    scb.cfsr |= bfar_valid;
    scb.bfar = fault.value;
  }
  if (fault.kind >= Fault::Breakpoint || (nvic.enabled & Nvic::only(taken)) == 0 ||
      nvic.group_priority(taken) >= execution_priority()) {
    taken = hard_fault;
    scb.hfsr |= fault.kind == Fault::Breakpoint ? debug_event : forced;
  }
  is_locked_up_ = execution_priority() < 0;
  try {
    if (!is_locked_up_) enter(taken);
  } catch (const Fault&) {
    is_locked_up_ = true;
  }
}

void Cpu::push_frame() {
  const bool realigns = bit(r[sp], 2) && (has_float_context || (scb.ccr & stack_align) != 0);
  const Word frame =
      r[sp] - (has_float_context ? extended_frame : basic_frame) - (realigns ? 4 : 0);
  Word at = frame;
  const auto push = [&](Word value) { store(std::exchange(at, at + 4), value); };
  for (const std::uint8_t index : stacked) push(r[index]);
  push(next_pc);
  push(xpsr() | flag(realigns, realigned_bit));
  if (has_float_context) {
    for (int index = 0; index < 16; ++index) push(s[index]);
    push(fpscr);
    pay(float_stacking);
  }
  r[sp] = frame;
}

void Cpu::enter(Exception taken) {
  const Word handler = load<Word>(scb.vtor + 4 * taken);
  if (!bit(handler, 0)) throw Fault{Fault::ArmState, handler};
  push_frame();
  r[lr] = 0xFFFFFFE1 | flag(!has_float_context, 4) | flag(exception == no_exception, 3) |
          flag(uses_psp, 2);
  select_stack(false);
  exception = taken;
  entered_at_ = cycle_;
  next_pc = handler & ~Word{1};
  it = 0;
  has_float_context = is_exclusive = is_looping_ = false;
  has_event = true;
  nvic.pending &= ~Nvic::only(taken);
  nvic.active |= Nvic::only(taken);
  pay(std::exchange(is_tail_chaining_, false) ? tail_chain : exception_entry);
  next_look_ = std::max(next_look_, cycle_ + handler_time);
}

void Cpu::return_from_exception(Word code) {
  const bool to_thread = bit(code, 3), to_psp = bit(code, 2), is_extended = !bit(code, 4);
  if ((code & 0xFFFFFFE3) != 0xFFFFFFE1 || (to_psp && !to_thread) ||
      (is_extended && core_ == Core::M3))
    throw Fault{Fault::BadReturn, code};
  const Word frame = to_psp ? other_sp : r[sp], psr = load<Word>(frame + 28);
  if (to_thread != (bits(psr, 8, 0) == no_exception) || bits(psr, 8, 0) >= exception_count)
    throw Fault{Fault::BadReturn, code};

  Word at = frame;
  const auto pop = [&] { return load<Word>(std::exchange(at, at + 4)); };
  for (const std::uint8_t index : stacked) r[index] = pop();
  next_pc = pop() & ~Word{1};
  pop();
  if (is_extended) {
    for (int index = 0; index < 16; ++index) s[index] = pop();
    fpscr = pop();
    pay(float_stacking);
  }
  select_stack(to_psp);
  r[sp] = frame + (is_extended ? extended_frame : basic_frame) + (bit(psr, realigned_bit) ? 4 : 0);

  if (exception != nmi) faultmask = false;
  nvic.active &= ~Nvic::only(exception);
  nvic.sample_lines();
  exception = static_cast<Exception>(bits(psr, 8, 0));
  set_flags(psr);
  q = bit(psr, 27);
  ge = static_cast<std::uint8_t>(bits(psr, 19, 16));
  it = static_cast<std::uint8_t>(bits(psr, 15, 10) << 2 | bits(psr, 26, 25));
  has_float_context = is_extended;
  is_exclusive = is_looping_ = false;
  has_event = true;

  is_tail_chaining_ = can_take_exception();
  if (!is_tail_chaining_) pay(exception_return(core_) + flash_.access());
  is_asleep_ = !is_tail_chaining_ && to_thread && (scb.scr & sleep_on_exit) != 0;
  if (has_looped_) next_look_ = cycle_;
  stop_ = 0;
}

}  // namespace lcdsim::mcu::cortex_m
