#include "example.hpp"

namespace lcdsim {

Examples timing_examples(const Limits& limits, const Names& settings, const Names& before,
                         const Names& traffic) {
  Examples examples;
  for (const Limit& row : limits.table->rows) {
    const Time limit = limits.figure(row);
    if (!row.is_rule() || limit == unlisted) continue;
    const Time beyond = limit + (row.bound == Bound::AtMost ? 1_ns : -1_ns);
    Names steps = before;
    steps.push_back(fmt::format("timing: {{{}: {}ns}}", row.symbol, beyond / 1_ns));
    steps.insert(steps.end(), traffic.begin(), traffic.end());
    examples.push_back({row.symbol, steps, settings});
  }
  return examples;
}

Examples common_examples() {
  return {{"no-traffic", {"wait: 100ms"}},
          {"write-ignored", {"{wait: 1ms, pins: {VDD: 0}}", "{wait: 100ms, command: 0x01}"}},
          {"supply", {"init"}, {"vdd: 2.7"}}};
}

std::string to_yaml(const Example& example, std::string_view usual_display) {
  std::string text =
      fmt::format("display: {}\n", example.display.empty() ? usual_display : example.display);
  for (const std::string& setting : example.settings) text += setting + "\n";
  return fmt::format("{}steps:\n  - {}\n", text, joined(example.steps, "\n  - "));
}

}  // namespace lcdsim
