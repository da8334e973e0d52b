#include "png.hpp"

#include <png.h>

#include "input.hpp"

namespace lcdsim {

constexpr std::string_view comment_key = "Comment";
static_assert(sizeof(Rgb) == 3, "libpng reads and writes the pixels in place");

std::string encode_png(const Image& image, std::string comment) {
  std::string bytes, key(comment_key);
  png_struct* png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_info* info = png_create_info_struct(png);
  if (setjmp(png_jmpbuf(png)) != 0) throw InternalError("cannot encode a PNG");
  const auto append = [](png_struct* writer, png_byte* data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(writer))->append(data, data + size);
  };
  png_set_write_fn(png, &bytes, append, [](png_struct* /*writer*/) {});
  png_set_IHDR(png, info, image.width, image.height, 8, PNG_COLOR_TYPE_RGB, 0, 0, 0);
  png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
  const png_text text{
      PNG_TEXT_COMPRESSION_NONE, key.data(), comment.data(), 0, 0, nullptr, nullptr};
  png_set_text(png, info, &text, comment.empty() ? 0 : 1);
  png_write_info(png, info);
  for (std::size_t row = 0; row < image.pixels.size(); row += image.width)
    png_write_row(png, &image.pixels[row].red);
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
  return bytes;
}

std::string comment_of_png(const std::string& path) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  const auto give_up = [](png_struct* reader, const char* /*why*/) { png_longjmp(reader, 1); };
  png_struct* png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, give_up, give_up);
  png_info* info = png_create_info_struct(png);
  png_init_io(png, file.get());
  if (file) {
    if (setjmp(png_jmpbuf(png)) == 0) png_read_info(png, info);
  }
  png_text* texts = nullptr;
  const bool has_one = png_get_text(png, info, &texts, nullptr) > 0 && texts->key == comment_key;
  std::string comment = has_one ? texts->text : "";
  png_destroy_read_struct(&png, &info, nullptr);
  return comment;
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
