#include <lcdsim/models/board/harness/pin_map.hpp>
#include <lcdsim/models/board/i2c_devices.hpp>

#include "support/catch.hpp"

namespace lcdsim::test {

using board::BareDigit, board::Line;

TEST_CASE("a line has every name that its platform gives it, and is shown by the first") {
  const board::Naming naming =
      board::Naming().add("A", Line('C', 0), 6).add("D", Line('C', 0), 6, 14).add_ports();
  for (const char* name : {"A2", "a2", "D16", "PC2", "pc02"})
    CHECK(naming.find(name) == Line('C', 2));
  for (const char* name : {"", "A", "A6", "D13", "PC16", "PC-1", "PC99999999999", "AREF0"})
    CHECK_FALSE(naming.find(name));
  CHECK(naming.name_of({'C', 2}) == "A2");
  CHECK(naming.name_of({'C', 6}) == "PC6");
  CHECK(naming.find("aref") == board::aref_line);
}

TEST_CASE("a bare digit is a tie or a line, as its platform says") {
  const auto map_with = [](BareDigit digit) {
    board::Naming naming = board::Naming().add("", Line(0), 8);
    naming.bare_digit = digit;
    return harness::PinMap({{"E", "1"}, {"RW", "0"}, {"RS", "HIGH"}}, Setup("st7066u-16x2").port(),
                           {naming});
  };
  using Wires = std::vector<std::pair<Pin, Line>>;
  CHECK(map_with(BareDigit::Tie).wires.empty());
  CHECK((map_with(BareDigit::LineIfNeeded).wires == Wires{{Pin::E, Line(1)}}));
  CHECK((map_with(BareDigit::Line).wires == Wires{{Pin::E, Line(1)}, {Pin::RW, Line(0)}}));
  CHECK(map_with(BareDigit::Line).ties().high.has(Pin::RS));
  CHECK(map_with(BareDigit::Line).missing() == db4_7.pins());
}

TEST_CASE("a register chip's pointer is the first byte of a write, and steps past the end") {
  board::RegisterChip chip;
  chip.start();
  for (const int byte : {0xFF, 1, 2}) chip.write(byte);
  chip.start();
  chip.write(0xFF);
  chip.start();
  CHECK(chip.read() == 1);
  CHECK(chip.read() == 2);
}

}  // namespace lcdsim::test
