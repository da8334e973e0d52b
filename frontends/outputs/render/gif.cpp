#include "gif.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <tuple>

#include <gif_lib.h>

namespace lcdsim::render {
namespace {

int append(GifFileType* gif, const GifByteType* data, int size) {
  static_cast<std::string*>(gif->UserData)->append(data, data + size);
  return size;
}

/// At least one pixel.
Rectangle changed_part(const Image& before, const Image& image) {
  if (before.pixels.empty()) return {0, 0, image.width, image.height};
  int left = image.width, right = 0, top = image.height, bottom = 0;
  for (int y = 0; y < image.height; ++y) {
    const std::size_t start = static_cast<std::size_t>(y) * image.width;
    const Rgb *const old = &before.pixels[start], *const row = &image.pixels[start];
    if (std::memcmp(old, row, image.width * sizeof *row) == 0) continue;
    top = std::min(top, y);
    bottom = y + 1;
    left = static_cast<int>(std::mismatch(row, row + left, old).first - row);
    for (int end = image.width; end > right; --end)
      right = row[end - 1] != old[end - 1] ? end : right;
  }
  return bottom > 0 ? Rectangle{left, top, right - left, bottom - top} : Rectangle{0, 0, 1, 1};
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

void GifWriter::add(const Image& image, Time duration) {
  const auto [left, top, width, height] = changed_part(last_, image);
  last_ = image;

  std::array<std::vector<GifByteType>, 3> planes;
  for (auto& plane : planes) plane.resize(static_cast<std::size_t>(width) * height);
  for (int y = 0, index = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x, ++index) {
      const Rgb pixel = image.at(left + x, top + y);
      std::tie(planes[0][index], planes[1][index], planes[2][index]) =
          std::tie(pixel.red, pixel.green, pixel.blue);
    }
  }
  std::vector<GifByteType> indices(planes[0].size());
  std::array<GifColorType, 256> colours{};
  int colour_count = colours.size();
  GifQuantizeBuffer(width, height, &colour_count, planes[0].data(), planes[1].data(),
                    planes[2].data(), indices.data(), colours.data());
  const ColorMapObject palette{colours.size(), 8, false, colours.data()};

  const GraphicsControlBlock control{DISPOSE_DO_NOT, false, static_cast<int>(duration / 10_ms),
                                     NO_TRANSPARENT_COLOR};
  std::array<GifByteType, 4> extension{};
  EGifPutExtension(gif_, GRAPHICS_EXT_FUNC_CODE,
                   static_cast<int>(EGifGCBToExtension(&control, extension.data())),
                   extension.data());
  EGifPutImageDesc(gif_, left, top, width, height, false, &palette);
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

}  // namespace lcdsim::render
