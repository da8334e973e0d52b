#pragma once

#include <set>
#include <string>
#include <vector>

#include <sys/types.h>

namespace lcdsim::linux {

/// The program's connections to servers that are no part of it, and so answer in real time.
class Outside {
 public:
  void listens(int port) { own_ports_.insert(port); }
  /// `port` is negative unless it is one of this machine.
  void connects(pid_t process, int descriptor, int port);
  bool is_connected();

 private:
  struct Connection {
    std::string link, socket;  ///< in /proc
  };

  std::set<int> own_ports_;
  std::vector<Connection> connections_;
};

}  // namespace lcdsim::linux
