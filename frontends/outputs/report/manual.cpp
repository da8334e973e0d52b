#include "manual.hpp"

#include <algorithm>

#include <lcdsim/frontends/core/files/text.hpp>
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
                                        {Bound::Analog, "at most; not checked"}}));
    for (std::size_t column = 0; column < table.columns.size(); ++column)
      text += fmt::format(" {} |", figure_text(row.figures[column]));
    text += "\n";
  }
  return text + fmt::format("\nFigures: {}. Edges and pages: {}.\n", joined(sources, "; "),
                            table.drawn_in);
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
  return text + "'lcdsim list DISPLAY' shows a display's supply, oscillator and options.\n";
}

std::string describe_display(std::string_view name) {
  const Setup setup(name);
  const Glass glass = setup.glass();
  const auto oscillator = setup.family().oscillator(setup);
  std::string text = fmt::format(
      "{}: {}x{} dots, {} glass\n  supply: {} ({} to {})\n  oscillator: {} / {} / {}\n  buses, the "
      "default first:\n{}  options, for --set NAME=VALUE:\n",
      setup.display().name, glass.width, glass.height, glass.finish->name, to_string(setup.vdd),
      to_string(setup.supply_range().min), to_string(setup.supply_range().max),
      to_string(oscillator.slow), to_string(oscillator.typical), to_string(oscillator.fast),
      describe_buses(setup));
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
        "module's sheet, breaking only\nthe chip's limit is a warning. Rise and fall times cannot "
        "be seen in a digital trace.\n";
  }
  for (const LimitTable* table : part.tables) text += table_page(*table);
  text += "\n## Busy time, protocol and advice\n";
  for (const RuleEntry& entry : rulebook()) {
    if (entry.part != &part || !entry.rows.empty()) continue;
    text += fmt::format("\n### {}\n\n*{}: {}.*\n{}\n{}", entry.name, to_string(entry.rule.severity),
                        entry.rule.title, wrapped(entry.rule.cause, ""),
                        wrapped(fmt::format("Fix: {}.", entry.rule.fix), ""));
    if (part.examples != nullptr) text += fmt::format("\n```yaml\n{}```\n", entry.example());
  }
  return text;
}

}  // namespace lcdsim::report::manual
