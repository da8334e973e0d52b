#include <lcdsim/frontends/bench/waveform.hpp>

#include "support/recorded.hpp"

namespace lcdsim::test {

TEST_CASE("the history brings back any moment, forwards and backwards, even inside a burst") {
  Recorded run(
      "display: st7789v-240x320\nsteps: [init, wait: 40ms, fill: {colour: white}, fill: {colour: "
      "black}]");
  const auto written_at = [&](std::size_t address) {
    return run.session.host().look().memories()[0].cells[address]->written;
  };
  Player player(run.history);
  for (const std::size_t address : {70'000, 1000, 1001, 40'000}) {
    CHECK(cell(player.seek(written_at(address) - 1_ps), "RAM", address) == 0x3FFFF);
    CHECK(cell(player.seek(written_at(address)), "RAM", address) == 0);
    CHECK(cell(player.seek(written_at(address) + 10_ns), "RAM", address + 1) == 0x3FFFF);
  }
  CHECK(player.seek(run.history.end()).verdict().passed());
}

TEST_CASE("the history stays within its memory by dropping its beginning") {
  constexpr std::size_t budget = std::size_t{6} << 20;
  Recorded run(
      "display: st7066u-16x2\nsteps: [init, repeat: {times: 30000, steps: [command: 0x80, text: "
      "abcd]}]",
      budget);
  CHECK(run.history.size_in_bytes() < budget + (std::size_t{5} << 20));
  CHECK(run.history.begin() > 1_s);
  CHECK(Player(run.history).seek(0_ps).text()[0] == "abcd            ");
}

TEST_CASE("a finding's waveform has the measured interval beside the required one") {
  Recorded run("display: st7066u-16x2\nsteps: [init, timing: {tPW: 100ns}, text: A]");
  const Finding& finding = run.history.findings().at(0);
  const Waveform wave(run.history, run.device->port(), finding);
  CHECK(wave.measured->to - wave.measured->from == 100_ns);
  CHECK(wave.required->to == wave.measured->from + 140_ns);
  const auto& strobe = find_named(wave.traces, "E", "trace").segments;
  REQUIRE(strobe.size() == 3);
  CHECK(strobe[1].level == Level::High);
  CHECK(strobe[1].from == wave.measured->from);
  CHECK(find_named(wave.traces, "DB", "trace").segments.back().label == "41");
}

}  // namespace lcdsim::test
