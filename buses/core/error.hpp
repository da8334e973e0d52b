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

}  // namespace lcdsim
