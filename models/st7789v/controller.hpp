#pragma once

#include <lcdsim/buses/parallel/strobe_receiver.hpp>
#include <lcdsim/buses/spi/spi_receiver.hpp>
#include <lcdsim/models/core/device.hpp>

#include "display_checks.hpp"
#include "pixel_count.hpp"
#include "rgb_input.hpp"
#include "scan.hpp"
#include "waits.hpp"

namespace lcdsim::st7789v {

const Family& family();
SpiPins spi_pins(const Setup& setup);

/// The ST7789V, and the ST7789V2 as its variant.
/// Not modelled: the analog settings (gamma voltages, VCOM, supplies), brightness control and NVM,
/// which are only stored; and the touch panel.
class Controller final : public Device,
                         private StrobeReceiver::Target,
                         private SpiReceiver::Target,
                         private RgbInput::Target {
 public:
  explicit Controller(const Setup& setup);
  std::unique_ptr<Device> clone() const override { return std::make_unique<Controller>(*this); }

  Levels output_at(Time at) const override;
  Time next_output_change(Time after) const override;
  PinSet passive_pins() const override;
  bool stays_passive() const override { return phase_ == Phase::Pixels && wires().high(Pin::DC); }
  Time ready_for(Register target, std::uint8_t byte) const override;
  Time busy_until() const override { return waits_.busy_until(); }
  Time frame_time() const override { return scan_.path().frame_time(); }
  std::vector<Limits> limits() const override;
  Picture picture(Moment moment) const override;
  std::vector<Field> fields() const override;
  std::vector<Memory> memories() const override;
  std::optional<Location> locate(int x, int y) const override;

  // What a host has set up, and so would know.
  const Registers& registers() const { return registers_; }
  const RgbSettings& rgb_settings() const { return rgb_settings_; }
  bool uses_two_lanes() const;
  Packing write_packing() const;
  bool is_read(std::uint8_t opcode) const;
  /// Whether a serial reply has more to come.
  bool is_mid_reply() const;
  /// Between a serial read's opcode and its reply.
  int dummy_clocks(std::uint8_t opcode) const;

 private:
  /// What the data words after the present command are.
  enum class Phase : std::uint8_t { Parameters, Ignored, Pixels, DroppedPixels, Reply, RamReply };

  /// For the frame rate and the bus load.
  struct Traffic {
    std::uint64_t pixels = 0, pixels_before = 0;  ///< in all, and before this command
    Time drawn_at = never;                        ///< the last pixel since a reset
    Time first = never, last = never, busy{}, shortest_gap = forever;
  };

  // The pins: controller.cpp
  void react() override;
  void catch_up() override;
  void power_changed() override;
  void host_samples(PinSet lines) override;
  std::size_t stream(Span<Edge> edges) override;
  std::size_t stream(const Burst& burst) override;
  PinSet data_lines() const override;
  void write(const Word& word) override;
  void rgb_frame(Time at) override;
  void rgb_pixel(Time at, Pixel pixel) override;
  void rgb_line(const Pixel* pixels) override;
  void follow_rgb();
  void follow_vsync();
  void reset();

  // Commands: commands.cpp
  void command(std::uint8_t opcode, Time at);
  void parameter(std::uint8_t value, Time at);
  void execute(Time at);
  void finish_parameters(Time at);

  void registers_changed(Time at);

  // Reads and writes of RAM, and other replies: transfers.cpp
  void begin_pixels(Time at);
  void begin_reply(Time at);
  void write_many(Word first, Time spacing, Span<std::uint32_t> values) override;
  void store(Pointer& pointer, Span<Pixel> pixels, Time first_at, Time spacing, bool stops_at_end);
  bool changed(int address, Time at);
  void rewind_pixels(Time at);
  void count_traffic(Time began, Time at, std::uint64_t pixels);
  std::optional<std::uint32_t> next_reply() const;
  StrobeReceiver::Reply reply(Time at, Register source) const override;
  std::optional<std::uint8_t> reply_byte(Time at) const override;
  void read_done(const Word& word) override;
  void reply_taken(Time at) override;

  // Looking: state.cpp
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
  void judge_coverage(Checker& checker) const;
  void add_figures(std::vector<Figure>& figures) const;

  bool is_v2_, has_extc_, is_type_two_;
  BusLines lines_;
  Frequency oscillator_;
  Glass glass_;
  int ram_read_dummy_clocks_;
  std::variant<SpiReceiver, StrobeReceiver> receiver_;
  std::array<RgbReceiver, 2> rgb_receivers_;  ///< for 16 and 18 bits, and for 6

  Registers registers_;
  Waits waits_;
  FrameMemory ram_;
  Scan scan_;
  RgbSettings rgb_settings_;
  RgbInput rgb_input_;
  Pointer pointer_, read_pointer_, rgb_pointer_;

  const Command* command_ = nullptr;
  Phase phase_ = Phase::Parameters;
  std::size_t index_ = 0;  ///< of the next parameter or transfer of a reply
  Unpacker unpacker_;
  std::vector<std::uint8_t> reply_;
  int bits_read_ = 0;                                    ///< of the pixel at the pointer
  bool window_moved_ = true, read_window_moved_ = true;  ///< since the last write, and read
  bool dummy_pending_ = false;
  DisplayChecks checks_;
  PixelCount pixel_count_;
  std::optional<std::int64_t> update_frame_;  ///< in which this RAM write first shows
  bool update_torn_ = false;
  Traffic traffic_;
};

}  // namespace lcdsim::st7789v
