#pragma once

#include <optional>
#include <string>
#include <vector>

namespace lcdsim::capture {

struct SaleaeChannel {
  std::string name;
  std::string entry;  ///< of the archive, which holds its samples
};

/// The digital channels in a capture's meta.json, by number. Nothing if it has another layout.
std::optional<std::vector<SaleaeChannel>> saleae_channels(const std::string& meta_json);

}  // namespace lcdsim::capture
