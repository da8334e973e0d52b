#pragma once

#include <map>
#include <optional>
#include <vector>

#include <lcdsim/buses/core/span.hpp>
#include <lcdsim/models/mcu/core/mcu.hpp>

#include "field.hpp"

namespace lcdsim::mcu::avr {

struct Vector {
  int number = 0;
  Field enable = {}, flag = {};
};

struct PortSpec {
  char name;
  IoAddress pin, ddr, port;
  std::uint8_t pins = 0xFF;  ///< that exist
};

/// INT0 and its like.
struct ExternalInterruptSpec {
  Line pin;
  Vector vector;
  Field sense;                   ///< ISCn1..0, or one bit that picks between the two edges
  bool is_asynchronous = false;  ///< so that it sees edges without the I/O clock
};

struct PinChangeSpec {
  std::vector<Line> pins;  ///< by their bits in PCMSK
  IoAddress pcmsk;
  Vector vector;
};

/// A row of a timer's table of waveform generation modes.
struct Waveform {
  enum class Kind : std::uint8_t { Normal, FastPwm, PhaseCorrect, PhaseAndFrequencyCorrect };
  enum class Top : std::uint8_t { Fixed, OcrA, OcrC, Icr };

  Kind kind;
  Top top;
  std::uint16_t fixed = 0;
};

struct TimerSpec {
  /// In place of a divider: the edges of the Tn pin.
  static constexpr int falling_edges = -1, rising_edges = -2;

  struct Channel {
    IoAddress ocr = 0;
    Field com = {}, foc = {};
    Line pin = {};
    Vector match = {};
  };

  int number = 0;
  bool is_16_bit = false;
  IoAddress tcnt = 0;
  Field clock_select = {};
  Span<int> dividers = {};  ///< by clock select; zero stops it
  Field wgm_low = {}, wgm_high = {};
  Span<Waveform> waveforms = {};
  Vector overflow = {};
  std::vector<Channel> channels = {};
  Line clock_pin = {};
  Field prescaler_reset = {}, power_off = {};
  Field asynchronous = {};  ///< it then counts a watch crystal
  std::vector<Line> crystal_pins = {};
  bool runs_in_power_save = false;  ///< from the system clock too

  IoAddress icr = 0;
  Vector capture = {};
  Line capture_pin = {};
};

struct UsartSpec {
  std::string name;  ///< as in its registers' names: "0", or nothing
  IoAddress ucsra, ucsrb, ucsrc, ubrrl, ubrrh, udr;
  int first_vector;  ///< receive complete, then data register empty, then transmit complete
  Line rxd, txd, xck;
  Field power_off = {};
};

struct SpiSpec {
  IoAddress spcr;  ///< SPSR and SPDR follow
  int vector;
  Line ss, sck, mosi, miso;
  Field power_off = {};
};

struct TwiSpec {
  IoAddress twbr;  ///< TWSR, TWAR and TWDR follow
  IoAddress twcr;
  int vector;
  Line scl, sda;
  Field power_off = {};
  bool promises_low_time = false;  ///< its datasheet has no footnote against tLOW
  bool needs_twbr_of_ten = false;
};

struct UsiSpec {
  IoAddress usicr;  ///< USISR and USIDR follow
  IoAddress usibr;
  int first_vector;  ///< start, then overflow
  Line clock, data_in, data_out;
  Field power_off = {};
};

struct AdcSpec {
  /// A pin, or else a voltage from within the chip.
  struct Source {
    Line pin;
    Voltage voltage = {};
  };

  IoAddress adcl, adcsra;
  int vector;
  Field mux, adlar, refs;
  std::map<unsigned, Source> inputs, references;  ///< by MUX, and by REFS
  Field trigger = {}, power_off = {}, mux5 = {};
};

struct WatchdogSpec {
  IoAddress wdtcsr;
  int vector;  ///< zero on the chips that have no interrupt, and in which WDRF does not hold WDE
  bool guards_prescaler;
};

struct EepromSpec {
  IoAddress eecr;  ///< EEDR and EEAR follow
  int vector;
  Time write_time;
};

enum class SleepMode : std::uint8_t {
  Awake,
  Idle,
  NoiseReduction,
  PowerDown,
  PowerSave,
  Standby,
  ExtendedStandby
};

struct SleepSpec {
  Field enable, mode;
  Span<SleepMode> modes;
};

/// Hardware that is not modelled, and the bits that put it to use.
struct Unmodelled {
  Field used;
  std::string_view what;
};

/// One model of AVR, as its datasheet has it.
struct Chip {
  std::string name;
  std::uint32_t flash_size = 0, eeprom_size = 0;
  IoAddress ram_start = 0x100, ram_end = 0;
  /// The older chips' SBI and CBI write back the whole register, and their PIN registers do not
  /// toggle.
  bool is_classic = false;
  std::vector<PortSpec> ports;
  std::vector<Line> analog_only;
  Field pull_up_disable;
  Field jtag_disable;
  std::vector<Line> jtag_pins;
  Line reset_pin;  ///< if a port has it
  /// DIDR0 and its like, with the pin of each bit.
  std::vector<std::pair<IoAddress, std::vector<Line>>> input_disables;

  std::vector<ExternalInterruptSpec> external_interrupts;
  std::vector<PinChangeSpec> pin_changes;
  std::vector<TimerSpec> timers;
  std::vector<UsartSpec> usarts;
  std::optional<SpiSpec> spi;
  std::optional<TwiSpec> twi;
  std::optional<UsiSpec> usi;
  std::optional<AdcSpec> adc;
  int usb_vector = 0;  ///< the general one; that for endpoints follows
  WatchdogSpec watchdog{};
  EepromSpec eeprom{};
  IoAddress spmcsr = 0x57, mcusr = 0x54, clkpr = 0;
  SleepSpec sleep;
  std::vector<Unmodelled> unmodelled;
  std::size_t page_size = 0;  ///< of the flash, in bytes

  void limit_port(char port, std::uint8_t pins) {
    for (PortSpec& spec : ports) spec.pins = spec.name == port ? pins : spec.pins;
  }
};

/// Throws InputError.
Chip chip_named(std::string_view mcu);

}  // namespace lcdsim::mcu::avr
