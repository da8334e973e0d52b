#pragma once

#include <lcdsim/models/core/routines.hpp>

#include "display_module.hpp"

namespace lcdsim {

class MasterPins;

/// Drives a display's bus at the pins, at the fastest legal timing unless it is told otherwise.
///
/// Its calls are for thread processes, and return when the bus is done. Before each transfer it
/// waits as long as the slowest part needs; set_pace() changes that. What the bus cannot do throws
/// InputError. If the caller is reset or killed in a transfer, the pins go idle at once.
class BusMaster : public PinModule {
 public:
  /// `setup` is that of the display.
  BusMaster(const sc_core::sc_module_name& name, const Setup& setup);
  ~BusMaster() override;
  const char* kind() const override { return "lcdsim::BusMaster"; }

  /// In place of binding: makes a resolved signal for each of the display's inputs that is not
  /// `left_out`, and for its answers. The display then also learns when the master samples.
  void connect(DisplayModule& display, PinSet left_out = {});

  /// Makes an interval exact, by its datasheet symbol: set_timing("tAS", 39_ns).
  void set_timing(std::string_view symbol, Time value) { host_->set_timing(symbol, value); }
  void set_clock(Frequency clock) { host_->set_clock(clock); }
  void reset_timing() { host_->reset_timing(); }
  void set_pace(Pace pace) { host_->set_pace(pace); }
  /// Of a display with two.
  void select_chips(bool left, bool right) { host_->select_chips(left, right); }

  /// The display's usual start-up, after its power-on wait.
  void initialise(bool four_bits = false);
  void write(Register target, const Words& words);
  Words read(Register source, std::size_t count = 1);
  void command(std::uint32_t byte, const Words& data = {});
  /// Writes UTF-8 text in the codes of the display's ROM.
  void write_text(std::string_view text);
  /// Reads the status until the display is not busy. False after a second without success.
  bool poll();
  void pulse_reset(Time width);

  /// Anything else that a Host can do: `action` gets it, and has the bus to itself.
  template <class Action>
  auto perform(Action&& action) {
    Turn turn(*this);
    if constexpr (std::is_void_v<decltype(action(*host_))>) {
      action(*host_);
      turn.finish();
    } else {
      auto result = action(*host_);
      turn.finish();
      return result;
    }
  }

 protected:
  /// Throws InputError unless the setup's bus is such.
  BusMaster(const sc_core::sc_module_name& name, const Setup& setup, Protocol protocol, int chips);
  BusMaster(const sc_core::sc_module_name& name, const Setup& setup, Protocol protocol, int chips,
            WithMembers tag);

 private:
  LCDSIM_HAS_PROCESS(BusMaster);
  class Turn {
   public:
    explicit Turn(BusMaster& master);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    void finish();

   private:
    BusMaster& master_;
  };

  void end_of_elaboration() override;
  void start_of_simulation() override;
  DisplayModule* find_display() const;
  void drive();

  std::unique_ptr<MasterPins> link_;
  std::unique_ptr<Host> host_;
  sc_core::sc_mutex mutex_{"mutex"};
  std::deque<sc_core::sc_signal_resolved> wires_;
  bool follows_others_ = false;
};

/// A bus master with named ports for each kind of bus. RESET and any other pin is pin().
namespace masters {

/// The character controllers' parallel bus.
struct EStrobe : BusMaster {
  mutable PinPort rs{*this, Pin::RS};
  mutable PinPort rw{*this, Pin::RW};
  mutable PinPort e{*this, Pin::E};
  mutable PinPort db{*this, "DB", db0_7};
  mutable PinPort db_high{*this, "DB_high", db4_7};  ///< instead of db, for 4-bit wiring

  explicit EStrobe(const sc_core::sc_module_name& name, const Setup& setup = "st7066u-16x2")
      : BusMaster(name, setup, Protocol::M6800, 1, WithMembers()) {
    add_other_pins();
  }
};

/// The same with a strobe for each of two chips.
struct M68 : BusMaster {
  mutable PinPort a0{*this, Pin::A0};
  mutable PinPort rw{*this, Pin::RW};
  mutable PinPort e1{*this, Pin::E1};
  mutable PinPort e2{*this, Pin::E2};
  mutable PinPort db{*this, "DB", db0_7};

  explicit M68(const sc_core::sc_module_name& name, const Setup& setup = "sbn1661g-122x32")
      : BusMaster(name, setup, Protocol::M6800, 2, WithMembers()) {
    add_other_pins();
  }
};

/// A TFT has dc and cs; a display with two chips has a0, cs1 and cs2.
struct I8080 : BusMaster {
  mutable PinPort wr{*this, Pin::WR};
  mutable PinPort rd{*this, Pin::RD};
  mutable PinPort dc{*this, Pin::DC};
  mutable PinPort cs{*this, Pin::CS};
  mutable PinPort a0{*this, Pin::A0};
  mutable PinPort cs1{*this, Pin::CS1};
  mutable PinPort cs2{*this, Pin::CS2};
  mutable PinPort db{*this, "DB", db0_17};

  I8080(const sc_core::sc_module_name& name, const Setup& setup)
      : BusMaster(name, setup, Protocol::I8080, setup.bus.chips, WithMembers()) {
    add_other_pins();
  }
};

/// A TFT has dc, and a character controller rs.
struct Spi : BusMaster {
  mutable PinPort cs{*this, Pin::CS};
  mutable PinPort scl{*this, Pin::SCL};
  mutable PinPort sda{*this, Pin::SDA};
  mutable PinPort sdo{*this, Pin::SDO};
  mutable PinPort dc{*this, Pin::DC};
  mutable PinPort rs{*this, Pin::RS};

  explicit Spi(const sc_core::sc_module_name& name, const Setup& setup = "st7789v-240x320")
      : Spi(name, setup, WithMembers()) {
    add_other_pins();
  }
  void set_mode(SpiMode mode) {
    perform([&](Host& host) { host.spi().use(mode); });
  }

 protected:
  Spi(const sc_core::sc_module_name& name, const Setup& setup, WithMembers tag)
      : BusMaster(name, setup, Protocol::Spi, 1, tag) {}
};

struct I2c : BusMaster {
  mutable PinPort scl{*this, Pin::SCL};
  mutable PinPort sda{*this, Pin::SDA};

  I2c(const sc_core::sc_module_name& name, const Setup& setup)
      : BusMaster(name, setup, Protocol::I2c, 1, WithMembers()) {
    add_other_pins();
  }

  /// A whole transfer, to any address. True if all of it was acknowledged.
  bool write_to(std::uint8_t address, const std::vector<std::uint8_t>& bytes);
  /// Empty if the address was not acknowledged.
  std::vector<std::uint8_t> read_from(std::uint8_t address, std::size_t count);
};

/// A TFT's video input, with the SPI that sets it up.
struct Rgb : Spi {
  mutable PinPort vsync{*this, Pin::VSYNC};
  mutable PinPort hsync{*this, Pin::HSYNC};
  mutable PinPort de{*this, Pin::DE};
  mutable PinPort dotclk{*this, Pin::DOTCLK};
  mutable PinPort db{*this, "DB", db0_17};

  explicit Rgb(const sc_core::sc_module_name& name, const Setup& setup = "st7789v-240x320")
      : Spi(name, setup, WithMembers()) {
    add_other_pins();
  }
  /// With the blanking that suits the display's registers, unless `format` is given.
  void send_frame(const Image& image, const std::optional<RgbFormat>& format = {}) {
    perform([&](Host& host) { send_rgb_frame(host, image, format ? *format : rgb_format(host)); });
  }
};

}  // namespace masters
}  // namespace lcdsim
