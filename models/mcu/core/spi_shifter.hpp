#pragma once

#include <optional>

#include "bits.hpp"

namespace lcdsim::mcu {

struct SpiFormat {
  bool cpol = false, cpha = false, lsb_first = false;
  unsigned width = 8;
};

/// The shift register of an SPI master. The chip keeps the time, and calls step() each half period:
/// an even step starts a bit, an odd one samples it, and a last one lets the clock rest.
class SpiShifter {
 public:
  struct Outputs {
    bool sck;
    std::optional<bool> mosi;  ///< nothing if it stays as it is
  };

  void load(Word word) {
    sent_ = word;
    received = steps_ = 0;
  }
  Word sent() const { return sent_; }
  unsigned steps() const { return steps_; }

  /// `read_miso` is called as a bit is sampled, which is before the clock moves.
  template <class Read>
  Outputs step(const SpiFormat& format, Read&& read_miso) {
    const unsigned step = steps_++;
    if (step == 2 * format.width) return {format.cpol, std::nullopt};
    const unsigned index = format.lsb_first ? step / 2 : format.width - 1 - step / 2;
    if (step % 2 == 0) return {format.cpol != format.cpha, bit(sent_, index)};
    received |= flag(read_miso(), index);
    return {format.cpol == format.cpha, std::nullopt};
  }

  Word received = 0;

 private:
  Word sent_ = 0;
  unsigned steps_ = 0;
};

}  // namespace lcdsim::mcu
