// Pixels on their way into RAM and back, over each command interface.

#include "tft.hpp"

namespace lcdsim::test::tft {
namespace {

// An odd number of pixels, so that the packings which pair them end on a half.
constexpr Rectangle window{101, 203, 37, 9};

Image confetti() {
  Image image(window.width, window.height);
  std::uint32_t state = 1;
  for (Rgb& dot : image.pixels) {
    const auto next = [&] { return static_cast<std::uint8_t>((state = state * 69069 + 1) >> 24); };
    dot = {next(), next(), next()};
  }
  return image;
}

/// Counts the pixels that RAM does not hold to `depth` bits, or that do not read back as stored.
int wrong_pixels(Host& host, int depth) {
  const Image image = confetti();
  write_pixels(host, window, image.pixels);
  const auto read = read_pixels(host, window);
  const auto cells = host.look().memories().front().cells;
  const std::uint32_t kept = depth == 12   ? levels(60, 60, 60)
                             : depth == 16 ? levels(62, 63, 62)
                                           : ~0U;
  const auto as_cell = [](Rgb dot) { return levels(dot.red >> 2, dot.green >> 2, dot.blue >> 2); };
  int wrong = 0;
  for (int at = 0; at < window.width * window.height; ++at) {
    const std::uint32_t stored =
        cells[(window.y + at / window.width) * 240 + window.x + at % window.width]->value;
    if (((stored ^ as_cell(image.pixels[at])) & kept) != 0 || as_cell(read[at]) != stored) ++wrong;
  }
  return wrong;
}

constexpr std::pair<int, std::uint32_t> formats[] = {{12, 0x03}, {16, 0x55}, {18, 0x66}};

/// A word as the datasheet draws it, highest line first. Ignored lines are driven high.
std::uint32_t drawn(std::string_view bits) {
  std::uint32_t word = 0;
  for (const char bit : bits) word = bit == ' ' ? word : word << 1 | (bit == '0' ? 0 : 1);
  return word;
}

// The pixels that the drawn words carry. Narrow ones are widened as the default EPF says.
constexpr std::uint32_t a18 = levels(0b101101, 0b110011, 0b010110);
constexpr std::uint32_t b18 = levels(0b001011, 0b100101, 0b111001);
constexpr std::uint32_t a16 = levels(0b10110'1, 0b110011, 0b01011'1);
constexpr std::uint32_t a12 = levels(0b1011'10, 0b1100'11, 0b0101'01);
constexpr std::uint32_t b12 = levels(0b0010'00, 0b1001'10, 0b1110'11);

}  // namespace

TEST_CASE("ST7789V stores and reads back one picture over every 8080 bus and format") {
  for (const std::string bus : {"8080-8", "8080-9", "8080-16", "8080-18"}) {
    for (const std::string im3 : {"0", "1"}) {
      for (const auto& [depth, colmod] : formats) {
        for (std::uint32_t mdt = 0; mdt < (depth == 18 ? 4 : 1); ++mdt) {
          CAPTURE(bus, im3, depth, mdt);
          Fixture fixture(on_bus(bus, {{"im3", im3}}));
          switch_on(fixture.host());
          fixture.host().command(0x3A, {colmod});
          fixture.host().command(0xB0, {0x00, 0xF0 | mdt});
          CHECK(wrong_pixels(fixture.host(), depth) == 0);
          const bool offered = depth != 12 || (im3 == "0" && bus != "8080-9");
          CHECK(fixture.problems() == (offered ? Names{} : Names{"st7789v.pixel-format"}));
        }
      }
    }
  }
}

TEST_CASE("ST7789V stores and reads back one picture over every serial bus and format") {
  const struct {
    const char *bus, *im3;
    std::uint32_t spi2en;
  } buses[] = {
      {"spi4", "0", 0}, {"spi4", "1", 0}, {"spi3", "0", 0}, {"spi3", "1", 0}, {"spi3", "0", 0x10}};
  for (const auto& each : buses) {
    for (const SpiMode mode : {SpiMode::Mode0, SpiMode::Mode3}) {
      for (const auto& format : formats) {
        CAPTURE(each.bus, each.im3, each.spi2en, mode, format.first);
        Fixture fixture(on_bus(each.bus, {{"im3", each.im3}}));
        fixture.host().spi().use(mode);
        switch_on(fixture.host());
        fixture.host().command(0x3A, {format.second});
        fixture.host().command(0xE7, {each.spi2en});
        CHECK(wrong_pixels(fixture.host(), format.first) == 0);
        CHECK(fixture.problems() == Names{});
      }
    }
  }
}

TEST_CASE("ST7789V takes and gives a picture alike at its pins and its socket") {
  std::vector<scenario::Scenario> scenarios;
  std::vector<int> wrong;
  for (const char* bus : {"spi4", "spi3", "8080-8", "8080-16", "8080-18"}) {
    for (const auto& format : formats) {
      scenarios.push_back({bus, on_bus(bus), [format, &wrong](Session& session) {
                             Host& host = session.host();
                             switch_on(host);
                             host.command(0x3A, {format.second});
                             host.driver().wait(39_ms);
                             wrong.push_back(wrong_pixels(host, format.first));
                           }});
    }
  }
  for (const Outcome& outcome : at_both_interfaces(scenarios)) {
    CHECK(problems(outcome.verdict) == Names{});
  }
  CHECK(wrong == std::vector<int>(2 * scenarios.size(), 0));
}

TEST_CASE("ST7789V takes 8080 words as its datasheet draws them") {
  const struct {
    const char *bus, *im3;
    std::uint32_t colmod, mdt;
    std::vector<const char*> words;
    Words cells;
  } layouts[] = {
      // clang-format off
      {"8080-8",  "0", 3, 0, {"1011 1100", "0101 0010", "1001 1110"}, {a12, b12}},
      {"8080-8",  "0", 5, 0, {"10110 110", "011 01011"}, {a16}},
      {"8080-8",  "0", 6, 0, {"101101 xx", "110011 xx", "010110 xx"}, {a18}},
      {"8080-9",  "0", 5, 0, {"x 10110 110", "x 011 01011"}, {a16}},
      {"8080-9",  "0", 6, 0, {"101101 110", "011 010110"}, {a18}},
      {"8080-9",  "0", 6, 1, {"x 101101 xx", "x 110011 xx", "x 010110 xx"}, {a18}},
      {"8080-16", "0", 3, 0, {"xxxx 1011 1100 0101"}, {a12}},
      {"8080-16", "0", 5, 0, {"10110 110011 01011"}, {a16}},
      {"8080-16", "0", 6, 0, {"101101 xx 110011 xx", "010110 xx 001011 xx", "100101 xx 111001 xx"}, {a18, b18}},
      {"8080-16", "0", 6, 1, {"101101 xx 110011 xx", "010110 xxxxxxxxxx"}, {a18}},
      {"8080-16", "0", 6, 2, {"101101 110011 0101", "10 xxxxxxxxxxxxxx"}, {a18}},
      {"8080-16", "0", 6, 3, {"xxxxxxxxxxxxxx 10", "1101 110011 010110"}, {a18}},
      {"8080-18", "0", 3, 0, {"xxxxxx 1011 1100 0101"}, {a12}},
      {"8080-18", "0", 5, 0, {"xx 10110 110011 01011"}, {a16}},
      {"8080-18", "0", 6, 0, {"101101 110011 010110"}, {a18}},
      {"8080-8",  "1", 5, 0, {"10110 110 xxxxxxxxxx", "011 01011 xxxxxxxxxx"}, {a16}},
      {"8080-9",  "1", 5, 0, {"x 10110 110 xxxxxxxxx", "x 011 01011 xxxxxxxxx"}, {a16}},
      {"8080-9",  "1", 6, 0, {"101101 110 xxxxxxxxx", "011 010110 xxxxxxxxx"}, {a18}},
      {"8080-16", "1", 5, 0, {"10110 110 x 011 01011 x"}, {a16}},
      {"8080-16", "1", 6, 2, {"101101 11 x 0011 0101 x", "10 xxxxxx x xxxxxxxx x"}, {a18}},
      {"8080-18", "1", 5, 0, {"xx 10110 110011 01011"}, {a16}},
      {"8080-18", "1", 6, 0, {"101101 110011 010110"}, {a18}},
      // clang-format on
  };
  for (const auto& layout : layouts) {
    CAPTURE(layout.bus, layout.im3, layout.colmod, layout.mdt);
    Fixture fixture(on_bus(layout.bus, {{"im3", layout.im3}}));
    fixture.host().command(0x3A, {layout.colmod});
    fixture.host().command(0xB0, {0x00, 0xF0 | layout.mdt});
    // Type II has its opcodes on DB17..10 of a narrow bus, and on DB8..1 of a wide one.
    const int shift = layout.im3[0] == '0' ? 0 : std::string_view(layout.bus).size() == 6 ? 10 : 1;
    Driver& pins = fixture.pins();
    strobe_at(pins, pins.now() + 1_us, Register::Command, 0x2CU << shift);
    for (const char* word : layout.words)
      strobe_at(pins, pins.now() + 1_us, Register::Data, drawn(word));
    CHECK(ram(fixture, 0, 0, layout.cells.size()) == layout.cells);
  }
}

TEST_CASE("ST7789V takes serial words as its datasheet draws them") {
  const struct {
    std::uint32_t colmod, spi2en;
    std::string_view sda, wr;
    Words cells;
  } layouts[] = {
      {3, 0x00, "110111100101010010110011110", "", {a12, b12}},
      {5, 0x00, "110110110101101011", "", {a16}},
      {6, 0x00, "1101101xx1110011xx1010110xx", "", {a18}},
      {3, 0x10, "110111100", "10101xxxx", {a12}},
      {5, 0x10, "110110110", "101101011", {a16}},
      {6, 0x10, "1101101110", "1011010110", {a18}},
  };
  for (const auto& layout : layouts) {
    CAPTURE(layout.colmod, layout.spi2en);
    Fixture fixture(on_bus("spi3"));
    fixture.host().command(0x3A, {layout.colmod});
    fixture.host().command(0xE7, {layout.spi2en});
    fixture.commands({0x2C});
    Driver& pins = fixture.pins();
    const auto level = [](char bit) { return bit == '0' ? Level::Low : Level::High; };
    pins.wait(1_us);
    pins.set(Pin::CS, Level::Low);
    for (std::size_t bit = 0; bit < layout.sda.size(); ++bit) {
      pins.wait(100_ns);
      pins.set(Pin::SCL, Level::Low);
      pins.set(Pin::SDA, level(layout.sda[bit]));
      if (!layout.wr.empty()) pins.set(Pin::WR, level(layout.wr[bit]));
      pins.wait(100_ns);
      pins.set(Pin::SCL, Level::High);
    }
    CHECK(ram(fixture, 0, 0, layout.cells.size()) == layout.cells);
  }
}

TEST_CASE("ST7789V reads RAM in the 18-bit layout whatever COLMOD says") {
  const std::pair<const char*, Words> replies[] = {
      {"spi4", {0b101101'00, 0b110011'00, 0b010110'00, 0b001011'00}},
      {"8080-8", {0b101101'00, 0b110011'00, 0b010110'00, 0b001011'00}},
      {"8080-9", {0b101101'110, 0b011'010110, 0b001011'100}},
      {"8080-16", {0b101101'00'110011'00, 0b010110'00'001011'00, 0b100101'00'111001'00}},
      {"8080-18", {a18, b18}},
  };
  for (const auto& [bus, words] : replies) {
    Fixture fixture(on_bus(bus));
    write_pixels(fixture.host(), {0, 0, 2, 1}, std::vector<Rgb>{{180, 204, 88}, {44, 148, 228}});
    fixture.host().command(0x3A, {0x55});
    CHECK(ask(fixture.host(), 0x2E, words.size()) == words);
  }
}

TEST_CASE("ST7789V widens pixels by EPF, and swaps their bytes by ENDIAN") {
  const struct {
    std::uint32_t colmod, ramctrl;
    Words cells;
  } cases[] = {
      {5, 0xC0, {levels(62, 0, 0), levels(0, 63, 0), levels(62, 63, 62)}},
      {5, 0xD0, {levels(63, 0, 1), levels(1, 63, 1), levels(63, 63, 63)}},
      {5, 0xE0, {levels(63, 0, 0), levels(0, 63, 0), levels(63, 63, 63)}},
      {5, 0xF0, {levels(62, 0, 0), levels(1, 63, 1), levels(63, 63, 63)}},
      {5, 0xC8, {levels(0, 7, 48), levels(56, 0, 14), levels(62, 63, 62)}},  // 00F8h, E007h
      {3, 0xC0, {levels(60, 32, 0)}},
      {3, 0xD0, {levels(63, 35, 3)}},
      {3, 0xE0, {levels(63, 34, 0)}},
  };
  for (const char* bus : {"8080-8", "8080-9", "spi4"}) {
    for (const auto& each : cases) {
      CAPTURE(bus, each.colmod, each.ramctrl);
      Fixture fixture(on_bus(bus));
      fixture.host().command(0x3A, {each.colmod});
      fixture.host().command(0xB0, {0x00, each.ramctrl});
      fixture.host().command(0x2C, {0xF8, 0x00, 0x07, 0xE0, 0xFF, 0xFF});
      CHECK(ram(fixture, 0, 0, each.cells.size()) == each.cells);
    }
  }
}

}  // namespace lcdsim::test::tft
