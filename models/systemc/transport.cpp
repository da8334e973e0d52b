#include "transport.hpp"

#include <cmath>

namespace lcdsim {
namespace {

/// The kernel's resolution against a picosecond; one of the two is 1.
struct Scale {
  std::uint64_t picoseconds, ticks;
};

const Scale& scale() {
  static const Scale instance = [] {
    const double tick = sc_core::sc_get_time_resolution().to_seconds() * 1e12;
    const auto whole = [](double ratio) {
      return static_cast<std::uint64_t>(std::max(1LL, std::llround(ratio)));
    };
    return Scale{whole(tick), whole(1 / tick)};
  }();
  return instance;
}

}  // namespace

Time to_time(const sc_core::sc_time& time) {
  const auto [picoseconds, ticks] = scale();
  return Time(
      static_cast<std::int64_t>(ticks == 1 ? time.value() * picoseconds : time.value() / ticks));
}

sc_core::sc_time to_sc_time(Time time) {
  const auto [picoseconds, ticks] = scale();
  const auto count = static_cast<std::uint64_t>(time.count());
  return sc_core::sc_time::from_value((count * ticks + picoseconds - 1) / picoseconds);
}

void wait_until(Time at) {
  const Time now = kernel_time();
  if (at > now) sc_core::wait(to_sc_time(at - now));
}

}  // namespace lcdsim
