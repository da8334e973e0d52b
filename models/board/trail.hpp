#pragma once

#include <array>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim::board {

/// The latest things that moved a display's pins, so that a finding can name the one behind an edge
/// although others have followed.
template <class Mover>
class Trail {
 public:
  /// The entry for what acts from `at` on. It is an old one, so that its memory can be used again.
  Mover& add(Time at) {
    Entry& entry = entries_[count_++ % entries_.size()];
    entry.from = at;
    return entry.mover;
  }
  /// Null if that is too long ago.
  const Mover* behind(Time at) const {
    for (std::size_t age = 1; age <= std::min(count_, entries_.size()); ++age) {
      const Entry& entry = entries_[(count_ - age) % entries_.size()];
      if (entry.from <= at) return &entry.mover;
    }
    return nullptr;
  }
  /// How many have begun to act after `from`, up to `to`.
  std::int64_t count_between(Time from, Time to) const {
    std::int64_t found = 0;
    for (std::size_t age = 1; age <= std::min(count_, entries_.size()); ++age) {
      const Time at = entries_[(count_ - age) % entries_.size()].from;
      if (at <= from) break;
      found += at <= to ? 1 : 0;
    }
    return found;
  }

 private:
  struct Entry {
    Time from;
    Mover mover;
  };
  std::array<Entry, 256> entries_{};
  std::size_t count_ = 0;
};

}  // namespace lcdsim::board
