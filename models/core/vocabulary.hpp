#pragma once

#include <array>
#include <map>

#include <lcdsim/buses/core/pins.hpp>

namespace lcdsim {

/// How often drivers send each byte, in any unit. It tells a right wiring from a wrong one.
struct Vocabulary {
  using Weights = std::array<double, 256>;

  Weights commands{}, data{};
  /// How many data bytes follow each command, where that is fixed; more than five count as five.
  std::map<int, int> parameters;
  static constexpr int max_parameters = 5;
  PinSet lines = db0_7.pins();  ///< that carry a command on a parallel bus
  bool has_nibbles = false;     ///< a byte may also come in halves, on the upper four of them

  static void add(Weights& weights, std::initializer_list<int> bytes, double each) {
    for (const int byte : bytes) weights.at(byte) += each;
  }
  static void add_range(Weights& weights, int first, int last, double each) {
    for (int byte = first; byte <= last; ++byte) weights.at(byte) += each;
  }
};

}  // namespace lcdsim
