#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/core/names.hpp>

#include "support/catch.hpp"

namespace lcdsim::test {

TEST_CASE("times, frequencies and numbers are read as people write them") {
  CHECK(parse_time("1.53ms") == 1530_us);
  CHECK(parse_time(" 26.3 µs") == 26300_ns);
  CHECK(parse_time("0") == 0_ps);
  CHECK(parse_interval("-1ns") == -1_ns);
  CHECK(parse_frequency("62.5 MHz").period() == 16_ns);
  for (const char* text : {"65", "0x41", "41h", "0b1000001"})
    CHECK(parse_integer(text, 0, 255) == 65);
  for (const char* text : {"40", "", "ms", "-1ms", "nan s", "1e99s", "1,5ms"})
    CHECK_THROWS_AS(parse_time(text), InputError);
  CHECK_THROWS_WITH(parse_integer("256", 0, 255), "'256' is outside 0 to 255");
}

TEST_CASE("times are written without needless digits, and waits are rounded up") {
  CHECK(to_string(139_ns) == "139 ns");
  CHECK(to_string(62500_ps) == "62.5 ns");
  CHECK(to_string_rounded_up(2'174'211_ns) == "2.18 ms");
  CHECK(timestamp(42310_us) == "42.310 ms");
}

TEST_CASE("a sampled interval is broken only if it is so whatever the sampling error") {
  Checker checker("chip");
  checker.set_resolution(40_ns);
  CHECK(checker.judge({100_ns, 140_ns}) == Judgement::Broken);
  CHECK(checker.judge({101_ns, 140_ns}) == Judgement::Undecided);
  CHECK(checker.judge({179_ns, 140_ns}) == Judgement::Undecided);
  CHECK(checker.judge({180_ns, 140_ns}) == Judgement::Met);
}

TEST_CASE("a rule's breaches are one finding, with the worst case") {
  constexpr Rule rule{"wait", Kind::Busy, Severity::Error, "", "", ""};
  Checker checker("chip");
  for (const Time length : {8_ns, 3_ns, 12_ns, 5_ns})
    checker.waited(rule, 100 * length, {length, 10_ns}, [](Finding&) {});
  REQUIRE(checker.findings().size() == 1);
  CHECK(checker.findings()[0].count == 3);
  CHECK(checker.findings()[0].at == 300_ns);
  CHECK(checker.margins()[0].count == 4);
}

TEST_CASE("an interval has four digits, or as many as tell it from its limit") {
  CHECK(to_string(65'034'688_ns) == "65.03 ms");
  CHECK(to_string(65'034'688_ns, 120_ms) == "65.03 ms");
  CHECK(to_string(39'999'999_ns, 40_ms) == "39.999999 ms");
}

TEST_CASE("a broken invariant is called a bug, and bad input is not") {
  CHECK_THROWS_AS(ensure(false, "this holds"), InternalError);
  CHECK_HAS(message_of(std::out_of_range("vector")), "a bug in lcdsim");
  CHECK(message_of(InputError("a.vcd: is empty")) == "a.vcd: is empty");
}

}  // namespace lcdsim::test
