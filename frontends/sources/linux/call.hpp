#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "descriptor.hpp"
#include "protocol.hpp"

namespace lcdsim::linux {

using Bytes = std::vector<std::uint8_t>;
/// In the program's memory.
using Address = std::uint64_t;

/// Thrown to end a call as the kernel would.
struct Errno {
  int number;
};

inline void require(bool holds, int error = EINVAL) {
  if (!holds) throw Errno{error};
}

/// A thread of the program that waits for a system call to end. Its functions throw Errno.
class Call {
 public:
  explicit Call(int channel) : channel_(channel) {}

  void copy_from(Address address, void* bytes, std::size_t size);
  void copy_to(Address address, const void* bytes, std::size_t size);

  template <class T>
  T get(Address address) {
    T value{};
    copy_from(address, &value, sizeof value);
    return value;
  }
  template <class T>
  std::vector<T> get(Address address, std::size_t count) {
    std::vector<T> values(count);
    copy_from(address, values.data(), count * sizeof(T));
    return values;
  }
  template <class T>
  void put(Address address, const T& value) {
    copy_to(address, &value, sizeof value);
  }

  /// Gives the program a copy of a descriptor, and returns its number there.
  int install(int descriptor, int flags);
  /// Does not throw.
  void end(const protocol::Order& result) const;

 private:
  std::int64_t answer() const;

  int channel_;
};

}  // namespace lcdsim::linux
