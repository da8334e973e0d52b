#include "nvic.hpp"

namespace lcdsim::mcu::cortex_m {

int Nvic::priority_of(Exception exception) const {
  if (exception == no_exception) return thread_priority;
  return exception <= hard_fault ? exception - 4 : priorities[exception];
}

int Nvic::group_priority(Exception exception) const { return group_of(priority_of(exception)); }

Exception Nvic::most_urgent(Set set) const {
  Exception best = no_exception;
  for (const int half : {0, 64}) {
    for (auto rest = static_cast<std::uint64_t>(set >> half); rest != 0; rest &= rest - 1) {
      const auto each = static_cast<Exception>(half + __builtin_ctzll(rest));
      if (priority_of(each) < priority_of(best)) best = each;
    }
  }
  return best;
}

}  // namespace lcdsim::mcu::cortex_m
