#pragma once

#include <functional>

#include <lcdsim/buses/i2c/i2c_master.hpp>
#include <lcdsim/buses/rgb/rgb_master.hpp>
#include <lcdsim/buses/spi/spi_master.hpp>

#include "display_link.hpp"

namespace lcdsim {

using Words = std::vector<std::uint32_t>;

/// What the host does before each transfer.
struct Pace {
  enum class Kind : std::uint8_t {
    Wait,  ///< as long as the slowest part needs
    Poll,  ///< until the busy flag is clear
    Gap,   ///< for a fixed time after the last transfer, which may be zero
  };
  Kind kind = Kind::Wait;
  Time gap{};
};

/// How a host draws in colour, in whatever pixel format and interface the registers hold.
class Canvas {
 public:
  /// The addresses of the whole glass, as the controller has turned them.
  virtual Rectangle glass_window() = 0;
  virtual void write_pixels(Rectangle window, Span<Rgb> colours) = 0;
  virtual std::vector<Rgb> read_pixels(Rectangle window) = 0;
  /// The blanking that suits the registers.
  virtual RgbFormat rgb_format() = 0;
  virtual void send_rgb_frame(const Image& image, const RgbFormat& format) = 0;

 protected:
  ~Canvas() = default;
};

/// A driver that knows the display's bus and keeps its limits, unless it is told otherwise.
/// What a bus cannot do throws InputError.
class Host {
 public:
  static std::unique_ptr<Host> make(DisplayLink& link);
  virtual ~Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  Driver& driver() { return driver_; }
  DisplayLink& link() { return link_; }
  const Setup& setup() const { return setup_; }
  /// The display after everything that has been done so far.
  const Device& look();

  void write(Register target, Span<std::uint32_t> words);
  void command(std::uint32_t byte, const Words& data = {});
  /// Discards the dummy cycles of a TFT's reply, or `dummies` of them if that is given.
  Words read(Register source, std::size_t count, std::optional<int> dummies = {});
  /// Reads the status until the display is not busy. False after a second without success.
  bool poll();
  /// Sends half a byte, and from then on uses four data lines.
  void nibble(std::uint32_t value);
  void pulse_reset(Time width);

  /// Switches the supply off for a time, and on again.
  void cycle_power(Time off_for);
  /// The display has had its supply switched off and on.
  virtual void power_cycled() {}
  /// Forgets a transfer that was cut off, and keeps its settings. The pins are idle from `at` on.
  void abandon_transfer(Time at);

  /// Calls `tell` if the pace makes the next transfer later than now, with how much later.
  void watch_pace(std::function<void(Time)> tell) { tell_delay_ = std::move(tell); }
  void set_pace(Pace pace) { pace_ = pace; }
  /// Overrides an interval by its datasheet symbol.
  void set_timing(std::string_view symbol, Time value);
  /// Overrides the cycle time of writes.
  void set_clock(Frequency clock) { timing().set(Interval::Cycle, clock.period()); }
  void reset_timing();
  /// Whether data is pixels now, which form one stream of bits.
  virtual bool moves_pixels() const { return false; }
  /// How many bits the next write or read of data carries.
  virtual int data_bits(bool /*to_read*/) { return 8; }
  virtual void set_width(int lines);
  virtual void select_chips(bool left, bool right);
  /// Sends the backpack's backlight bit.
  virtual void set_backlight(bool on);
  virtual SpiMaster& spi();
  virtual I2cMaster& i2c();
  virtual RgbMaster& rgb(bool six_bits);
  virtual Canvas& canvas();

 protected:
  explicit Host(DisplayLink& link);
  /// The display as of the last whole transfer.
  const Device& device();

  [[deprecated("use has_busy_flag()")]] bool is_tft() const { return !has_busy_flag(); }
  InputError cannot(std::string_view what) const;

  /// Without one, a display is never busy with data, and gets all of it at once.
  virtual bool has_busy_flag() const { return true; }
  virtual void restart() {}
  /// Of the bus; and of all that the host drives.
  virtual Timing& timing() = 0;
  virtual std::vector<Timing*> timings() { return {&timing()}; }
  virtual void write_words(Register target, Span<std::uint32_t> words) = 0;
  virtual Words read_words(Register source, std::size_t count, std::optional<int> dummies);
  virtual void write_nibble(std::uint32_t value);

 private:
  void wait_for_turn(Register target, std::uint32_t word);
  void wait_until_ready(Register target, std::uint32_t word);
  DisplayLink& link_;
  Setup setup_;
  Driver driver_;

  Pace pace_;
  Time last_transfer_ = never;
  std::function<void(Time)> tell_delay_;
};

}  // namespace lcdsim
