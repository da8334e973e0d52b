#pragma once

#include "support/rigs.hpp"

/// What the ST7789V's testbenches share. Opcodes are typed as numbers, as in the datasheet.
namespace lcdsim::test::tft {

constexpr Rgb black{0, 0, 0}, white{255, 255, 255};
constexpr Rgb red{255, 0, 0}, green{0, 255, 0}, blue{0, 0, 255};
constexpr Rectangle whole_ram{0, 0, 240, 320};

inline Setup on_bus(const std::string& bus, Settings settings = {}) {
  settings.emplace_back("bus", bus);
  return setup("st7789v-240x320", settings);
}

/// A cell of RAM from its three 6-bit levels.
constexpr std::uint32_t levels(std::uint32_t r, std::uint32_t g, std::uint32_t b) {
  return r << 12 | g << 6 | b;
}

/// The first `count` cells of RAM from a column and row on.
inline Words ram(Fixture& fixture, int column, int row, std::size_t count = 1) {
  const auto memories = fixture.device().memories();
  Words cells;
  for (std::size_t at = row * 240 + column; cells.size() < count; ++at) {
    cells.push_back(memories.front().cells.at(at).value().value);
  }
  return cells;
}

inline void fill(Host& host, Rectangle window, Rgb colour) {
  write_pixels(host, window, Image(window.width, window.height, colour).pixels);
}

/// Awake, on and inverted, with 18 bits a pixel, so that pure colours come out exactly.
inline void switch_on(Host& host) { host.write(Register::Command, Words{0x11, 0x21, 0x29}); }

inline Words ask(Host& host, std::uint32_t opcode, std::size_t count = 1) {
  host.command(opcode);
  return host.read(Register::Data, count);
}

/// One 8080 write of DB0..DB17 as given, which WR completes exactly at `at`.
inline void strobe_at(Driver& pins, Time at, Register target, std::uint32_t lines) {
  pins.wait_until(at - 200_ns);
  pins.set(Pin::CS, Level::Low);
  pins.set(Pin::DC, target == Register::Data ? Level::High : Level::Low);
  pins.set(db0_17.pins(), Levels::driving(db0_17.pins(), db0_17.spread(lines)));
  pins.wait(100_ns);
  pins.set(Pin::WR, Level::Low);
  pins.wait(100_ns);
  pins.set(Pin::WR, Level::High);
  pins.wait(100_ns);
  pins.set(Pin::CS, Level::High);
  pins.wait(100_ns);
}

inline std::string message_of(Fixture& fixture, std::string_view rule) {
  const Verdict verdict = fixture.verdict();
  const Finding* found = verdict.finding(rule);
  return found != nullptr ? found->message : "no such finding";
}

}  // namespace lcdsim::test::tft
