#pragma once

#include <lcdsim/buses/core/units.hpp>
#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/models/core/picture.hpp>

struct GifFileType;

namespace lcdsim::render {

/// Writes a looping GIF, frame by frame. Every failure throws InputError.
class GifWriter {
 public:
  static constexpr Time longest_frame = 600_s;

  GifWriter(OutputFile& file, int width, int height);
  ~GifWriter() { close(); }
  GifWriter(const GifWriter&) = delete;
  GifWriter& operator=(const GifWriter&) = delete;

  void add(const Image& image, Time duration);
  void finish();

 private:
  void close();

  OutputFile& file_;
  std::string unwritten_;  ///< since no exception may pass through giflib
  GifFileType* gif_ = nullptr;
  Image last_;
};

}  // namespace lcdsim::render
