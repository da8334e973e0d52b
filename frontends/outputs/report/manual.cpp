#include "manual.hpp"

#include <algorithm>

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/models/core/condition_rules.hpp>
#include <lcdsim/models/core/setup.hpp>

namespace lcdsim::report::manual {
namespace {

constexpr std::size_t line_length = 92;

std::string wrapped(std::string_view text, std::string_view indent) {
  std::string result, line;
  for (const auto& word : split(text, ' ')) {
    if (!line.empty() && line.size() + word.size() >= line_length)
      result += std::exchange(line, {}) + "\n";
    line += (line.empty() ? std::string(indent) : " ") + word;
  }
  return result + line + "\n";
}

std::string describe_buses(Setup setup) {
  std::string text;
  for (const Bus bus : setup.buses()) {
    setup.bus = bus;
    text += fmt::format("    {:<10}{}\n", to_string(bus), to_string(setup.port().pins - supplies));
  }
  return text;
}

std::string figure_text(Time figure) { return figure == unlisted ? "-" : to_string(figure); }

std::string fix_of(const RuleEntry& entry) {
  if (entry.rows.empty()) return std::string(entry.rule.fix);
  const auto& figures = entry.rows[0].limit->figures;
  const auto columns = static_cast<std::ptrdiff_t>(entry.rows[0].table->columns.size());
  return repair(*entry.rows[0].limit,
                *std::max_element(figures.begin(), figures.begin() + columns));
}

std::string table_page(const LimitTable& table) {
  std::string text = fmt::format("\n### {}\n\n| Rule | Interval | From | To | Page | Bound |",
                                 table.title),
              rule = "|---|---|---|---|---|---|";
  Names sources;
  for (const Column& column : table.columns) {
    text += fmt::format(" {} |", column.heading);
    rule += "---|";
    if (std::find(sources.begin(), sources.end(), column.source) == sources.end())
      sources.emplace_back(column.source);
  }
  text += "\n" + rule + "\n";
  for (const Limit& row : table.rows) {
    text += fmt::format(
        "| {} | {} | {} | {} | {} | {} |",
        row.is_rule() ? fmt::format("`{}.{}`", table.chip, row.symbol) : std::string(row.symbol),
        row.title, to_string(row.from), to_string(row.to),
        row.page > 0 ? std::to_string(row.page) : "",
        lookup<const char*>(row.bound, {{Bound::AtLeast, "at least"},
                                        {Bound::AtMost, "at most"},
                                        {Bound::Output, "the chip's own"},
                                        {Bound::Analog, "at most; see `tr`"}}));
    for (std::size_t column = 0; column < table.columns.size(); ++column)
      text += fmt::format(" {} |", figure_text(row.figures[column]));
    text += "\n";
  }
  return text + fmt::format("\nFigures: {}. Edges and pages: {}.\n", joined(sources, "; "),
                            table.drawn_in);
}

std::string text_of(Threshold threshold) {
  const double offset = threshold.plus.volts;
  if (threshold.times_vdd == 0) return to_string(threshold.plus);
  if (threshold.times_vdd != 1) return fmt::format("{:g} VDD", threshold.times_vdd);
  return offset == 0 ? "VDD"
                     : fmt::format("VDD {} {:g} V", offset < 0 ? '-' : '+', std::abs(offset));
}

std::string dc_page(Span<DcLimits> rows) {
  if (rows.empty()) return {};
  std::string text =
      "\n## Levels and temperature\n\n| Part | From VDD | VIH | VIL | Any input | VOH | "
      "LCD supply | Temperature | Source |\n|---|---|---|---|---|---|---|---|---|\n";
  for (const DcLimits& row : rows) {
    text += fmt::format("| {} | {} | {} | {} | {} to {} | {} | {} | {:g} to {} | {} |\n",
                        row.heading, to_string(row.from_supply), text_of(row.vih), text_of(row.vil),
                        text_of(row.lowest_input), text_of(row.highest_input),
                        row.voh ? text_of(*row.voh) : "-",
                        row.lcd_supply ? to_string(row.lcd_supply->max) : "-",
                        row.temperature.min.celsius, to_string(row.temperature.max), row.source);
  }
  return text;
}

std::string describe_levels(const DcLimits& row) {
  return fmt::format("VIH {}, VIL {}, at most {}", text_of(row.vih), text_of(row.vil),
                     text_of(row.highest_input));
}

/// The lines of `lcdsim list` on what the display needs around it.
std::string describe_conditions(const Setup& setup) {
  std::string text;
  if (const DcLimits* const limits = setup.dc_limits(setup.limits)) {
    text += fmt::format("  inputs: {}\n  temperature: {:g} to {}\n", describe_levels(*limits),
                        limits->temperature.min.celsius, to_string(limits->temperature.max));
  }
  const Glass glass = setup.glass();
  if (const auto& range = glass.drive_range) {
    text += fmt::format("  drive voltage at 25 C: {} ({} to {})\n", to_string(glass.drive),
                        to_string(range->min), to_string(range->max));
  }
  const Connector* const connector = setup.display().connector;
  if (connector == nullptr) return text;
  text += "  the module's pins:\n";
  std::string line;
  int number = 0;
  for (const std::string& pin : split(connector->pins, ',')) {
    const std::string entry = fmt::format("  {} {}", ++number, pin);
    if (line.size() + entry.size() > line_length) text += "  " + std::exchange(line, {}) + "\n";
    line += entry;
  }
  return text + "  " + line + "\n";
}

}  // namespace

std::string list_displays() {
  std::string text;
  for (const Family* family : families()) {
    Names names;
    for (const Display& display : displays()) {
      if (display.family != family) continue;
      names.push_back(display.name + (display.part_number.empty()
                                          ? ""
                                          : fmt::format(" ({})", display.part_number)));
    }
    text +=
        fmt::format("{}\n{}  buses, the default first:\n{}\n", family->title,
                    wrapped(joined(names), "  "), describe_buses(Setup(split(names[0], ' ')[0])));
  }
  return text +
         "'lcdsim list DISPLAY' shows a display's supply, levels, pin numbers and options.\n";
}

std::string describe_display(std::string_view name) {
  const Setup setup(name);
  const Glass glass = setup.glass();
  const auto oscillator = setup.family().oscillator(setup);
  std::string text = fmt::format(
      "{}: {}x{} dots, {} glass\n  supply: {} ({} to {})\n  oscillator: {} / {} / {}\n{}  buses, "
      "the default first:\n{}  options, for --set NAME=VALUE:\n",
      setup.display().name, glass.width, glass.height, glass.finish->name, to_string(setup.vdd),
      to_string(setup.supply_range().min), to_string(setup.supply_range().max),
      to_string(oscillator.slow), to_string(oscillator.typical), to_string(oscillator.fast),
      describe_conditions(setup),
      describe_buses(setup) +
          "    and the switches VDD, and without a backpack BL for the backlight\n");
  for (const Option& option : setup.options()) {
    text +=
        fmt::format("    {}={}\n{}", option.name, option.choices.empty() ? "VALUE" : option.choices,
                    wrapped(option.meaning, "        "));
  }
  return text;
}

std::string list_rules() {
  std::string text;
  for (const RuleEntry& entry : rulebook()) {
    text += fmt::format("{:<32}{:<9}{}\n", entry.name, to_string(entry.rule.severity),
                        entry.rule.title);
  }
  return text;
}

std::string explain(const RuleEntry& entry) {
  const Rule& rule = entry.rule;
  std::string text =
      fmt::format("{}: {} ({}, {})\n\n{}", entry.name, rule.title, to_string(rule.kind),
                  to_string(rule.severity), wrapped(rule.cause, "  "));
  for (const auto& [table, limit] : entry.rows) {
    text += fmt::format("\n{}: {}, at {}\n", table->title, limit->title,
                        limit->bound == Bound::AtMost ? "most" : "least");
    text += fmt::format(
        "  from: {}\n  to:   {}\n  {}\n", to_string(limit->from), to_string(limit->to),
        limit->page > 0 ? fmt::format("drawn on page {} of the {}", limit->page, table->drawn_in)
                        : fmt::format("from the {}", table->drawn_in));
    for (std::size_t column = 0; column < table->columns.size(); ++column) {
      text += fmt::format("  {:>8}  {} ({})\n", figure_text(limit->figures[column]),
                          table->columns[column].heading, table->columns[column].source);
    }
  }
  if (!entry.rows.empty())
    text += "\n  Rise and fall times cannot be seen in a digital trace; leave room for them.\n";
  if (rule.name == condition_rules::input_level.name) {
    for (const DcLimits& row : entry.part->dc_limits) {
      text += fmt::format("\n{}, from {}: {}\n  {}\n", row.heading, to_string(row.from_supply),
                          describe_levels(row), row.source);
    }
  }
  text += "\nFix:\n" + wrapped(fix_of(entry), "  ");
  const std::string example = entry.example();
  return example.empty() ? text
                         : text + "\nA scenario that breaks it:\n" + indented(example) + "\n";
}

std::string rules_page(const Part& part) {
  std::string text = fmt::format(
      "# Rules of the {}\n\n<!-- Written by tools/update-docs from the model's tables. "
      "-->\n\n`lcdsim explain RULE` prints each of these{}.\n",
      part.title, part.examples != nullptr ? ", with a scenario that breaks it" : "");
  if (!part.tables.empty()) {
    text +=
        "\n## Timing\n\nEach violation is an error. Where a module's chip is stricter than the "
        "module's sheet, breaking only\nthe chip's limit is a warning.\n";
  }
  for (const LimitTable* table : part.tables) text += table_page(*table);
  text += dc_page(part.dc_limits);
  text += "\n## Busy time, protocol and advice\n";
  for (const RuleEntry& entry : rulebook()) {
    if (entry.part != &part || !entry.rows.empty()) continue;
    text += fmt::format("\n### {}\n\n*{}: {}.*\n{}\n{}", entry.name, to_string(entry.rule.severity),
                        entry.rule.title, wrapped(entry.rule.cause, ""),
                        wrapped(fmt::format("Fix: {}.", entry.rule.fix), ""));
    if (const std::string example = entry.example(); !example.empty())
      text += fmt::format("\n```yaml\n{}```\n", example);
  }
  return text;
}

}  // namespace lcdsim::report::manual
