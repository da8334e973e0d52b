#pragma once

#include <lcdsim/buses/i2c/i2c_receiver.hpp>
#include <lcdsim/buses/parallel/strobe_receiver.hpp>
#include <lcdsim/buses/spi/spi_receiver.hpp>
#include <lcdsim/models/core/device.hpp>

#include "text_watch.hpp"
#include "wake_up.hpp"

namespace lcdsim {
class Backpack;
}

namespace lcdsim::character {

/// Execution times as a datasheet prints them, for one frequency.
struct Durations {
  Frequency at;
  Time instruction, clear, data;
};

/// The figures in which one character controller differs from the next.
struct Profile {
  Screen screen;
  Durations durations;
  Time reset_time;
  double blink_clocks;  ///< in each phase
  Limits limits;        ///< of the controller's own port
  std::uint8_t i2c_address = 0;
  double address_lag_clocks = 0;  ///< tADD
  WakeUp::Flow wake_up = {};
  Limits power_limits = {};
  bool has_icon_ram = false;
  bool busy_flag_is_live = false;  ///< it changes while E is high
  bool has_early_nibble = false;   ///< in its 4-bit start-up flow: see rules::four_bit_entry
  bool has_contrast_pin = false;
  std::optional<Frequency> slowest_part = {};  ///< if that is slower than the slow corner
  bool alternates_in_each_line = false;        ///< as in Multiplex
};

/// A character controller: a core behind its ports, with the busy time between them.
class Controller : public Device,
                   private StrobeReceiver::Target,
                   private SpiReceiver::Target,
                   private I2cReceiver::Target {
 public:
  Time ready_for(Register target, std::uint8_t byte) const override;
  Time busy_until() const override { return operation_.began + operation_.duration; }
  Time frame_time() const override;
  DriveLines drive_lines() const override { return {2 * cell_height, screen().segment_count()}; }
  ScanState scan_at(Time at) const override;
  Segments latched_segments(int line) const override;
  Time next_field_change() const override;
  Limits bus_limits() const override { return profile_.limits; }
  Picture picture(Moment moment) const override;
  Names text() const override { return profile_.screen.text(core_); }
  std::vector<std::uint32_t> encode(std::string_view text) const override;
  std::vector<Field> fields() const override;
  std::vector<Memory> memories() const override;
  bool poke(Location cell, std::uint32_t value) override;
  std::optional<Location> locate(int x, int y) const override;

  [[deprecated("use I2cHost::address()")]] std::uint8_t i2c_address() const {
    return profile_.i2c_address;
  }
  [[deprecated("a Backpack is a Device, which holds its controller")]] const Backpack* backpack()
      const {
    return nullptr;
  }

 protected:
  /// What the controller is, or last was, busy with.
  struct Operation {
    std::string_view name;  ///< empty for a reset
    Time began;
    Time duration;
    bool seen_finished = false;  ///< by a status read
    bool by_reset_pin = false;
    Frequency frequency = {};  ///< of the oscillator as it began
    Frequency slowest = {};    ///< of the slowest part

    Time at_slowest() const;
  };

  Controller(const Setup& setup, const Profile& profile);
  void react() override;
  void power_changed() override;
  void host_samples(PinSet lines) override;
  void explain_silence(Finding& finding) const override;
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;

  // For a chip to extend.
  virtual std::string_view name_of(std::uint8_t instruction) const;
  virtual void execute(const Core::Transfer& instruction);
  /// A write has been accepted, and is about to be executed.
  virtual void accepted(const Word& /*word*/) {}
  /// The frequency, as it is trimmed now, of an oscillator that runs at `nominal` after a reset.
  virtual Frequency trimmed(Frequency nominal) const { return {nominal.hertz * oscillator_step()}; }
  /// Deprecated: override trimmed().
  virtual double oscillator_step() const { return 1; }
  virtual Time blink_phase() const;
  virtual Multiplex multiplex() const;

  /// Resets the chip, and keeps it busy until the reset time after `released`.
  void reset(Time released, bool by_pin);
  [[deprecated("give by_pin")]] void reset(Time released) { reset(released, true); }
  /// For a chip whose frame_time() has changed, but not for its duty.
  void retune_scan(Time at) { scan_clock_.retune(at, scan_period()); }
  void restart_scan() { scan_clock_ = {powered_at(), scan_period()}; }
  Core& core() { return core_; }
  const Core& core() const { return core_; }
  const Screen& screen() const { return profile_.screen; }
  const Operation& operation() const { return operation_; }
  const SpiReceiver* spi() const { return std::get_if<SpiReceiver>(&receiver_); }
  Frequency frequency() const { return trimmed(frequency_); }

 private:
  /// The first half of a byte in 4-bit mode.
  struct Half {
    Word word;
    bool is_read;
    std::uint8_t reply;  ///< the whole byte that a read is giving
  };
  struct Pair {
    Word word;
    Time arrived;  ///< by which the chip has to be ready
  };

  PinSet data_lines() const override;
  void write(const Word& word) override;
  StrobeReceiver::Reply reply(Time at, Register source) const override;
  void read_done(const Word& word) override;
  bool addressed(Time at, bool to_read) override;
  void receive(Time began, Time at, std::uint8_t byte) override;

  bool drops_nibble(const Word& pulse);
  bool loses_first_half(const Word& pulse);
  std::optional<Pair> pair(const Word& pulse, bool is_read);
  void lose_nibble(const Word& pulse);
  Time scan_period() const;
  bool is_blinking_on() const;
  /// When the address counter takes the step that the last transfer asked for.
  Time address_due() const;
  std::uint8_t address_counter(Time at) const;
  std::uint8_t byte_to_read(Time at, Register source) const;
  Measurement wait_before(Time at) const;
  bool admit(const Word& word, Time arrived, bool is_read);
  void write_byte(const Word& word, Time arrived);
  void read_byte(const Word& word, Time arrived);
  void start(std::string_view name, Busy busy, Time at);
  Time duration_of(Busy busy) const;
  std::string describe(const Word& word, bool is_read) const;
  void describe_busy(const std::string& what, Finding& finding) const;
  void check_held_status(Time began, Time now, Checker& checker) const;
  void add_oscillator_figure(const Checker& checker, std::vector<Figure>& figures) const;

  Profile profile_;
  Core core_;
  std::variant<StrobeReceiver, SpiReceiver, I2cReceiver> receiver_;

  Frequency frequency_, slowest_;
  ScanClock scan_clock_;
  double drive_;
  Operation operation_;
  std::optional<Half> half_;
  std::optional<std::uint8_t> control_byte_;
  std::optional<std::uint8_t> address_before_data_;
  WakeUp wake_up_;
  TextWatch text_;
  Meters power_meters_;
  Time power_lost_at_ = never;
  Time first_on_at_ = never;  ///< of the display
  bool initialised_ = false;  ///< by a Function Set

  // The phase of 4-bit mode.
  bool entering_four_bits_ = false;
  int nibbles_dropped_ = 0;  ///< while entering it
  std::uint64_t pairs_ = 0;  ///< since 4 bits were selected
  bool lost_a_nibble_ = false;
  Time in_step_at_ = never;  ///< when the phase was last seen to be right
  Register last_target_ = Register::Command;

  // How the driver waits.
  Frequency needed_frequency_;  ///< the lowest that every fixed wait covers
  bool waited_by_polling_ = false;
  int needless_polls_ = 0;  ///< since the last transfer
};

/// The HD44780's port, on which every pin but E has a pull-up.
inline constexpr Port pulled_up_parallel_port{Bus::Parallel,
                                              Pin::RS | Pin::RW | Pin::E | db0_7.pins(),
                                              Pin::RS | Pin::E | db4_7.pins(),
                                              Pin::RS | Pin::RW | db0_7.pins(),
                                              {}};

extern const Span<Consequence> consequences;

/// The rules of every character controller, followed by `more`.
std::vector<ChipRule> shared_rules(std::string_view chip, std::initializer_list<const Rule*> more);

}  // namespace lcdsim::character
