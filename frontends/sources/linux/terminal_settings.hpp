#pragma once

#include <optional>
#include <tuple>

#include <fcntl.h>
#include <termios.h>

#include "descriptor.hpp"

namespace lcdsim::linux {

/// Puts the terminal back as it was, which a program that is killed cannot do.
class TerminalSettings {
 public:
  TerminalSettings() : before_(present()) {}
  ~TerminalSettings() { restore(); }
  TerminalSettings(const TerminalSettings&) = delete;
  TerminalSettings& operator=(const TerminalSettings&) = delete;

  void restore() const {
    // Only if it has to, since a job in the background is stopped for it.
    const auto now = present();
    const auto modes = [](const termios& each) {
      return std::tuple(each.c_iflag, each.c_oflag, each.c_lflag);
    };
    if (before_ && now && modes(*now) != modes(*before_)) tcsetattr(terminal_, TCSANOW, &*before_);
  }

 private:
  std::optional<termios> present() const {
    termios settings{};
    return tcgetattr(terminal_, &settings) == 0 ? std::optional(settings) : std::nullopt;
  }

  Descriptor terminal_{isatty(STDIN_FILENO) != 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                 : open("/dev/tty", O_RDONLY | O_CLOEXEC)};
  std::optional<termios> before_;
};

}  // namespace lcdsim::linux
