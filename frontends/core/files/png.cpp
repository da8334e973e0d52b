#include "png.hpp"

#include <lcdsim/buses/core/names.hpp>
#include <png.h>
#include <zlib.h>

#include "input.hpp"

namespace lcdsim {

namespace {

/// The signature and the IHDR chunk, which the comment's chunk follows.
constexpr std::size_t header_size = 33;
constexpr std::string_view comment_start("tEXtComment\0", 12);

std::string big_endian(std::size_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16),
          static_cast<char>(number >> 8), static_cast<char>(number)};
}

}  // namespace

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

std::string encode_png(const Image& image, std::string_view comment) {
  const std::string chunk = std::string(comment_start).append(comment);
  const uLong checksum = crc32_z(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
  return encode_png(image).insert(header_size,
                                  big_endian(chunk.size() - 4) + chunk + big_endian(checksum));
}

std::string comment_of_png(const std::string& path) {
  const Input input(path);
  const std::string_view rest = input.start().substr(std::min(header_size, input.start().size()));
  if (rest.size() < 4 || !starts_with(rest.substr(4), comment_start)) return {};
  std::size_t length = 0;
  for (const char byte : rest.substr(0, 4)) length = length << 8 | static_cast<unsigned char>(byte);
  return std::string(rest.substr(4 + comment_start.size(), length + 4 - comment_start.size()));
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
