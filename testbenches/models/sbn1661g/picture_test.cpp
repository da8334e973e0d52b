#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

using Dots = std::vector<std::pair<int, int>>;

/// Row by row.
Dots lit_dots(const Image& image) {
  Dots dots;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (image.at(x, y) == dot_on) dots.emplace_back(x, y);
    }
  }
  return dots;
}

/// A blank module that is on.
struct Module : Fixture {
  explicit Module(const Setup& setup = "sbn1661g-122x32") : Fixture(setup) { initialise(host()); }

  void to_chip(int chip, const Words& bytes) {
    host().select_chips(chip == 1, chip == 2);
    commands(bytes);
  }
  void plot(int chip, std::uint32_t column, std::uint32_t row) {
    to_chip(chip, {0xB8 + row / 8, column});
    data({1U << row % 8});
  }
  /// A dot in each quarter of the glass.
  void plot_quarters() {
    for (const int chip : {1, 2}) {
      plot(chip, 0, 0);
      plot(chip, 1, 20);
    }
  }
  Dots lit(Moment moment = Moment::Settled) { return lit_dots(device().picture(moment).dots); }
};

const Dots quarters = {{0, 0}, {61, 0}, {1, 20}, {62, 20}};

}  // namespace

TEST_CASE("SBN1661G chips each show 61 columns on either bus at both interfaces") {
  std::vector<scenario::Scenario> scenarios;
  for (const char* bus : {"68", "8080"}) {
    scenarios.push_back(
        scenario::parse(bus, fmt::format("display: sbn1661g-122x32\nbus: {}", bus) + R"(
steps:
  - reset: 10us
  - init
  - {chip: 1, command: [0xb8, 60], data: [0x01, 0xff]}
  - {chip: 2, command: [0xb9, 0], data: 0x02}
  - {command: [0xbb, 60], data: [0x80, 0xff]}
  - {command: 60, read: {count: 1}}
  - read: {expect: [0x80, 0xff]}
)"));
  }
  for (const Outcome& outcome : at_both_interfaces(scenarios)) {
    INFO(outcome.name);
    CHECK(lit_dots(outcome.device->dots()) == Dots{{60, 0}, {61, 9}, {121, 31}});
    CHECK(outcome.failures.empty());
    CHECK(outcome.verdict.findings.empty());
  }
}

TEST_CASE("SBN1661G with ADC reversed shows columns 79 down to 19") {
  Module module;
  module.plot(1, 79, 0);
  module.plot(1, 19, 1);
  module.plot(1, 18, 2);
  CHECK(module.lit() == Dots{{19, 1}, {18, 2}});
  module.commands({0xA1});
  CHECK(module.lit() == Dots{{0, 0}, {60, 1}});
}

TEST_CASE("SBN1661G start line scrolls one chip's half, from the next frame") {
  Module module;
  module.plot_quarters();
  module.to_chip(2, {0xC5});
  const Dots scrolled = {{0, 0}, {62, 15}, {1, 20}, {61, 27}};
  CHECK(module.lit() == scrolled);
  CHECK(module.lit(Moment::Scanned) == quarters);
  module.pins().wait(20_ms);
  CHECK(module.lit(Moment::Scanned) == scrolled);
}

TEST_CASE("SBN1661G Display Off blanks one chip's half and keeps its RAM") {
  Module module;
  module.plot_quarters();
  module.to_chip(1, {0xAE});
  CHECK(module.lit() == Dots{{61, 0}, {62, 20}});
  module.commands({0xAF});
  CHECK(module.lit() == quarters);
  CHECK(module.verdict().findings.empty());
}

TEST_CASE("SBN1661G at 1/16 duty scans only 16 rows of RAM") {
  Module module;
  module.plot_quarters();
  module.to_chip(1, {0xA8});
  module.to_chip(2, {0xA8});
  CHECK(module.lit() == Dots{{0, 0}, {61, 0}, {0, 16}, {61, 16}});
  CHECK(module.problems() == Names{"sbn1661g.spoilt-scan"});
}

TEST_CASE("SBN1661G power save stops the whole glass from the master, and less from the slave") {
  // The master has the clock. The slave has the right columns and the lower rows.
  const auto [chip, left] = GENERATE(table<int, Dots>({{1, {}}, {2, {{0, 0}}}}));
  Module module;
  module.plot_quarters();
  module.to_chip(chip, {0xAE, 0xA5});
  CHECK(module.lit() == left);
  CHECK(module.problems() == Names{"sbn1661g.spoilt-scan"});

  module.host().select_chips(true, true);
  module.commands({0xAE, 0xA5});
  CHECK(module.lit().empty());
  CHECK(module.problems() == Names{});
  module.commands({0xA4, 0xAF});
  CHECK(module.lit() == quarters);
}

TEST_CASE("SED1520 static drive lights every dot, where the SBN1661G stops") {
  const auto [display, count] = GENERATE(
      table<std::string, std::size_t>({{"sed1520-122x32", 122 * 32}, {"sbn1661g-122x32", 0}}));
  Module module(setup(display));
  module.data({0x0F});
  module.commands({0xA5});
  CHECK(module.lit().size() == count);
  CHECK(module.verdict().finding("sbn1661g.chip-dependent") != nullptr);
}

TEST_CASE("SBN1661G RAM starts as noise that follows the seed") {
  const auto noise = [](const char* seed) {
    Fixture fixture(setup("sbn1661g-122x32", {{"seed", seed}}));
    fixture.commands({0xAF});
    return lit_dots(fixture.device().dots());
  };
  CHECK(noise("1").size() == Approx(122 * 32 / 2).epsilon(0.1));
  CHECK((noise("1") == noise("1")));
  CHECK((noise("1") != noise("2")));
}

}  // namespace lcdsim::test
