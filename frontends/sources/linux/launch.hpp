#pragma once

#include "private_folder.hpp"

namespace lcdsim::linux {

/// Starts the program with the preloaded library. Throws InputError.
pid_t launch(const Request& request, const PrivateFolder& folder);

/// Whether an entry of /dev is real hardware that the program has to be kept from.
bool is_bus_device(const std::filesystem::path& entry);

}  // namespace lcdsim::linux
