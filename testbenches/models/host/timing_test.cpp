// A timing override is what the chip sees, or is refused.

#include <random>

#include <lcdsim/models/core/bus_hosts.hpp>

#include "support/catch.hpp"
#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

/// Transfers in which every interval of the display's bus occurs.
void exercise(Host& host) {
  const Setup& display = host.setup();
  host.set_pace({Pace::Kind::Gap});
  if (display.port().pulled_up.has(Pin::SCL)) {
    const std::uint8_t address = dynamic_cast<I2cHost&>(host).address();
    for (int transfer = 0; transfer < 2; ++transfer) {
      host.i2c().start(address, false);
      host.i2c().start(address, false);
      host.i2c().write(0x40);
      host.i2c().stop();
    }
    return;
  }
  host.command(0x36, {0x54, 0xA8});
  if (display.family().name == "st7789v") {
    for (const std::uint32_t opcode : {0x09, 0x2E}) {
      host.command(opcode);
      host.read(Register::Data, 4);
    }
  } else if (display.bus.is_parallel()) {
    host.read(Register::Command, 2);
  }
  host.command(0x36, {0x54, 0xA8});
}

std::vector<Setup> every_bus() {
  std::vector<Setup> setups;
  for (const char* display : {"hd44780-16x2", "st7032-16x2", "rw1063-8x2", "sbn1661g-122x32",
                              "st7789v-240x320", "st7789v2-240x320"}) {
    for (const Bus bus : Setup(display).buses()) setups.emplace_back(display).bus = bus;
  }
  return setups;
}

/// Overrides some rows, and checks that each is met exactly. False if the host refuses.
bool is_kept(const Setup& display, const std::vector<std::pair<const Limit*, Time>>& overrides) {
  Fixture fixture(display);
  fixture.pins().wait(50_ms);
  if (display.port().pins.has(Pin::A0)) fixture.host().select_chips(true, false);
  std::string given = fmt::format("{} on {}:", display.display().name, to_string(display.bus));
  try {
    for (const auto& [row, time] : overrides) {
      fixture.host().set_timing(row->symbol, time);
      given += fmt::format(" {}={}", row->symbol, to_string(time));
    }
    exercise(fixture.host());
  } catch (const InputError& refusal) {
    CHECK_HAS(refusal.what(), "cannot be kept: ");
    return false;
  }
  fixture.pins().wait(10_us);
  const Verdict verdict = fixture.verdict();
  for (const auto& [row, time] : overrides) {
    const Margin* margin =
        verdict.margin(fmt::format("{}.{}", fixture.device().limits()[0].table->chip, row->symbol));
    INFO(given << ", at " << row->symbol);
    CHECK((margin != nullptr ? margin->worst.measured : never) == time);
  }
  return true;
}

std::vector<const Limit*> rows_of(const Limits& limits) {
  std::vector<const Limit*> rows;
  for (const Limit& row : limits.table->rows) {
    const auto is_namesake = [&](const Limit* other) { return other->symbol == row.symbol; };
    if (row.bound == Bound::AtLeast && limits.safe_figure(row) >= 5_ns &&
        std::none_of(rows.begin(), rows.end(), is_namesake))
      rows.push_back(&row);
  }
  return rows;
}

}  // namespace

TEST_CASE("any one timing override is kept exactly") {
  for (const Setup& display : every_bus()) {
    const Limits limits = make_device(display)->limits()[0];
    for (const Limit* row : rows_of(limits)) {
      const Time limit = limits.safe_figure(*row);
      for (const Time time : {limit / 2, limit - 1_ns, limit}) {
        INFO(display.display().name << " " << to_string(display.bus) << " " << row->symbol << " "
                                    << to_string(time));
        CHECK(is_kept(display, {{row, time}}));
      }
    }
  }
}

TEST_CASE("two timing overrides are both kept exactly, or refused") {
  std::mt19937 random(1);
  int kept = 0, refused = 0;
  for (const Setup& display : every_bus()) {
    const Limits limits = make_device(display)->limits()[0];
    const auto rows = rows_of(limits);
    const auto shortened = [&](const Limit* row) {
      return std::pair(row, limits.safe_figure(*row) * static_cast<int>(5 + random() % 6) / 10);
    };
    for (auto first = rows.begin(); first != rows.end(); ++first) {
      for (auto second = first + 1; second != rows.end(); ++second)
        ++(is_kept(display, {shortened(*first), shortened(*second)}) ? kept : refused);
    }
  }
  CHECK(refused > 0);
  CHECK(kept > 5 * refused);
}

}  // namespace lcdsim::test
