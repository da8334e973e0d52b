// What the preloaded library and lcdsim say to each other. Each thread of the program has a
// connection of its own, and each open device is a socket too, so that it survives fork and exec.

#pragma once

#include <atomic>
#include <csignal>
#include <cstdint>

namespace lcdsim::linux::protocol {

using Nanoseconds = std::int64_t;

/// Names the run's private folder, which holds these.
constexpr const char* folder_variable = "LCDSIM_EXEC";
constexpr const char *socket_name = "/socket", *clock_name = "/clock";

/// A file that every process maps, to read the time without asking.
struct Clock {
  std::atomic<Nanoseconds> now;
  Nanoseconds date;  ///< at time 0, since 1970
};

/// What the monotonic clocks show at time 0: the same in every run, so that rounding is too.
constexpr Nanoseconds uptime = 1'000'000'000'000;

/// Ends a thread's wait.
inline int wake_signal() { return SIGRTMAX - 3; }

enum class Operation : std::uint8_t {
  // These are answered. The text of the first is the path, and of the next four the stack.
  Open,   ///< flags
  Read,   ///< address, size
  Write,  ///< address, size
  Ioctl,  ///< request, argument
  Rewind,
  Settle,    ///< answered once all else is at rest; whether that costs a call
  SetTimer,  ///< of a timerfd, or else SIGALRM: deadline (0 for none, -1 to ask), interval, address
  // These are not.
  Sleep,       ///< deadline
  Wait,        ///< deadline; something else may end it before
  Cancel,      ///< the wait
  Listen,      ///< port
  Connect,     ///< descriptor; port, if on this machine
  NotModelled  ///< the text says what, and after a zero byte has the stack
};

/// Text may follow it.
struct Request {
  Operation operation;
  std::uint64_t file = 0;  ///< the inode of the device's socket
  std::int64_t arguments[3] = {};
  std::int32_t thread = 0;
  Nanoseconds seen = 0;  ///< the latest time that the thread has read
};

/// What SetTimer writes to its address.
struct TimerState {
  Nanoseconds left, interval;
};

/// Any number of these come before the result. The library answers each with a number, which is
/// negative for an errno; `CopyFrom` with the bytes themselves, unless it fails.
struct Order {
  enum Kind : std::uint8_t {
    Result,    ///< `value`, or minus an errno
    Natively,  ///< the kernel is to do the call on the socket itself
    CopyFrom,  ///< `size` bytes at the address `value`
    CopyTo,    ///< the same; they come in the next packet
    Install,   ///< the descriptor that comes with it, with the flags `value`
  };
  Kind kind;
  std::int64_t value = 0;
  std::uint32_t size = 0;
};

constexpr std::size_t largest_packet = 32 * 1024;

// A stack is frames, the innermost first, of three fields that each end with a zero byte: the file;
// the line, or the address in that file; the function, which is empty for machine code.

}  // namespace lcdsim::linux::protocol
