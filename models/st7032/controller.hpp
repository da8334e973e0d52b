#pragma once

#include <lcdsim/buses/checks/reset_pulses.hpp>
#include <lcdsim/models/character/controller.hpp>

#include "drive_watch.hpp"
#include "family.hpp"

namespace lcdsim::st7032 {

/// The ST7032 and ST7032i: the character core with a second instruction table, icons, a supply for
/// the glass, and a reset pin.
/// Not modelled: an external clock or bias ladder.
class Controller final : public character::Controller {
 public:
  explicit Controller(const Setup& setup);
  std::unique_ptr<Device> clone() const override { return std::make_unique<Controller>(*this); }

  Time ready_for(Register target, std::uint8_t byte) const override;
  Time frame_time() const override;
  DriveLines drive_lines() const override;
  ScanState scan_at(Time at) const override;
  Segments latched_segments(int line) const override;
  std::vector<Limits> limits() const override;
  Picture picture(Moment moment) const override;
  std::vector<Field> fields() const override;

  /// V0, which drives the glass.
  Voltage drive_voltage() const;

 private:
  using Transfer = character::Core::Transfer;
  struct Instruction;

  struct Extension {
    bool table_one = false, double_height = false;          // IS, DH
    bool quarter_bias = false;                              // BS
    bool icons = false, booster = false, follower = false;  // Ion, Bon, Fon
    std::uint8_t step = 4, contrast = 32, gain = 2;         // F2..F0, C5..C0, Rab2..Rab0
    Time follower_on_at = never;
    bool has_text = false;  ///< written since the last Function Set
  };

  /// Possible dot rows, written since an instruction that would be a glyph's address with IS = 0.
  struct StrayRows {
    int count = 0;
    bool may_be_text = true;
  };

  void react() override;
  void power_changed() override;
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
  std::string_view name_of(std::uint8_t instruction) const override;
  void execute(const Transfer& instruction) override;
  void accepted(const Word& word) override;
  Frequency trimmed(Frequency nominal) const override;
  Time blink_phase() const override { return 64 * frame_time(); }
  Multiplex multiplex() const override;

  const Instruction* decode_extended(std::uint8_t byte) const;
  void function_set(const Transfer& instruction);
  void set_bias_and_step(const Transfer& instruction);
  void set_icon_address(const Transfer& instruction);
  void set_power(const Transfer& instruction);
  void set_follower(const Transfer& instruction);
  void set_contrast(const Transfer& instruction);
  void count_stray_rows(const Word& word);
  void check_settling(Time at);
  DriveWatch::Drive drive() const;
  void watch_drive(Time at);
  double frame_rate(int step) const;
  Voltage vout() const;
  bool is_icon_line(int line) const { return extended_ && line == multiplex().lines - 1; }
  bool shows_icon(int pin) const;

  bool extended_;  ///< the EXT strap
  Extension reg_;
  ResetPulses reset_pulses_;
  Time reset_fell_at_ = never, supply_set_at_ = never, icon_address_at_ = never;
  std::optional<StrayRows> stray_rows_;
  DriveWatch drive_watch_;
  bool ever_had_text_ = false;  ///< since a reset
};

}  // namespace lcdsim::st7032
