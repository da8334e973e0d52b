#pragma once

#include <string_view>

#include <lcdsim/buses/core/pins.hpp>

namespace lcdsim {

/// What `--bus` chooses. A family or an adapter may define its own.
struct Bus {
  std::string_view name;
  Protocol protocol = Protocol::M6800;
  int width = 8;  ///< the bits of the widest word that a host sends
  int chips = 1;  ///< each with a strobe or a select of its own

  constexpr bool is_parallel() const {
    return protocol == Protocol::M6800 || protocol == Protocol::I8080;
  }

  /// A hash of the name, so that buses compare and switch as an enum does.
  enum class Id : std::uint64_t {};
  constexpr operator Id() const {
    std::uint64_t hash = 0;
    for (const char letter : name) hash = hash * 131 + static_cast<unsigned char>(letter);
    return Id{hash};
  }

  static const Bus Parallel, Pcf8574, I2c, Spi, M68, I8080, Spi4, Spi3;
  static const Bus I8080Bits8, I8080Bits9, I8080Bits16, I8080Bits18;
};

inline constexpr Bus Bus::Parallel{"parallel", Protocol::M6800};
inline constexpr Bus Bus::Pcf8574{"pcf8574", Protocol::I2c};
inline constexpr Bus Bus::I2c{"i2c", Protocol::I2c};
inline constexpr Bus Bus::Spi{"spi", Protocol::Spi};
inline constexpr Bus Bus::M68{"68", Protocol::M6800, 8, 2};
inline constexpr Bus Bus::I8080{"8080", Protocol::I8080, 8, 2};
inline constexpr Bus Bus::Spi4{"spi4", Protocol::Spi};
inline constexpr Bus Bus::Spi3{"spi3", Protocol::Spi, 18};  // on two lanes
inline constexpr Bus Bus::I8080Bits8{"8080-8", Protocol::I8080};
inline constexpr Bus Bus::I8080Bits9{"8080-9", Protocol::I8080, 9};
inline constexpr Bus Bus::I8080Bits16{"8080-16", Protocol::I8080, 16};
inline constexpr Bus Bus::I8080Bits18{"8080-18", Protocol::I8080, 18};

constexpr std::string_view to_string(Bus bus) { return bus.name; }

/// The pins of one bus of a display.
struct Port {
  Bus bus;
  PinSet pins;
  PinSet needed;     ///< strobes and clocks, without which there is nothing to decode
  PinSet pulled_up;  ///< by the chip or the board
  PinSet idle_high;  ///< inputs that idle high between transfers
  PinSet outputs = {};

  /// What the inputs in `absent` are tied to, if a capture or a testbench leaves them out.
  Levels ties(PinSet absent) const;
  /// An idle host.
  Levels idle() const;
};

/// SDA and SCL with the board's pull-ups, and `more` inputs that idle high.
constexpr Port i2c_port(Bus bus, PinSet more = {}) {
  constexpr PinSet lines = Pin::SCL | Pin::SDA;
  return {bus, lines | more, lines, lines, lines | more};
}

/// The write-only, 4-line SPI of the character controllers, and `more` inputs that idle high.
constexpr Port spi_port(PinSet more = {}) {
  constexpr PinSet lines = Pin::SCL | Pin::SDA | Pin::RS;
  return {Bus::Spi, lines | Pin::CS | more, lines, {}, Pin::CS | Pin::SCL | more};
}

}  // namespace lcdsim

template <>
struct std::hash<lcdsim::Bus> {
  std::size_t operator()(const lcdsim::Bus& bus) const {
    return std::hash<std::string_view>()(bus.name);
  }
};
