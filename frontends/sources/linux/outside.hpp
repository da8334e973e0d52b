#pragma once

#include <algorithm>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <sys/types.h>

namespace lcdsim::linux {

/// The program's connections to servers that are no part of it, and so answer in real time.
class Outside {
 public:
  void listens(int port) { own_ports_.insert(port); }
  /// `port` is negative unless it is one of this machine.
  void connects(pid_t process, int descriptor, int port) {
    const std::string link = fmt::format("/proc/{}/fd/{}", process, descriptor),
                      socket = target_of(link);
    if (own_ports_.count(port) == 0 && socket.rfind("socket:", 0) == 0)
      connections_.push_back({link, socket});
  }
  bool is_connected() {
    const auto is_closed = [](const Connection& each) {
      return target_of(each.link) != each.socket;
    };
    connections_.erase(std::remove_if(connections_.begin(), connections_.end(), is_closed),
                       connections_.end());
    return !connections_.empty();
  }

 private:
  struct Connection {
    std::string link, socket;  ///< in /proc
  };

  static std::string target_of(const std::string& link) {
    std::error_code ignored;
    return std::filesystem::read_symlink(link, ignored);
  }

  std::set<int> own_ports_;
  std::vector<Connection> connections_;
};

}  // namespace lcdsim::linux
