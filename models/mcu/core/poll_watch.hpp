#pragma once

#include <array>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim::mcu {

/// Notices a register that firmware keeps reading while nothing changes. `Place` is whatever the
/// processor needs to say where.
template <class Place>
class PollWatch {
 public:
  struct Poll {
    std::uint32_t address = 0, value = 0;
    std::uint64_t activity = 0, count = 0;
    Time since{}, last{};
    Place place{};
  };

  /// `activity` is the board's. `now` and `locate` are called only now and then, as they are
  /// slow.
  template <class Now, class Locate>
  void read(std::uint32_t address, std::uint32_t value, std::uint64_t activity, Now&& now,
            Locate&& locate) {
    Poll& poll = polls_[slot_of(address)];
    if (poll.address != address || poll.value != value || poll.activity != activity) {
      poll.address = address;
      poll.value = value;
      poll.activity = activity;
      poll.count = 0;
    }
    if (++poll.count < reads_of_a_wait) return;
    poll.last = now();
    if (poll.count > reads_of_a_wait) return;
    poll.since = poll.last;
    locate(poll.place);
  }

  /// Whether a register has been read often enough for waiting() to consider it.
  bool knows(std::uint32_t address) const {
    return polls_[slot_of(address)].count > reads_of_a_wait;
  }

  /// The busiest poll that has gone on until about `now`; or null.
  const Poll* waiting(Time now, std::uint64_t activity) const {
    const Poll* busiest = nullptr;
    for (const Poll& poll : polls_) {
      if (poll.count <= reads_of_a_wait || poll.activity != activity ||
          poll.last - poll.since < shortest_wait)
        continue;
      const Time period =
          (poll.last - poll.since) / static_cast<std::int64_t>(poll.count - reads_of_a_wait);
      if (now - poll.last <= 4 * period + 1_ms &&
          (busiest == nullptr || poll.count > busiest->count))
        busiest = &poll;
    }
    return busiest;
  }

 private:
  static constexpr std::uint64_t reads_of_a_wait = 16;
  /// Longer than a wait for a byte on a slow serial line.
  static constexpr Time shortest_wait = 50_ms;

  std::size_t slot_of(std::uint32_t address) const {
    return (address ^ address >> 10) % polls_.size();
  }

  std::array<Poll, 127> polls_{};
};

}  // namespace lcdsim::mcu
