#pragma once

#include <cerrno>
#include <cstring>
#include <utility>

#include <lcdsim/buses/core/error.hpp>
#include <unistd.h>

namespace lcdsim::linux {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  operator int() const { return number_; }

 private:
  int number_;
};

/// For a system call that only the machine can make fail.
inline int checked(int result, const char* purpose) {
  if (result < 0) throw InputError("cannot {}: {}", purpose, std::strerror(errno));
  return result;
}

}  // namespace lcdsim::linux
