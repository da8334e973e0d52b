#pragma once

#include "frame_memory.hpp"

namespace lcdsim::st7789v {

/// The reply to a read command, a transfer at a time.
class Readback {
 public:
  /// On the 8080 bus, a dummy read comes first.
  explicit Readback(bool has_dummy) : has_dummy_(has_dummy) {}

  void begin(std::vector<std::uint8_t> bytes);
  /// `continues` is for RDMEMC.
  void begin_ram(bool continues, const Registers& registers, int bus_width);
  void window_moved() { window_moved_ = true; }

  bool from_ram() const { return from_ram_; }
  const Pointer& pointer() const { return pointer_; }
  bool at_dummy() const { return dummy_pending_; }
  /// Nothing once the reply is over.
  std::optional<std::uint32_t> next(const FrameMemory& ram) const;
  void advance();

 private:
  std::vector<std::uint8_t> bytes_;
  std::size_t transfers_ = 0;
  Pointer pointer_;
  Packing packing_;
  int bits_read_ = 0;  ///< of the pixel at the pointer
  bool has_dummy_, dummy_pending_ = false, from_ram_ = false;
  bool window_moved_ = true;  ///< since the last read
};

}  // namespace lcdsim::st7789v
