#pragma once

#include <string>

#include <lcdsim/models/core/picture.hpp>

namespace lcdsim {

constexpr int largest_image_side = 4096;

/// 8-bit RGB.
std::string encode_png(const Image& image, std::string comment = {});
/// Empty if the file has none, or is no PNG.
std::string comment_of_png(const std::string& path);
/// Any PNG; what is transparent becomes black. Throws InputError.
Image read_png(const std::string& path);

}  // namespace lcdsim
