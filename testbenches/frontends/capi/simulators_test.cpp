// The calls for another simulator, on an ST7066U at 5 V: tDDR is at most 100 ns, and tH at
// least 10.

#include <lcdsim/lcdsim.h>

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

constexpr std::uint64_t ns = 1000, us = 1000 * ns;

struct Model {
  explicit Model(const char* name = "st7066u-16x2")
      : lcd(lcdsim_open_model("top.lcd", nullptr, name, "bus=parallel powered-for=1s")) {
    REQUIRE(lcdsim_leave_open(lcd, pin("CS") | pin("RESET") | pin("VDD") | pin("BL")) == LCDSIM_OK);
  }
  ~Model() { lcdsim_close(lcd); }
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  std::uint64_t pin(const char* name) const { return lcdsim_pin_mask(lcd, name); }
  /// Drives RS, RW and E, and the data lines that are in `data`.
  void set(std::uint64_t at, std::uint64_t ones, lcdsim_levels data = {}) const {
    const lcdsim_levels wires{((pin("RS") | rw | e) & ~ones) | data.low, ones | data.high, 0};
    REQUIRE(lcdsim_update(lcd, at, &wires) == LCDSIM_OK);
  }
  /// Follows the display until it changes its output, and returns when that is.
  std::uint64_t await_output() const {
    const std::uint64_t before = lcdsim_output(lcd).low;
    std::uint64_t at = 0;
    while (lcdsim_output(lcd).low == before)
      REQUIRE(lcdsim_update(lcd, at = lcdsim_next_update_ps(lcd), nullptr) == LCDSIM_OK);
    return at;
  }

  lcdsim_display* lcd;
  std::uint64_t rw = pin("rw"), e = pin("E");
};

}  // namespace

TEST_CASE("another simulator is told when the display drives, and is then left alone") {
  const Model model;
  model.set(0, model.rw);
  model.set(1 * us, model.rw | model.e);
  CHECK(model.await_output() == 1100 * ns);
  const lcdsim_levels status = lcdsim_output(model.lcd);
  CHECK((status.low & model.pin("DB7")) != 0);
  CHECK((status.pulled_up & model.pin("DB7")) != 0);
  // The wires show the display's own levels.
  model.set(1100 * ns, model.rw | model.e, status);
  model.set(2 * us, model.rw, status);
  CHECK(model.await_output() == 2010 * ns);
  model.set(2010 * ns, model.rw);
  REQUIRE(lcdsim_update(model.lcd, 3 * us, nullptr) == LCDSIM_OK);
  CHECK(lcdsim_next_update_ps(model.lcd) == LCDSIM_FOREVER);
  CHECK(lcdsim_errors(model.lcd) == 0);
}

TEST_CASE("the display's old level on a wire is the host's only once its instant is over") {
  const Model model("st7032-16x2");  // whose busy flag falls within a read
  const lcdsim_levels display_on{0xF3, 0x0C, 0};
  model.set(0, 0, display_on);
  model.set(1 * us, model.e, display_on);
  model.set(2 * us, 0, display_on);
  model.set(3 * us, model.rw);
  model.set(4 * us, model.rw | model.e);
  const std::uint64_t answered_at = model.await_output();
  const lcdsim_levels busy = lcdsim_output(model.lcd);
  REQUIRE((busy.high & model.pin("DB7")) != 0);
  model.set(answered_at, model.rw | model.e, busy);
  const std::uint64_t ready_at = model.await_output();
  model.set(ready_at, model.rw | model.e, busy);
  CHECK(lcdsim_errors(model.lcd) == 0);
  REQUIRE(lcdsim_update(model.lcd, ready_at + 1, nullptr) == LCDSIM_OK);
  CHECK(lcdsim_errors(model.lcd) == 1);
}

TEST_CASE("only the last levels of an instant count, and the first are no edges") {
  const Model model;
  std::string told;
  lcdsim_on_finding(
      model.lcd,
      [](const lcdsim_finding* finding, void* text) {
        *static_cast<std::string*>(text) += finding->rule;
      },
      &told);
  const lcdsim_levels zeros{0xFF, 0, 0};
  model.set(5 * us, model.e, zeros);
  model.set(5 * us + 50 * ns, 0, zeros);
  model.set(100 * us, model.e, zeros);
  model.set(100 * us, 0, zeros);
  model.set(200 * us, model.e, zeros);
  CHECK(told.find("tPW") == std::string::npos);
  model.set(200 * us + 139 * ns, 0, zeros);
  model.set(201 * us, 0, zeros);
  CHECK_HAS(told, "st7066u.tPW");
  const lcdsim_finding* findings = nullptr;
  REQUIRE(lcdsim_findings(model.lcd, &findings) > 0);
  CHECK_HAS(lcdsim_describe(model.lcd, findings),
            "error: E high time too short [st7066u.tPW] at 0.200 ms\n  tPW was 139 ns");
}

TEST_CASE("the calls for another simulator refuse what makes no sense") {
  const Model model;
  CHECK(model.pin("SDA") == 0);
  model.set(2 * us, 0);
  CHECK(lcdsim_update(model.lcd, 1 * us, nullptr) == LCDSIM_ERROR);
  CHECK_HAS(lcdsim_error(), "the time went back from 0.002 ms to 0.001 ms");
  CHECK(lcdsim_pin_write(model.lcd, "E", LCDSIM_HIGH) == LCDSIM_ERROR);
  CHECK_HAS(lcdsim_error(), "the simulator's pins drive this display");
  lcdsim_finish(model.lcd);
  CHECK(lcdsim_update(model.lcd, 3 * us, nullptr) == LCDSIM_ERROR);
  CHECK(lcdsim_dot(model.lcd, 0, 15) == 0xFFFFFF);

  lcdsim_display* const own = lcdsim_open("st7066u-16x2", nullptr);
  CHECK(lcdsim_update(own, 0, nullptr) == LCDSIM_ERROR);
  CHECK_HAS(lcdsim_error(), "not from lcdsim_open_model()");
  lcdsim_close(own);
}

}  // namespace lcdsim::test
