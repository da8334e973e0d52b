#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdsim::board {

/// A bit for each line of a port. The lines of a port can change at one instant.
using LineSet = std::uint64_t;
constexpr LineSet every_line = ~LineSet{0};

/// A pin of the processor, by its number; or none. A Naming says what users call it.
class Line {
 public:
  constexpr Line() = default;
  constexpr explicit Line(int number) : number_(number) {}
  /// PB4 is {'B', 4}.
  constexpr Line(char port, int bit) : number_((port - 'A') << 6 | bit) {}

  constexpr int number() const { return number_; }
  constexpr int port() const { return number_ >> 6; }
  constexpr int bit() const { return number_ & 63; }
  constexpr LineSet mask() const { return LineSet{1} << bit(); }
  constexpr explicit operator bool() const { return number_ >= 0; }
  constexpr bool operator==(Line other) const { return number_ == other.number_; }
  constexpr bool operator<(Line other) const { return number_ < other.number_; }

 private:
  int number_ = -1;
};

/// Port M stands for the pins that are only analog.
constexpr Line aref_line{'M', 14}, avcc_line{'M', 15};
constexpr int analog_port = aref_line.port(), port_count = analog_port + 1;

/// As a microcontroller's datasheet has it: PB4, ADC6 or AREF.
std::string to_string(Line line);
/// From a list such as "B4 D0 - A7", in which "-" is no line.
std::vector<Line> lines_in(std::string_view list);

/// What one party does to the lines of a port.
struct PortDrive {
  LineSet low = 0, high = 0, pulled_up = 0, pulled_down = 0;

  constexpr LineSet driven() const { return low | high; }
  constexpr LineSet defined() const { return driven() | pulled_up | pulled_down; }
  constexpr LineSet ones() const { return (high | (pulled_up & ~pulled_down)) & ~low; }
  /// With `other` on the lines that this does not drive.
  constexpr PortDrive over(const PortDrive& other) const {
    return {low | (other.low & ~high), high | (other.high & ~low), pulled_up | other.pulled_up,
            pulled_down | other.pulled_down};
  }
  /// The same, but with `lines` as in `other`.
  constexpr PortDrive with(LineSet lines, const PortDrive& other) const {
    const auto merged = [=](LineSet own, LineSet its) { return (own & ~lines) | (its & lines); };
    return {merged(low, other.low), merged(high, other.high), merged(pulled_up, other.pulled_up),
            merged(pulled_down, other.pulled_down)};
  }
  constexpr bool operator==(const PortDrive& other) const {
    return low == other.low && high == other.high && pulled_up == other.pulled_up &&
           pulled_down == other.pulled_down;
  }
};

}  // namespace lcdsim::board
