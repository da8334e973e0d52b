#pragma once

#include <array>

#include <lcdsim/buses/checks/findings.hpp>

namespace lcdsim {

/// Return addresses in this process, the innermost first. Taking them is quick; naming them reads
/// the program's debug information.
class CallStack {
 public:
  CallStack() = default;
  explicit CallStack(void* return_address) : addresses_{return_address}, count_(1) {}
  static CallStack here();

  /// Up to main(), and without the frames of lcdsim and of the C library.
  Origin origin() const;

 private:
  std::array<void*, 64> addresses_{};
  int count_ = 0;
};

}  // namespace lcdsim
