#pragma once

#include <lcdsim/buses/parallel/strobe_receiver.hpp>
#include <lcdsim/buses/spi/spi_receiver.hpp>
#include <lcdsim/models/core/device.hpp>

#include "family.hpp"
#include "ram_writer.hpp"
#include "readback.hpp"
#include "rgb_port.hpp"
#include "setting_checks.hpp"
#include "transcript.hpp"
#include "waits.hpp"

namespace lcdsim::st7789v {

/// The ST7789V, and the ST7789V2 as its variant.
/// Not modelled: the analog settings (VCOM, supplies), brightness control and NVM,
/// which are only stored; and the touch panel.
class Controller final : public Device,
                         private StrobeReceiver::Target,
                         private SpiReceiver::Target {
 public:
  explicit Controller(const Setup& setup);
  std::unique_ptr<Device> clone() const override { return std::make_unique<Controller>(*this); }

  Levels output_at(Time at) const override;
  Time next_output_change(Time after) const override;
  PinSet passive_pins() const override;
  bool stays_passive() const override { return phase_ == Phase::Pixels && wires().high(Pin::DC); }
  bool keeps_off(Pin pin) const override {
    return pin == Pin::SDO && (!straps_.is_type_two || stays_passive());
  }
  bool has_turned_around(Pin pin) const override;
  Time ready_for(Register target, std::uint8_t byte) const override;
  Time busy_until() const override { return waits_.busy_until(); }
  Time frame_time() const override { return panel_.scan().path().frame_time(); }
  ScanState scan_at(Time at) const override;
  Limits bus_limits() const override;
  std::vector<Limits> limits() const override;
  Picture picture(Moment moment) const override;
  std::vector<Field> fields() const override;
  std::vector<Memory> memories() const override;
  Memory part_of_memory(Location first, std::size_t count) const override;
  bool poke(Location cell, std::uint32_t value) override;
  std::optional<Location> locate(int x, int y) const override { return panel_.locate(x, y); }
  std::optional<Summary> open_command() const override;
  LargeArrays large_arrays() override { return panel_.large_arrays(); }

  // What a host has set up, and so would know.
  const Registers& registers() const { return registers_; }
  const RgbSettings& rgb_settings() const { return rgb_.settings(); }
  bool uses_two_lanes() const;
  Packing write_packing() const;
  bool is_read(std::uint8_t opcode) const;
  /// Whether a serial reply has more to come.
  bool is_mid_reply() const;
  /// Between a serial read's opcode and its reply.
  int dummy_clocks(std::uint8_t opcode) const;

 private:
  /// What the data words after the present command are.
  enum class Phase : std::uint8_t { Parameters, Ignored, Pixels, DroppedPixels, Reply };

  // The pins: controller.cpp
  void react() override;
  void catch_up() override;
  void power_changed() override;
  void host_samples(PinSet lines) override;
  std::size_t stream(Span<Edge> edges) override;
  std::size_t stream(const Burst& burst) override;
  PinSet data_lines() const override;
  void write(const Word& word) override;
  void write_many(Word first, Time spacing, Span<std::uint32_t> values) override;
  SpiReceiver* spi() { return std::get_if<SpiReceiver>(&receiver_); }
  const SpiReceiver* spi() const { return std::get_if<SpiReceiver>(&receiver_); }
  void follow_vsync();
  void reset();

  // Commands: commands.cpp
  // These two return false if the byte is lost.
  bool command(std::uint8_t opcode, Time at);
  bool parameter(std::uint8_t value, Time at);
  bool admit_command(std::uint8_t opcode, Time at);
  bool admit_parameter(std::uint8_t value, Time at);
  void execute(Time at);
  void finish_parameters(Time at);
  void end_transcript();
  void registers_changed(Time at);
  void begin_pixels(Time at);

  // Reads: replies.cpp
  void begin_reply(Time at);
  std::optional<std::uint32_t> next_reply() const;
  StrobeReceiver::Reply reply(Time at, Register source) const override;
  std::optional<std::uint8_t> reply_byte(Time at) const override;
  void read_done(const Word& word) override;
  std::uint8_t unspecified_bits() const override;
  void reply_clocked(Time began, Time at) override;

  // Looking: state.cpp
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
  std::vector<float> shown_greys() const;

  Straps straps_;
  std::variant<SpiReceiver, StrobeReceiver> receiver_;
  Registers registers_;
  Waits waits_;
  DisplayChecks checks_;
  VoltageChecks voltages_;
  Panel panel_;
  RamWriter writer_;
  Readback readback_;
  RgbPort rgb_;

  const Command* command_ = nullptr;
  std::optional<Transcript> transcript_;
  Phase phase_ = Phase::Parameters;
  std::size_t parameters_ = 0;  ///< that the command has had
};

}  // namespace lcdsim::st7789v
