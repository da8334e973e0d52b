#pragma once

#include <lcdsim/buses/checks/timing.hpp>
#include <lcdsim/buses/core/driver.hpp>

#include "spi_receiver.hpp"

namespace lcdsim {

enum class SpiMode : std::uint8_t { Mode0, Mode3, Mode1, Mode2 };

constexpr bool clock_idles_high(SpiMode mode) {
  return mode == SpiMode::Mode2 || mode == SpiMode::Mode3;
}
constexpr bool changes_on_rise(SpiMode mode) {
  return mode == SpiMode::Mode1 || mode == SpiMode::Mode2;
}
/// By their numbers.
constexpr SpiMode spi_modes[] = {SpiMode::Mode0, SpiMode::Mode1, SpiMode::Mode2, SpiMode::Mode3};

/// Sends a burst on SCL and SDA as a port in `mode` does.
void send_in_mode(Driver& driver, Burst burst, SpiMode mode);

/// Drives 3-line or 4-line SPI. A transfer is select(), any writes and reads, and deselect().
class SpiMaster {
 public:
  SpiMaster(Driver& driver, const SpiPins& pins, Limits limits)
      : driver_(driver), pins_(pins), timing_(limits) {}

  Timing& timing() { return timing_; }
  void use(SpiMode mode) { mode_ = mode; }

  void select(bool to_read = false);
  void write(Register target, Span<std::uint32_t> bytes);
  /// Sends the low `count` bits of `bits` as they are, leaving D/C alone.
  void write_bits(std::uint32_t bits, int count);
  /// Sends data words of twice `lane_bits` bits: the upper half on SDA, the lower on WR.
  void write_two_lanes(Span<std::uint32_t> words, int lane_bits);
  /// Lets go of SDA and clocks in up to 32 bits.
  std::uint32_t read_bits(int count);
  /// `mid_reply`: the chip has more to put out, and lets go of its line only as CS rises.
  void deselect(bool mid_reply = false);
  /// Forgets a transfer that was cut off.
  void restart() {
    reading_ = false;
    selected_at_ = last_rise_ = last_fall_ = deselected_at_ = bus_free_at_ = address_free_at_ =
        never;
  }

 private:
  ClockShape write_shape() const;
  Time next_rise(const ClockShape& shape) const;
  void clock_out(Span<std::uint32_t> words, int bits);
  Timing::Phases read_phases() const;

  Driver& driver_;
  SpiPins pins_;
  Timing timing_;
  SpiMode mode_ = SpiMode::Mode3;
  bool to_read_ = false, reading_ = false;
  Time selected_at_ = never, last_rise_ = never, last_fall_ = never, deselected_at_ = never;
  Time bus_free_at_ = never, address_free_at_ = never;
  std::vector<std::uint32_t> nine_bit_words_;
};

}  // namespace lcdsim
