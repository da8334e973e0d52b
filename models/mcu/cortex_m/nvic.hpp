#pragma once

#include <array>

#include <lcdsim/models/mcu/core/bits.hpp>

namespace lcdsim::mcu::cortex_m {

enum Exception : std::uint8_t {
  no_exception = 0,
  nmi = 2,
  hard_fault,
  mem_manage,
  bus_fault,
  usage_fault,
  sv_call = 11,
  pend_sv = 14,
  sys_tick,
  first_interrupt,
  exception_count = 128,
};

constexpr Exception interrupt(int number) {
  return static_cast<Exception>(first_interrupt + number);
}

/// The state and priority of every exception. The lower a priority, the more urgent it is.
class Nvic {
 public:
  __extension__ using Set = unsigned __int128;
  static constexpr Set only(Exception exception) { return Set{1} << exception; }
  static constexpr int thread_priority = 256;
  /// An STM32 has four bits.
  static constexpr std::uint8_t priority_mask = 0xF0;

  Set enabled = only(nmi) | only(hard_fault) | only(sv_call) | only(pend_sv) | only(sys_tick);
  Set pending = 0, active = 0;
  std::array<std::uint8_t, exception_count> priorities{};
  unsigned grouping = 0;  ///< AIRCR's PRIGROUP

  /// A peripheral's request, which stays pending until it is taken, and comes again while high.
  void set_line(Exception exception, bool is_high) {
    lines_ = is_high ? lines_ | only(exception) : lines_ & ~only(exception);
    sample_lines();
  }
  void sample_lines() { pending |= lines_ & ~active; }

  bool has_request() const { return (pending & enabled) != 0; }
  bool is_in_a_fault() const {
    return (active & (only(hard_fault) | only(bus_fault) | only(usage_fault))) != 0;
  }
  Exception next() const { return most_urgent(pending & enabled); }
  /// The part of a priority that decides on pre-emption.
  int group_of(int priority) const {
    return priority < 0 ? priority : priority & ~((2 << grouping) - 1);
  }
  int group_priority(Exception exception) const { return group_of(priority_of(exception)); }
  int active_priority() const { return group_priority(most_urgent(active)); }

 private:
  int priority_of(Exception exception) const {
    if (exception == no_exception) return thread_priority;
    return exception <= hard_fault ? exception - 4 : priorities[exception];
  }
  Exception most_urgent(Set set) const {
    Exception best = no_exception;
    for (const int half : {0, 64}) {
      for (auto rest = static_cast<std::uint64_t>(set >> half); rest != 0; rest &= rest - 1) {
        const auto each = static_cast<Exception>(half + __builtin_ctzll(rest));
        if (priority_of(each) < priority_of(best)) best = each;
      }
    }
    return best;
  }

  Set lines_ = 0;
};

}  // namespace lcdsim::mcu::cortex_m
