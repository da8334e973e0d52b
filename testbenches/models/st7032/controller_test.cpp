#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

using Fields = std::vector<std::pair<std::string, std::uint32_t>>;

const Words arrow = {0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x10, 0x00};

struct Started : Fixture {
  explicit Started(const Settings& settings = {}) : Fixture(setup("st7032-16x2", settings)) {
    initialise(host());
  }
  std::string row(int index) {
    const std::string whole = device().text().at(index);
    return whole.substr(0, whole.find_last_not_of(' ') + 1);
  }
};

void check_fields(const Device& device, const Fields& wanted) {
  for (const auto& [name, value] : wanted) {
    CAPTURE(name);
    CHECK(field(device, name) == value);
  }
}

const Fields after_reset = {{"AC", 0},    {"DL", 1},   {"N", 0},   {"DH", 0},  {"IS", 0},
                            {"D", 0},     {"C", 0},    {"B", 0},   {"I/D", 1}, {"S", 0},
                            {"BS", 0},    {"F2-0", 4}, {"Ion", 0}, {"Bon", 0}, {"Fon", 0},
                            {"C5-0", 32}, {"Rab", 2}};

}  // namespace

TEST_CASE("ST7032 instructions set the registers that the sheet names") {
  const auto [bytes, wanted] = GENERATE(table<Words, Fields>({
      {Words{}, after_reset},
      // Both tables
      {{0x04, 0x85, 0x01}, {{"AC", 0}, {"I/D", 1}}},
      {{0x85, 0x18, 0x02}, {{"AC", 0}, {"shift", 0}}},
      {{0x05}, {{"I/D", 0}, {"S", 1}}},
      {{0x0D}, {{"D", 1}, {"C", 0}, {"B", 1}}},
      {{0x0A}, {{"D", 0}, {"C", 1}, {"B", 0}}},
      {{0x39}, {{"N", 1}, {"DH", 0}, {"IS", 1}}},
      {{0x39, 0x34}, {{"N", 0}, {"DH", 1}, {"IS", 0}}},
      {{0x39, 0xC5, 0x07, 0x0F}, {{"AC", 0x45}, {"S", 1}, {"C", 1}}},
      // IS = 0
      {{0x14, 0x14, 0x10}, {{"AC", 1}, {"F2-0", 4}}},
      {{0x18}, {{"shift", 1}, {"BS", 0}}},
      {{0x5F}, {{"AC", 0x1F}, {"Ion", 0}, {"C5-0", 32}}},
      {{0x7F}, {{"AC", 0x3F}, {"C5-0", 32}}},
      // IS = 1
      {{0x39, 0x1B}, {{"BS", 1}, {"F2-0", 3}, {"shift", 0}}},
      {{0x39, 0x4D}, {{"AC", 0x0D}}},
      {{0x39, 0x59}, {{"Ion", 1}, {"Bon", 0}, {"C5-0", 0x10}, {"AC", 0}}},
      {{0x39, 0x7A, 0x57}, {{"Ion", 0}, {"Bon", 1}, {"C5-0", 0x3A}}},
      {{0x39, 0x6D}, {{"Fon", 1}, {"Rab", 5}}},
      {{0x39, 0x6D, 0x63}, {{"Fon", 0}, {"Rab", 3}}},
      {{0x39, 0x75}, {{"C5-0", 0x25}}},
  }));
  const std::string bus = GENERATE("i2c", "spi", "parallel");
  CAPTURE(bytes, bus);
  Fixture fixture(setup("st7032-16x2", {{"bus", bus}}));
  fixture.pins().wait(40_ms);
  fixture.commands(bytes);
  check_fields(fixture.device(), wanted);
  CHECK(fixture.verdict().passed() == !bytes.empty());
}

TEST_CASE("ST7032 shows the same text on each bus at both interfaces") {
  std::vector<scenario::Scenario> scenarios;
  for (const auto& [bus, width] :
       {std::pair{"i2c", 8}, {"spi", 8}, {"parallel", 8}, {"parallel", 4}}) {
    scenarios.push_back(scenario::parse(
        bus, fmt::format("display: st7032-8x2\nbus: {}\nsteps: [reset: 100us, wait: 40ms, "
                         "init: {}, text: Hello, command: 0xc3, text: world]",
                         bus, width)));
  }
  for (const Outcome& outcome : at_both_interfaces(scenarios)) {
    INFO(outcome.name);
    CHECK(outcome.device->text() == Names{"Hello   ", "   world"});
    CHECK(problems(outcome.verdict) == Names{});
  }
}

TEST_CASE("ST7032 can be read on its parallel bus") {
  Started fixture(Settings{{"bus", "parallel"}});
  fixture.text("Hi");
  CHECK(fixture.host().read(Register::Command, 1) == Words{0x82});
  fixture.commands({0x80});
  CHECK(fixture.host().read(Register::Data, 2) == Words{'H', 'i'});
  fixture.commands({0x39, 0x43});
  fixture.data({0x15});
  fixture.commands({0x43});
  CHECK(fixture.host().read(Register::Data, 1) == Words{0x15});
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 RESET restores the registers, clears DDRAM and keeps CGRAM") {
  Started fixture;
  fixture.commands({0x40});
  fixture.data(arrow);
  fixture.commands({0x80, 0x0F, 0x05, 0x35, 0x1F, 0x5D});
  fixture.text("x");
  fixture.host().pulse_reset(100_us);
  check_fields(fixture.device(), after_reset);
  CHECK(cell(fixture.device(), "DDRAM", 0) == 0x20);
  CHECK(cell(fixture.device(), "CGRAM", 2) == 0x15);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 takes nothing while RESET is low") {
  Started fixture;
  fixture.pins().wait(1_ms);
  fixture.pins().set(Pin::RESET, Level::Low);
  fixture.pins().wait(1_s);
  fixture.commands({0x0C});
  CHECK(field(fixture.device(), "D") == 0);
  REQUIRE(fixture.problems() == Names{"st7032.power-on"});
  CHECK_HAS(fixture.verdict().findings[0].message, "while RESET was low");
}

TEST_CASE("ST7032 double height draws each row twice, from 40 addresses") {
  Started fixture;
  fixture.commands({0x34, 0x40});
  fixture.data(arrow);
  fixture.commands({0xA7});
  fixture.data({'x', 0x00});
  CHECK(art(fixture.device().dots(), {0, 0, 5, 16}) ==
        Names{"..#..", "..#..", ".###.", ".###.", "#.#.#", "#.#.#", "..#..", "..#..", "..#..",
              "..#..", "..#..", "..#..", "#....", "#....", ".....", "....."});
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 warns of the test bit, and of double height with two lines") {
  Started fixture;
  fixture.commands({GENERATE(0x3AU, 0x3CU)});
  fixture.commands({0xC0});
  fixture.text("two");
  CHECK(fixture.row(1) == "two");
  CHECK(fixture.problems() == Names{"st7032.function-set"});
}

TEST_CASE("ST7032 with EXT high has neither the second table nor double height") {
  Started fixture(Settings{{"ext", "1"}});
  fixture.commands({0x35, 0x50});
  fixture.data(arrow);
  fixture.commands({0x80});
  fixture.data({0x02});
  CHECK(art(fixture.device().dots(), {0, 0, 5, 3}) == Names{"..#..", ".###.", "#.#.#"});
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 straps OPR1 and OPR2 choose the codes that come from CGRAM") {
  const auto [strap, codes] =
      GENERATE(table<std::string, int>({{"00", 16}, {"10", 8}, {"01", 6}, {"11", 0}}));
  Started fixture(Settings{{"opr", strap}});
  fixture.commands({0x40});
  fixture.data(Words(64, 0x1F));
  fixture.commands({0x80});
  for (std::uint32_t code = 0; code < 16; ++code) fixture.data({code});
  const Image dots = fixture.device().dots();
  for (int code = 0; code < 16; ++code) {
    CAPTURE(strap, code);
    CHECK((art(dots, {5 * code, 0, 5, 8}) == Names(8, "#####")) == (code < codes));
  }
}

TEST_CASE("ST7032 straps SHLS and SHLC mirror the glass") {
  const auto [strap, region, wanted] = GENERATE(table<std::string, Rectangle, Names>(
      {{"shls", {75, 5, 5, 2}, {"..#..", "....#"}}, {"shlc", {0, 9, 5, 2}, {"#....", "..#.."}}}));
  Started fixture(Settings{{strap, "0"}});
  fixture.commands({0x40});
  fixture.data(arrow);
  fixture.commands({0x80});
  fixture.data({0x00});
  CHECK(art(fixture.device().dots(), region) == wanted);
}

TEST_CASE("ST7032 icons light the segments of the sheet's table 5") {
  const auto [shls, address, bits, segment] =
      GENERATE(table<std::string, std::uint32_t, std::uint32_t, int>({{"1", 0x0, 0x10, 1},
                                                                      {"1", 0x6, 0x02, 34},
                                                                      {"1", 0xF, 0xE1, 80},
                                                                      {"0", 0x0, 0x10, 80},
                                                                      {"0", 0x6, 0x02, 47},
                                                                      {"0", 0xF, 0xE1, 1}}));
  Started fixture(Settings{{"shls", shls}, {"icons", "on"}});
  const auto icons = [&] { return fixture.device().picture(Moment::Settled).icons; };
  fixture.commands({0x39, 0x40});
  fixture.data(Words(16));
  fixture.commands({0x40 | address});
  fixture.data({bits});
  std::vector<bool> wanted(80);
  CHECK(icons() == wanted);

  fixture.commands({0x5E});
  wanted[segment - 1] = true;
  CHECK(icons() == wanted);
  CHECK(fixture.verdict().findings.empty());

  fixture.commands({0x08});
  CHECK(icons() == std::vector<bool>(80));
}

TEST_CASE("ST7032 notices a glyph that is defined with IS = 1") {
  const std::uint32_t glyph = GENERATE(range(0U, 8U));
  CAPTURE(glyph);
  Started fixture;
  fixture.commands({0x39, 0x40 | glyph << 3});
  fixture.data(arrow);
  fixture.commands({0x80});
  fixture.data({glyph});
  CHECK(fixture.verdict().finding("st7032.instruction-table") != nullptr);
}

TEST_CASE("ST7032 does not take a bar graph after a contrast change for dot rows") {
  Started fixture;
  fixture.commands({0x40});
  fixture.data(Words(64, 0x1F));
  fixture.commands({0x80, 0x39, 0x70});
  fixture.data({0, 1, 2, 3, 4, 5, 6, 7});
  CHECK(fixture.row(0) == "⓪①②③④⑤⑥⑦");
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 does not take icons after a contrast change for dot rows") {
  Started fixture;
  fixture.commands({0x39, 0x40, 0x5E, 0x70});
  fixture.data(Words(16, 0x10));
  CHECK(cell(fixture.device(), "ICON", 15) == 0x10);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 SPI starts a new byte as CS falls, and wants that edge") {
  Fixture fixture(setup("st7032-16x2", {{"bus", "spi"}}));
  SpiMaster& bus = fixture.host().spi();
  const bool tied_low = GENERATE(false, true);
  if (tied_low) fixture.pins().set(Pin::CS, Level::Low);
  fixture.pins().wait(40_ms);
  if (!tied_low) {
    bus.select();
    bus.write_bits(0b101, 3);
    bus.deselect();
  }
  fixture.commands({0x39});
  CHECK(field(fixture.device(), "IS") == 1);
  CHECK(fixture.problems() == Names{tied_low ? "st7032.select-edge" : "st7032.partial-word"});
}

}  // namespace lcdsim::test
