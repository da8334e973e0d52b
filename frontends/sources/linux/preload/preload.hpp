// The library that `lcdsim exec` preloads. It runs within any program, in signal handlers and
// before main(), so it neither allocates nor throws.

#pragma once

#include <cerrno>
#include <string_view>

#include <dlfcn.h>

#include "../protocol.hpp"

/// Takes the place of the C library's function of that name. The label keeps this apart from the
/// headers' declaration, whose attributes differ between versions.
#define LCDSIM_REPLACE(Result, name, ...)           \
  extern "C" __attribute__((visibility("default"))) \
  Result lcdsim_##name(__VA_ARGS__) __asm__(#name); \
  extern "C" Result lcdsim_##name(__VA_ARGS__)

/// The C library's own.
#define LCDSIM_REAL(name)                                     \
  ([] {                                                       \
    static void* known = nullptr;                             \
    if (known == nullptr) known = dlsym(RTLD_NEXT, #name);    \
    return reinterpret_cast<decltype(&lcdsim_##name)>(known); \
  }())

namespace lcdsim::linux::preload {

using protocol::Nanoseconds;
using protocol::Operation;
using protocol::Request;

constexpr Nanoseconds second = 1'000'000'000;

/// Text of a bounded length. What does not fit is left out.
template <std::size_t Capacity>
class Text {
 public:
  Text() { bytes_[0] = '\0'; }
  Text& operator+=(std::string_view more) {
    for (const char each : more) {
      if (size_ + 1 < Capacity) bytes_[size_++] = each;
    }
    bytes_[size_] = '\0';
    return *this;
  }
  void shorten_to(std::size_t size) { bytes_[size_ = size] = '\0'; }
  const char* c_str() const { return bytes_; }
  std::string_view view() const { return {bytes_, size_}; }

 private:
  char bytes_[Capacity];
  std::size_t size_ = 0;
};

// ---- channel.cpp

/// Empty outside a run.
std::string_view folder();
/// Null outside a run.
const protocol::Clock* shared_clock();
/// The inode of a descriptor that stands for a device, or else 0.
std::uint64_t device_behind(int descriptor);
/// What call() returns if the kernel is to do it.
constexpr long natively = -2;
/// Returns as a system call does.
long call(Request request, std::string_view text = {});
/// For requests that get no answer. False if lcdsim cannot be reached.
bool tell(Request request, std::string_view text = {});

// ---- clocks.cpp

/// The latest time that this thread knows of.
Nanoseconds seen();
Nanoseconds deadline_after(const timespec& interval);
Nanoseconds deadline_at(clockid_t clock, const timespec& instant);
/// False for the clocks of processor time, and outside a run.
bool is_simulated(clockid_t clock);
/// For a deadline whose clock cannot be asked for.
clockid_t clock_of(const timespec& instant);

// ---- waits.cpp

/// Returns 0, or EINTR.
int sleep_until(Nanoseconds deadline);

// ---- stack.cpp

using Stack = Text<4096>;
/// That of Python, if this thread runs it.
void take_stack(Stack& stack);
/// Has the report say that the calling line uses this.
void not_modelled(const char* what);

}  // namespace lcdsim::linux::preload
