#include "compressed.hpp"

#include <memory>

#include <lcdsim/buses/core/error.hpp>
#include <zstd.h>

namespace lcdsim::history {
namespace {

/// The fastest that still codes by frequency, which is most of the gain on a tape.
constexpr int zstd_level = 1;

// A context costs more to make than a small block does to compress.
thread_local const std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> compressor{
    ZSTD_createCCtx(), ZSTD_freeCCtx};
thread_local const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> expander{
    ZSTD_createDCtx(), ZSTD_freeDCtx};

}  // namespace

Compressed::Compressed(std::string_view bytes) : original_size_(bytes.size()) {
  const std::size_t room = ZSTD_compressBound(bytes.size());
  const std::unique_ptr<char[]> buffer(new char[room]);
  const std::size_t size = ZSTD_compressCCtx(compressor.get(), buffer.get(), room, bytes.data(),
                                             bytes.size(), zstd_level);
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed_.assign(buffer.get(), size);
}

void Compressed::expand(char* into) const {
  const std::size_t size =
      ZSTD_decompressDCtx(expander.get(), into, original_size_, packed_.data(), packed_.size());
  ensure(size == original_size_, "what was compressed expands again");
}

}  // namespace lcdsim::history
