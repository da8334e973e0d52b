#include "gif.hpp"

#include <algorithm>
#include <array>

#include <gif_lib.h>

namespace lcdsim {
namespace {

int append(GifFileType* gif, const GifByteType* data, int size) {
  static_cast<std::string*>(gif->UserData)->append(data, data + size);
  return size;
}

}  // namespace

GifWriter::GifWriter(OutputFile& file, int width, int height) : file_(file) {
  int error = 0;
  gif_ = EGifOpen(&unwritten_, append, &error);
  if (gif_ == nullptr) throw std::bad_alloc();
  EGifSetGifVersion(gif_, true);
  EGifPutScreenDesc(gif_, width, height, 8, 0, nullptr);
  constexpr std::uint8_t loop_for_ever[] = {1, 0, 0};
  EGifPutExtensionLeader(gif_, APPLICATION_EXT_FUNC_CODE);
  EGifPutExtensionBlock(gif_, 11, "NETSCAPE2.0");
  EGifPutExtensionBlock(gif_, 3, loop_for_ever);
  EGifPutExtensionTrailer(gif_);
}

/// Writes the rows that differ from the frame before.
void GifWriter::add(const Image& image, Time duration) {
  int top = 0, bottom = image.height;
  const auto same_row = [&](int y) {
    const auto row = static_cast<std::ptrdiff_t>(y) * image.width;
    return std::equal(image.pixels.begin() + row, image.pixels.begin() + row + image.width,
                      last_.pixels.begin() + row);
  };
  while (last_.width > 0 && top + 1 < bottom && same_row(top)) ++top;
  while (last_.width > 0 && top + 1 < bottom && same_row(bottom - 1)) --bottom;
  last_ = image;

  std::array<std::vector<GifByteType>, 3> planes;
  for (int index = top * image.width; index < bottom * image.width; ++index) {
    planes[0].push_back(image.pixels[index].red);
    planes[1].push_back(image.pixels[index].green);
    planes[2].push_back(image.pixels[index].blue);
  }
  std::vector<GifByteType> indices(planes[0].size());
  std::array<GifColorType, 256> colours{};
  int colour_count = colours.size();
  GifQuantizeBuffer(image.width, bottom - top, &colour_count, planes[0].data(), planes[1].data(),
                    planes[2].data(), indices.data(), colours.data());
  const ColorMapObject palette{colours.size(), 8, false, colours.data()};

  const GraphicsControlBlock control{DISPOSE_DO_NOT, false, static_cast<int>(duration / 10_ms),
                                     NO_TRANSPARENT_COLOR};
  std::array<GifByteType, 4> extension{};
  EGifPutExtension(gif_, GRAPHICS_EXT_FUNC_CODE,
                   static_cast<int>(EGifGCBToExtension(&control, extension.data())),
                   extension.data());
  EGifPutImageDesc(gif_, 0, top, image.width, bottom - top, false, &palette);
  EGifPutLine(gif_, indices.data(), static_cast<int>(indices.size()));
  file_.write(std::exchange(unwritten_, {}));
}

void GifWriter::finish() {
  close();
  file_.write(unwritten_);
}

void GifWriter::close() {
  if (gif_ != nullptr) EGifCloseFile(std::exchange(gif_, nullptr), nullptr);
}

}  // namespace lcdsim
