#include "stop.hpp"

#include <atomic>

namespace lcdsim {
namespace {

std::atomic<Stop> first_reason = Stop::None;

}  // namespace

void request_stop(Stop reason) {
  Stop none = Stop::None;
  first_reason.compare_exchange_strong(none, reason);
}

Stop stop_reason() { return first_reason; }

}  // namespace lcdsim
