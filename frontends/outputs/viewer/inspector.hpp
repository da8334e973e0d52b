#pragma once

#include <lcdsim/models/core/device.hpp>

namespace lcdsim::viewer {

/// The cell that was written last, unless many were at once.
std::optional<Location> latest_write(const std::vector<Memory>& memories);
/// How many dots high a cell is in image_of().
int dots_in_a_cell(const Memory& memory);
Image image_of(const Memory& memory);
/// A cell's address, its value and when it was written.
std::string describe(const std::vector<Memory>& memories, Location location);

}  // namespace lcdsim::viewer
