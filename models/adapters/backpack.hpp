#pragma once

#include <lcdsim/models/core/device.hpp>

#include "port_wiring.hpp"

namespace lcdsim {

/// An expander with eight pins, in front of the parallel port of a display. That display is a
/// device of its own, which has no knowledge of the expander.
class Backpack : public Device {
 public:
  void observe(Observer* observer) override;

  std::vector<Limits> limits() const override;
  Time ready_for(Register target, std::uint8_t byte) const override {
    return display_->ready_for(target, byte);
  }
  Time busy_until() const override { return display_->busy_until(); }

  Picture picture(Moment moment) const override;
  Time frame_time() const override { return display_->frame_time(); }
  DriveLines drive_lines() const override { return display_->drive_lines(); }
  ScanState scan_at(Time at) const override { return display_->scan_at(at); }
  Segments latched_segments(int line) const override { return display_->latched_segments(line); }
  Time next_field_change() const override { return display_->next_field_change(); }
  Names text() const override { return display_->text(); }
  std::vector<std::uint32_t> encode(std::string_view text) const override {
    return display_->encode(text);
  }
  std::vector<Field> fields() const override;
  std::vector<Memory> memories() const override { return display_->memories(); }
  bool poke(Location cell, std::uint32_t value) override { return display_->poke(cell, value); }
  std::optional<Location> locate(int x, int y) const override { return display_->locate(x, y); }

  const PortWiring& wiring() const { return wiring_; }
  bool backlight() const override {
    return powered() && (wiring_.lights(outputs()) || backlight_duty());
  }

  static PortWiring wiring_of(const Setup& setup, std::string_view usual);
  static const Span<Repair> repairs;

 protected:
  Backpack(const Setup& setup, std::string_view usual_wiring);
  Backpack(const Backpack& other);

  /// The host's wires have changed.
  virtual void follow_host() = 0;
  /// As a loss of power does.
  virtual void reset() = 0;
  virtual PortLevels outputs() const = 0;

  /// The host has written to the expander, whose outputs may have changed.
  void put_out(Time at);
  /// The levels on the expander's pins.
  std::uint8_t read_pins(Time at);
  /// The pins that a real board may read otherwise: all but the display's, and its status.
  std::uint8_t unspecified_pins() const;

  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
  void explain_silence(Finding& finding) const override;

 private:
  /// Passes on all that the display says but its wires, which are not the host's.
  struct Relay final : Observer {
    bool wants_traffic() const override { return to->wants_traffic(); }
    void on_traffic(Time at, const std::string& line) override {
      if (!is_switching) to->on_traffic(at, line);
    }
    bool wants_summaries() const override { return to->wants_summaries(); }
    void on_summary(const Summary& summary) override {
      if (!is_switching) to->on_summary(summary);
    }
    bool wants_transfers() const override { return to->wants_transfers(); }
    void on_transfer(const BusTransfer& transfer) override { to->on_transfer(transfer); }
    void on_finding(const Finding& finding) override { to->on_finding(finding); }
    Time leeway(Time from, Time until) const override { return to->leeway(from, until); }
    Origin origin_at(Time at) const override { return to->origin_at(at); }

    Observer* to = nullptr;
    bool is_switching = false;  ///< the supply, which has been logged
  };

  void react() final;
  void catch_up() final { display_->advance(std::min(now(), held_edge())); }
  void power_changed() final;
  Levels display_levels() const;
  void drive_display(Time at, const Levels& levels);

  PortWiring wiring_;
  std::unique_ptr<Device> display_;
  Relay relay_;
  std::uint64_t writes_ = 0;
};

}  // namespace lcdsim
