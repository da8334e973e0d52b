#include "readback.hpp"

namespace lcdsim::st7789v {
namespace {

constexpr int pixel_bits = 18;

}  // namespace

void Readback::begin(std::vector<std::uint8_t> bytes) {
  bytes_ = std::move(bytes);
  transfers_ = 0;
  from_ram_ = false;
  dummy_pending_ = has_dummy_;
}

void Readback::begin_ram(bool continues, const Registers& registers, int bus_width) {
  begin({});
  from_ram_ = true;
  packing_ = Packing::for_reads(registers, bus_width);
  bits_read_ = 0;
  pointer_.configure(registers);
  if (std::exchange(window_moved_, false) || !continues) pointer_.rewind();
}

std::optional<std::uint32_t> Readback::next(const FrameMemory& ram) const {
  if (dummy_pending_) return 0;
  if (!from_ram_)
    return transfers_ < bytes_.size() ? std::optional<std::uint32_t>(bytes_[transfers_])
                                      : std::nullopt;

  // A transfer may reach into the next pixel.
  std::uint64_t stream = 0;
  Pointer ahead = pointer_;
  for (int count = 0; count < 2; ++count, ahead.advance(1)) {
    const auto address = ahead.run(1).address;
    stream = stream << pixel_bits | (address ? ram.pixels[*address] : 0);
  }
  const std::uint32_t mask = packing_.masks[transfers_ % 2];
  return deposit(
      static_cast<std::uint32_t>(stream >> (2 * pixel_bits - bits_read_ - count_bits(mask))), mask);
}

void Readback::advance() {
  if (std::exchange(dummy_pending_, false)) return;
  if (from_ram_) bits_read_ += count_bits(packing_.masks[transfers_ % 2]);
  ++transfers_;
  if (bits_read_ < pixel_bits) return;
  bits_read_ -= pixel_bits;
  pointer_.advance(1);
}

}  // namespace lcdsim::st7789v
