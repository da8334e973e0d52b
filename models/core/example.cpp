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

Examples module_examples(const Names& settings, const Names& read) {
  Names at_a_low_level = settings;
  at_a_low_level.emplace_back("options: {io: 2.5V}");
  return {{"input-level", {"init"}, {"options: {io: 6V}"}},
          {"output-level", read, at_a_low_level},
          {"temperature", {"init"}, {"temperature: -40C"}}};
}

Examples contrast_pin_examples() {
  return {{"contrast", {"init"}, {"options: {v0: 5V}"}},
          {"lcd-supply", {"init"}, {"options: {v0: -12V}"}}};
}

Examples i2c_load_examples(std::string_view bus) {
  const std::string on_bus = fmt::format("bus: {}", bus);
  return {{"tr", {"init"}, {on_bus, "options: {pullup: 10k, bus-capacitance: 200pF}"}},
          {"bus-capacitance", {"init"}, {on_bus, "options: {pullup: 1k, bus-capacitance: 500pF}"}}};
}

std::string to_yaml(const Example& example, std::string_view usual_display) {
  std::string text =
      fmt::format("display: {}\n", example.display.empty() ? usual_display : example.display);
  for (const std::string& setting : example.settings) text += setting + "\n";
  return fmt::format("{}steps:\n  - {}\n", text, joined(example.steps, "\n  - "));
}

}  // namespace lcdsim
