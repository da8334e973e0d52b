#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

/// The left chip of a module, on each bus in turn.
struct LeftChip : Fixture {
  explicit LeftChip(std::string_view display = "sbn1661g-122x32", const char* limits = "module")
      : Fixture(setup(display, {{"bus", GENERATE("68", "8080")}, {"limits", limits}})) {
    host().select_chips(true, false);
  }
  std::uint32_t reg(const std::string& name) { return field(device(), name + "1"); }
  std::uint32_t ram(std::size_t page, std::size_t column) {
    return cell(device(), "RAM1", page * 80 + column);
  }
  std::uint32_t status() { return host().read(Register::Command, 1).front(); }
  Words read(std::size_t count) { return host().read(Register::Data, count); }
};

}  // namespace

TEST_CASE("SBN1661G commands set the registers of the chip that is selected") {
  const auto [bytes, name, at_power_on, value] =
      GENERATE(table<Words, std::string, std::uint32_t, std::uint32_t>({
          {{0x4F}, "column", 0, 79},
          {{0xA1}, "ADC", 0, 1},
          {{0xA1, 0xA0}, "ADC", 0, 0},
          {{0xA5}, "static", 0, 1},
          {{0xA5, 0xA4}, "static", 0, 0},
          {{0xA8}, "duty", 1, 0},
          {{0xA8, 0xA9}, "duty", 1, 1},
          {{0xAF}, "ON", 0, 1},
          {{0xAF, 0xAE}, "ON", 0, 0},
          {{0xBA}, "page", 3, 2},
          {{0xDF}, "line", 0, 31},
          {{0xE0}, "RMW", 0, 1},
          {{0xE0, 0xEE}, "RMW", 0, 0},
          {{0x05, 0xE0, 0xEE, 0x09, 0xEE}, "column", 0, 9},
      }));
  CAPTURE(bytes, name);
  LeftChip chip;
  chip.commands(bytes);
  CHECK(chip.reg(name) == value);
  CHECK(field(chip.device(), name + "2") == at_power_on);
  CHECK(chip.problems() == Names{});
}

TEST_CASE("SBN1661G warns of just the bytes that are not commands") {
  const Words singles = {0xA0, 0xA1, 0xA4, 0xA5, 0xA8, 0xA9, 0xAE, 0xAF,
                         0xB8, 0xB9, 0xBA, 0xBB, 0xE0, 0xE2, 0xEE};
  for (std::uint32_t byte = 0; byte <= 0xFF; ++byte) {
    CAPTURE(byte);
    const bool defined = byte <= 0x4F || (byte >= 0xC0 && byte <= 0xDF) ||
                         std::count(singles.begin(), singles.end(), byte) == 1;
    Fixture fixture("sbn1661g-122x32");
    fixture.commands({byte});
    CHECK(fixture.problems() == (defined ? Names{} : Names{"sbn1661g.undefined-command"}));
  }
}

TEST_CASE("SBN1661G and SED1520 status has OFF, and ADC in its maker's polarity") {
  const auto [display, forward, reversed] =
      GENERATE(table<std::string, std::uint32_t, std::uint32_t>(
          {{"sbn1661g-122x32", 0x00, 0x40}, {"sed1520-122x32", 0x40, 0x00}}));
  LeftChip chip(display);
  CHECK(chip.status() == (forward | 0x20));
  chip.commands({0xAF});
  CHECK(chip.status() == forward);
  chip.commands({0xA1});
  CHECK(chip.status() == reversed);
  CHECK(chip.problems() == Names{});
}

TEST_CASE("SBN1661G status has BUSY inside the cycle, and RESET as well after a reset") {
  LeftChip chip;
  chip.host().pulse_reset(10_us);
  CHECK(chip.status() == 0xB0);
  CHECK(chip.status() == 0x20);
  CHECK(chip.problems() == Names{});
  chip.commands({0xAF});
  chip.host().set_timing("tCYC", 900_ns);
  chip.host().set_timing("tACC", 90_ns);
  CHECK(chip.status() == 0x80);
  CHECK(chip.problems() == Names{"sbn1661g.tCYC"});
}

TEST_CASE("SBN1661G reads lag by one, through the output latch") {
  LeftChip chip;
  chip.commands({0xB9, 0x10});
  chip.data({0x11, 0x22, 0x33, 0x44});
  chip.commands({0x10});
  chip.read(1);
  CHECK(chip.read(3) == Words{0x11, 0x22, 0x33});
  CHECK(chip.reg("column") == 0x14);
  CHECK(chip.problems() == Names{});

  chip.commands({0x10});
  CHECK(chip.read(1) == Words{0x44});
  CHECK(chip.problems() == Names{"sbn1661g.dummy-read"});
}

TEST_CASE("SED1520 dummy read gives the byte last written, SBN1661G the byte last fetched") {
  const auto [display, dummy] = GENERATE(
      table<std::string, std::uint32_t>({{"sbn1661g-122x32", 0x22}, {"sed1520-122x32", 0x99}}));
  LeftChip chip(display);
  chip.commands({0xB8, 0x00});
  chip.data({0x11, 0x22});
  chip.commands({0x00});
  chip.read(2);
  chip.data({0x99});
  chip.commands({0x00});
  CHECK(chip.read(2) == Words{dummy, 0x11});
}

TEST_CASE("SBN1661G read-modify-write steps on writes only, and End goes back") {
  LeftChip chip;
  chip.commands({0xB8, 0x20});
  chip.data({0x01, 0x02, 0x03});
  chip.commands({0x20, 0xE0});
  for (int count = 0; count < 3; ++count) chip.data({chip.read(2).back() | 0x80});
  CHECK(chip.reg("column") == 0x23);
  CHECK(Words{chip.ram(0, 0x20), chip.ram(0, 0x21), chip.ram(0, 0x22)} == Words{0x81, 0x82, 0x83});
  CHECK(chip.problems() == Names{});

  chip.commands({0xBA, 0x05});
  CHECK(chip.reg("page") == 2);
  CHECK(chip.reg("column") == 0x23);
  CHECK(chip.problems() == Names{"sbn1661g.modify-column"});
  chip.commands({0xEE});
  CHECK(chip.reg("column") == 0x20);
}

TEST_CASE("SBN1661G column stops at 50h, or wraps by the chip's own datasheet") {
  const auto [display, limits, wraps] =
      GENERATE(table<std::string, std::string, bool>({{"sbn1661g-122x32", "module", false},
                                                      {"sbn1661g-122x32", "chip", true},
                                                      {"sed1520-122x32", "chip", false}}));
  CAPTURE(display, limits);
  LeftChip chip(display, limits.c_str());
  chip.commands({0xB9, 0x00});
  chip.data(Words(80, 0x11));
  CHECK(chip.problems() == Names{});
  chip.data({0x22});
  CHECK(chip.reg("column") == (wraps ? 1 : 0x50));
  CHECK(chip.reg("page") == 1);
  CHECK(chip.ram(1, 0) == (wraps ? 0x22 : 0x11));
  CHECK(chip.ram(1, 79) == 0x11);
  CHECK(chip.problems() == Names{"sbn1661g.column"});
}

TEST_CASE("SBN1661G last column can be read without a warning") {
  LeftChip chip("sbn1661g-122x32", GENERATE("module", "chip"));
  chip.commands({0xB8, 0x4F});
  chip.data({0x5A});
  chip.commands({0x4F});
  CHECK(chip.read(2).back() == 0x5A);
  CHECK(chip.problems() == Names{});
  chip.read(1);
  CHECK(chip.problems() == Names{"sbn1661g.column"});
}

TEST_CASE("SBN1661G and SED1520 software resets differ in page and column") {
  const auto [display, page, column] = GENERATE(table<std::string, std::uint32_t, std::uint32_t>(
      {{"sbn1661g-122x32", 3, 6}, {"sed1520-122x32", 0, 0}}));
  LeftChip chip(display);
  chip.commands({0xAF, 0xA1, 0xC7, 0xB9, 0x05});
  chip.data({0x5A});
  chip.commands({0xE2});
  CHECK(Words{chip.reg("line"), chip.reg("page"), chip.reg("column")} == Words{0, page, column});
  CHECK(Words{chip.reg("ON"), chip.reg("ADC"), chip.ram(1, 5)} == Words{1, 1, 0x5A});
  CHECK(chip.verdict().finding("sbn1661g.chip-dependent") == nullptr);
  chip.data({0x00});
  CHECK(chip.verdict().finding("sbn1661g.chip-dependent") != nullptr);
}

TEST_CASE("SBN1661G and SED1520 hardware reset restores the registers and keeps RAM") {
  const auto [display, page] =
      GENERATE(table<std::string, std::uint32_t>({{"sbn1661g-122x32", 3}, {"sed1520-122x32", 0}}));
  LeftChip chip(display);
  chip.commands({0xAF, 0xA1, 0xA5, 0xA8, 0xC7, 0xB9, 0x05, 0xE0});
  chip.data({0x5A});
  chip.host().pulse_reset(10_us);
  for (const char* name : {"ON", "ADC", "static", "line", "column", "RMW"}) {
    CAPTURE(name);
    CHECK(chip.reg(name) == 0);
  }
  CHECK(Words{chip.reg("duty"), chip.reg("page"), chip.ram(1, 5)} == Words{1, page, 0x5A});
}

TEST_CASE("SBN1661G ignores its bus while RESET idles at the other bus's level") {
  LeftChip chip;
  chip.pins().wait(1_us);
  chip.pins().set(Pin::RESET, chip.host().setup().bus == Bus::M68 ? Level::Low : Level::High);
  chip.pins().wait(1_ms);
  chip.commands({0xAF});
  CHECK(chip.reg("ON") == 0);
  CHECK(chip.problems() == Names{"sbn1661g.bus-mode"});
}

TEST_CASE("SBN1661G chips may be written together, but not read together") {
  LeftChip chip;
  chip.host().select_chips(true, true);
  chip.commands({0xAF});
  CHECK(Words{chip.reg("ON"), field(chip.device(), "ON2")} == Words{1, 1});
  CHECK(chip.problems() == Names{});
  chip.status();
  CHECK(chip.problems() == Names{"sbn1661g.contention"});
}

}  // namespace lcdsim::test
