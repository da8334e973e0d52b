#pragma once

#include <filesystem>

#include <lcdsim/frontends/core/session/outcome.hpp>

namespace lcdsim::steps {

/// Writes STEM.wanted.png, STEM.got.png and STEM.diff.png, and returns the path of the last. They
/// replace earlier ones of the same `owner` only; another's get STEM-2 and so on. Throws
/// InputError.
std::string write_diffs(const std::filesystem::path& stem, const std::string& owner,
                        const Mismatch& pictures);

}  // namespace lcdsim::steps
