#pragma once

#include <variant>

#include <lcdsim/models/core/device.hpp>
#include <systemc>
#include <tlm>

namespace lcdsim {

Time to_time(const sc_core::sc_time& time);
/// Rounds up to the kernel's resolution.
sc_core::sc_time to_sc_time(Time time);
inline Time kernel_time() { return to_time(sc_core::sc_time_stamp()); }
/// For a thread process. A time that has passed takes no wait.
void wait_until(Time at);

/// The addresses of a display's socket, in strides. Each takes words for one register, as wide as
/// the streaming width, and clocks them over the display's bus at its fastest legal timing.
enum Address : std::uint8_t {
  command_address = 0,  ///< reads give the status
  data_address = 1,
  right_chip_offset = 2,  ///< added, on a display with two chips
};

/// Where debug transport finds one of Device::memories(), whatever the stride. A cell takes a byte,
/// or four if it is wider.
constexpr std::uint64_t debug_address(std::size_t memory) { return (memory + 1) << 24; }

/// Pin-exact traffic for a display's socket, with absolute times that may run ahead of the
/// kernel's. Send it with TLM_IGNORE_COMMAND; a target that does not know the extension then does
/// nothing.
struct PinTraffic : tlm::tlm_extension<PinTraffic> {
  /// Asks what the display drives at a time.
  struct Sense {
    Time at;
    PinSet sampled = {};  ///< lines that the host reads then, whose access time is checked
  };

  std::variant<Span<Edge>, Burst, Recording, Sense> request;
  Levels sensed;  ///< the answer to Sense, with the display's pull-ups

  tlm::tlm_extension_base* clone() const override { return new PinTraffic(*this); }
  void copy_from(const tlm::tlm_extension_base& other) override {
    *this = static_cast<const PinTraffic&>(other);
  }
};

}  // namespace lcdsim
