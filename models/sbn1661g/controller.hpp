#pragma once

#include <lcdsim/buses/parallel/strobe_receiver.hpp>
#include <lcdsim/models/core/device.hpp>

#include "chip.hpp"
#include "family.hpp"
#include "frame_clock.hpp"

namespace lcdsim::sbn1661g {

/// The strobe or select of the left chip, the right chip, or both.
StrobePins strobe_pins(Bus bus, bool left, bool right);

/// Two SBN1661G or SED1520 chips on one bus. The left one is the master.
/// Not modelled: the length of the module's own power-on reset, which no sheet gives.
class Controller final : public Device {
 public:
  explicit Controller(const Setup& setup);
  std::unique_ptr<Device> clone() const override { return std::make_unique<Controller>(*this); }

  Time ready_for(Register /*target*/, std::uint8_t /*byte*/) const override { return reset_until_; }
  Time busy_until() const override;
  Time frame_time() const override { return clock_.frame_time(); }
  DriveLines drive_lines() const override;
  ScanState scan_at(Time at) const override;
  Segments latched_segments(int line) const override;
  Limits bus_limits() const override { return halves_[0].receiver.meters().limits(); }
  std::vector<Limits> limits() const override { return {bus_limits(), clock_.meters().limits()}; }
  Picture picture(Moment moment) const override;
  std::vector<Field> fields() const override;
  std::vector<Memory> memories() const override;
  bool poke(Location cell, std::uint32_t value) override;
  std::optional<Location> locate(int x, int y) const override;

 private:
  class Access;

  struct Half {
    Chip chip;
    StrobeReceiver receiver;
    Time accessed_at = never;
    /// A new start line applies from the frame after the one that it was set in.
    std::uint8_t scanned_start_line = 0;
    std::int64_t start_line_frame = -1;
  };

  void react() override;
  void power_changed() override;
  void host_samples(PinSet lines) override;
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
  Time cycle_time() const { return halves_[0].receiver.meters().figure(Interval::Cycle); }
  std::uint8_t start_line(const Half& half, Moment moment) const;
  int duty() const { return halves_[0].chip.reg.full_duty ? ram_rows : ram_rows / 2; }
  bool is_driven(int x, int line, Moment moment) const;
  bool lit(int x, int y, Moment moment) const;

  std::array<Half, 2> halves_;
  FrameClock clock_;
  double drive_;
  Time reset_until_ = never;
  Time first_on_at_ = never;  ///< of either chip's display
  bool both_reading_ = false;
};

}  // namespace lcdsim::sbn1661g
