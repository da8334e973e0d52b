#pragma once

// A display for a platform whose SPI and I2C controllers exchange bytes, not edges.

#include <lcdsim/buses/spi/spi_port.hpp>

#include "display_module.hpp"

namespace lcdsim {

/// The last argument of a byte-level call. None of them waits.
///
/// With an sc_time, the call starts that far ahead of the kernel and adds its length, as
/// b_transport() does. Without one it takes none of the kernel's time: the display's clock gains
/// its length, so that a pause between two calls stays a pause on the bus.
struct Annotation {
  Annotation() = default;
  Annotation(sc_core::sc_time& annotated) : delay(&annotated) {}

  sc_core::sc_time* delay = nullptr;
};

class SpiInterface : public virtual sc_core::sc_interface {
 public:
  virtual void configure(Frequency clock, SpiMode mode) = 0;
  /// Sends 1 to 32 bits, the highest first, and returns what the display answered.
  virtual std::uint32_t exchange_bits(std::uint32_t word, int bits, Annotation time = {}) = 0;
  /// CS, DC, RS, RESET or BL, for a platform whose GPIO is a call and not a signal.
  virtual void set_pin(Pin pin, bool high, Annotation time = {}) = 0;

  std::uint8_t exchange(std::uint8_t byte, Annotation time = {}) {
    return static_cast<std::uint8_t>(exchange_bits(byte, 8, time));
  }
};

class I2cInterface : public virtual sc_core::sc_interface {
 public:
  virtual void configure(Frequency clock) = 0;
  // These two return whether the display acknowledged.
  /// A START, or a repeated one, and the 7-bit address.
  virtual bool start(std::uint8_t address, bool to_read, Annotation time = {}) = 0;
  virtual bool write(std::uint8_t byte, Annotation time = {}) = 0;
  /// Without `acknowledge`, the byte gets one if another read follows.
  virtual std::uint8_t read(std::optional<bool> acknowledge = {}, Annotation time = {}) = 0;
  virtual void stop(Annotation time = {}) = 0;
};

/// Takes a target's calls to the display, at the right time.
class ByteLink {
 public:
  /// Throws InputError unless the display's bus has that protocol.
  ByteLink(const char* owner, DisplayModule& display, Protocol protocol);

  Host& host() { return *host_; }
  Device& device() { return *display_.device_; }
  PinSet bound_on_display() const { return display_.beside_socket_; }
  /// When a call asks to start. It starts later if the bus is still in use.
  Time time_of(Annotation time) const;
  void begin(Annotation time);
  void end(Annotation time);

 private:
  DisplayModule& display_;
  std::unique_ptr<Host> host_;
};

/// Clocks each word onto a display's SPI pins at the stated rate, where it is checked as any other.
/// The answer comes from SDO; or from SDA, as if MOSI reached that line through a resistor.
class SpiTarget : public PinModule, public SpiInterface {
 public:
  // CS is tied low, unless it is bound or set.
  PinPort cs{*this, Pin::CS};
  PinPort dc{*this, Pin::DC};
  PinPort rs{*this, Pin::RS};

  SpiTarget(const sc_core::sc_module_name& name, DisplayModule& display, Frequency clock,
            SpiMode mode = SpiMode::Mode3);
  const char* kind() const override { return "lcdsim::SpiTarget"; }

  void configure(Frequency clock, SpiMode mode) final;
  std::uint32_t exchange_bits(std::uint32_t word, int bits, Annotation time = {}) override;
  void set_pin(Pin pin, bool high, Annotation time = {}) override;

 private:
  LCDSIM_HAS_PROCESS(SpiTarget);

  void end_of_elaboration() override;
  void follow_ports();
  void move(PinSet pins, const Levels& levels, Annotation time);
  void check_between_words(PinSet pins, Time at);
  void begin(Annotation time, bool is_word);
  std::uint32_t clock_bits(std::uint32_t word, int bits);

  ByteLink link_;
  Driver& driver_ = link_.host().driver();
  SpiPort port_;
  std::vector<PinPort*> inputs_;
  Time guard_ = 1_ns;   ///< long enough for any setup or hold time of CS and D/C
  Time ended_ = never;  ///< the last word or move of a pin
  Time words_began_ = never, last_rise_ = never;  ///< of the latest words that came back to back
  bool last_was_word_ = false, is_timed_ = false, has_select_ = false, has_guarded_ = false;
};

/// Clocks each call onto a display's I2C pins at the stated rate, where it is checked as any other.
class I2cTarget : public sc_core::sc_module, public I2cInterface {
 public:
  I2cTarget(const sc_core::sc_module_name& name, DisplayModule& display, Frequency clock);
  const char* kind() const override { return "lcdsim::I2cTarget"; }

  void configure(Frequency clock) final;
  bool start(std::uint8_t address, bool to_read, Annotation time = {}) override;
  bool write(std::uint8_t byte, Annotation time = {}) override;
  std::uint8_t read(std::optional<bool> acknowledge = {}, Annotation time = {}) override;
  void stop(Annotation time = {}) override;

 private:
  void begin(Annotation time, bool is_read);

  ByteLink link_;
  I2cMaster& bus_ = link_.host().i2c();
  bool owes_acknowledge_ = false;
};

}  // namespace lcdsim
