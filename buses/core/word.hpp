#pragma once

#include "span.hpp"
#include "units.hpp"

namespace lcdsim {

/// What the RS, A0 or D/C line selects. A read of Command gives the status.
enum class Register : std::uint8_t { Command, Data };

constexpr Register register_for(bool line_is_high) {
  return line_is_high ? Register::Data : Register::Command;
}

/// What a receiver hands to its controller.
struct Word {
  Time began;  ///< when the bus started on it
  Time at;     ///< the edge that completed it
  Register target;
  std::uint32_t value;
  bool stray = false;  ///< made by pins that were still being set up, and not meant by the host
};

/// One word that reached the controller, or that it gave.
struct BusTransfer {
  enum class Kind : std::uint8_t { Command, Data, StatusRead, DataRead };

  BusTransfer() = default;
  BusTransfer(const Word& word, bool is_read, bool was_lost)
      : kind(word.target == Register::Data ? (is_read ? Kind::DataRead : Kind::Data)
                                           : (is_read ? Kind::StatusRead : Kind::Command)),
        value(word.value),
        began(word.began),
        ended(word.at),
        lost(was_lost) {}

  Kind kind = Kind::Command;
  std::uint32_t value = 0;
  Time began{}, ended{};
  bool lost = false;       ///< the controller did not carry it out
  bool is_nibble = false;  ///< half a byte that was lost, and so never got its other half
  int chip = 1;            ///< 2 is the right one of a pair
};

/// Calls `visit` with a word for each of `values`, from `first` on and `spacing` apart.
template <class Visit>
void for_each_word(Word first, Time spacing, Span<std::uint32_t> values, std::uint32_t mask,
                   Visit&& visit) {
  for (const std::uint32_t value : values) {
    first.value = value & mask;
    visit(first);
    first.began += spacing;
    first.at += spacing;
  }
}

}  // namespace lcdsim
