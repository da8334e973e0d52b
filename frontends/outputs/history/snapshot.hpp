#pragma once

#include <lcdsim/models/core/device.hpp>

#include "compressed.hpp"

namespace lcdsim::history {

/// A display at one moment. Its large arrays are kept in compressed blocks, and a block that has
/// not changed is shared with the snapshot before.
class Snapshot {
 public:
  /// Takes the snapshots of one display.
  class Series {
   public:
    Snapshot take(const Device& device);

   private:
    struct Block {
      std::string bytes;
      std::weak_ptr<const Compressed> stored;
    };
    std::vector<Block> latest_;
  };

  Time at() const { return rest_->now(); }
  std::unique_ptr<Device> restore() const;
  /// The memory that no other snapshot shares.
  std::size_t own_bytes() const;

 private:
  Snapshot() = default;

  std::unique_ptr<Device> rest_;  ///< with its large arrays empty
  std::vector<std::size_t> lengths_;
  std::vector<std::shared_ptr<const Compressed>> blocks_;
};

}  // namespace lcdsim::history
