#pragma once

#include <filesystem>

#include "descriptor.hpp"
#include "linux.hpp"
#include "protocol.hpp"

namespace lcdsim::linux {

/// A folder that only its owner can enter, and that lasts for one run. It holds the socket, the
/// clock, the stand-in for RPi.GPIO, and what programs look for in /dev and /sys.
class PrivateFolder {
 public:
  /// Throws InputError.
  explicit PrivateFolder(const Request& request);

  const std::filesystem::path& path() const { return *path_; }
  std::filesystem::path python_path() const { return path() / "python"; }
  int listener() const { return listener_; }
  protocol::Clock& clock() { return *clock_; }
  /// Ahead of the destructor, which a closed pipe may keep lcdsim from reaching.
  void remove() { path_.reset(); }

 private:
  void fill(const Request& request) const;

  std::shared_ptr<std::filesystem::path> path_;  ///< which removes it
  std::shared_ptr<protocol::Clock> clock_;
  Descriptor listener_;
};

/// Starts the program with the preloaded library. Throws InputError.
pid_t launch(const Request& request, const PrivateFolder& folder);

/// Whether an entry of /dev is real hardware that the program has to be kept from.
bool is_bus_device(const std::filesystem::path& entry);

}  // namespace lcdsim::linux
