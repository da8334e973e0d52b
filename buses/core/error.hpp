#pragma once

#include <stdexcept>

#include <fmt/core.h>

namespace lcdsim {

/// Bad input or usage. The message is meant for the user, and names the place and the cause.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// A fault of lcdsim's own, whatever the input.
class InternalError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Asserts an invariant, in every kind of build.
constexpr void ensure(bool holds, const char* invariant,
                      const char* function = __builtin_FUNCTION()) {
  if (!holds) throw InternalError(fmt::format("{}() assumes that {}", function, invariant));
}

/// False if the input or the machine is to blame.
bool is_bug(const std::exception& problem);
/// The message for the user, which says so if the fault is lcdsim's own.
std::string message_of(const std::exception& problem);

}  // namespace lcdsim
