#include "png.hpp"

#include <png.h>

#include "input.hpp"

namespace lcdsim {

static_assert(sizeof(Rgb) == 3, "libpng reads and writes the pixels in place");

std::string encode_png(const Image& image) {
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = image.width;
  header.height = image.height;
  header.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&header, bytes.data(), &size, 0, image.pixels.data(), 0, nullptr) ==
      0) {
    throw InternalError(fmt::format("cannot encode a PNG: {}", header.message));
  }
  bytes.resize(size);
  return bytes;
}

Image read_png(const std::string& path) {
  const std::string bytes = Input(path).rest(std::size_t{64} << 20);
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  const std::unique_ptr<png_image, void (*)(png_image*)> cleanup(&header, png_image_free);
  if (png_image_begin_read_from_memory(&header, bytes.data(), bytes.size()) == 0) {
    throw InputError("{}: is not a PNG image: {}", path, header.message);
  }
  if (header.width > largest_image_side || header.height > largest_image_side) {
    throw InputError("{}: is {}x{}; an image may have {} pixels a side", path, header.width,
                     header.height, largest_image_side);
  }
  Image image(static_cast<int>(header.width), static_cast<int>(header.height));
  header.format = PNG_FORMAT_RGB;
  header.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  if (png_image_finish_read(&header, nullptr, image.pixels.data(), 0, nullptr) == 0) {
    throw InputError("{}: is damaged: {}", path, header.message);
  }
  return image;
}

}  // namespace lcdsim
