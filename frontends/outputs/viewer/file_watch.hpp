#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <utility>

namespace lcdsim::viewer {

/// Notices that a file has been written again, once its writer is done.
class FileWatch {
 public:
  using Clock = std::chrono::steady_clock;

  explicit FileWatch(std::filesystem::path path) : path_(std::move(path)), original_(stamp()) {}

  /// Cheap enough to call at any rate.
  bool has_changed(Clock::time_point now) {
    if (now < next_look_) return false;
    next_look_ = now + between_looks;
    const std::optional<Stamp> before = std::exchange(latest_, stamp());
    return latest_ && latest_ == before && latest_ != original_;
  }

 private:
  using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;
  static constexpr std::chrono::milliseconds between_looks{150};

  /// Nothing while a linker has removed or emptied it.
  std::optional<Stamp> stamp() const {
    std::error_code no_time, no_size;
    const Stamp now{std::filesystem::last_write_time(path_, no_time),
                    std::filesystem::file_size(path_, no_size)};
    return no_time || no_size || now.second == 0 ? std::nullopt : std::optional(now);
  }

  std::filesystem::path path_;
  std::optional<Stamp> original_, latest_;
  Clock::time_point next_look_;
};

}  // namespace lcdsim::viewer
