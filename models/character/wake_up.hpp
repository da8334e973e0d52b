#pragma once

#include <array>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/core/word.hpp>

namespace lcdsim::character {

/// The three Function Sets with which a start-up flow brings a chip to 8 bits from any state.
class WakeUp {
 public:
  struct Flow {
    std::array<Time, 2> waits{};  ///< after the first and the second; zero if there is no such flow
    Severity severity = Severity::Warning;
    bool only_nibbles = false;  ///< the flow is one for four data lines
  };

  explicit WakeUp(const Flow& flow) : flow_(flow) {}

  /// Follows the writes since a reset. Only at the third is it known that they are the wake-up.
  void follow(const Word& word, Checker& checker);
  Time ready_for(Register target, std::uint8_t byte) const;

 private:
  bool continues(Register target, std::uint32_t byte) const;

  Flow flow_;
  std::array<Time, 3> times_{};
  std::size_t count_ = 0;
};

/// Hitachi's, which RockWorks repeats.
inline constexpr WakeUp::Flow hitachi_flow{{4100_us, 100_us}};

}  // namespace lcdsim::character
