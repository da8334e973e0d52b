#include "outside.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

namespace lcdsim::linux {
namespace {

std::string target_of(const std::string& link) {
  std::error_code ignored;
  return std::filesystem::read_symlink(link, ignored);
}

}  // namespace

void Outside::connects(pid_t process, int descriptor, int port) {
  const std::string link = fmt::format("/proc/{}/fd/{}", process, descriptor),
                    socket = target_of(link);
  if (own_ports_.count(port) == 0 && socket.rfind("socket:", 0) == 0)
    connections_.push_back({link, socket});
}

bool Outside::is_connected() {
  const auto is_closed = [](const Connection& each) { return target_of(each.link) != each.socket; };
  connections_.erase(std::remove_if(connections_.begin(), connections_.end(), is_closed),
                     connections_.end());
  return !connections_.empty();
}

}  // namespace lcdsim::linux
