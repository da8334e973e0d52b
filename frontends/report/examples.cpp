#include <lcdsim/models/core/setup.hpp>

#include "manual.hpp"

namespace lcdsim::manual {
namespace {

constexpr std::string_view examples =
#include "examples.txt.inc"
    ;

constexpr Named<std::string_view> bus_of_table[] = {
    {"68 bus", "68"}, {"8080 bus", "8080"}, {"3-line SPI", "spi3"}, {"4-line SPI", "spi4"}};

/// The lines of the block that is headed by `key`.
Names block_for(const std::string& key) {
  Names lines;
  bool inside = false;
  for (const auto& line : split(examples, '\n')) {
    if (starts_with(line, "==")) {
      inside = false;
      for (const auto& heading : split(line.substr(2), ';')) inside = inside || heading == key;
    } else if (inside && !line.empty()) {
      lines.push_back(line);
    }
  }
  return lines;
}

void replace(std::string& text, std::string_view placeholder, std::string_view value) {
  for (std::size_t at = 0; (at = text.find(placeholder, at)) != std::string::npos;
       at += value.size()) {
    text.replace(at, placeholder.size(), value);
  }
}

/// Of a rule's rows, the first that a nanosecond can break with default settings.
TableRow breakable_row(const RuleEntry& entry, std::size_t column) {
  for (const TableRow& row : entry.rows) {
    if (row.limit->figures[column] > 0_ps) return row;
  }
  return entry.rows.front();
}

}  // namespace

std::string example_of(const RuleEntry& entry) {
  const Display* display = displays().data();
  while (display->family != entry.family) ++display;
  const std::string_view family = entry.family->name;
  const bool is_tft = display->glass.finish->is_colour;

  Names keys = {entry.name, std::string(entry.rule.name)};
  std::string bus, time;
  if (!entry.rows.empty()) {
    const std::size_t column = display->supply.volts < 4.5 && !is_tft ? 1 : 0;
    const auto [table, limit] = breakable_row(entry, column);
    keys = {entry.name, fmt::format("timing {} {}", family, table->title),
            fmt::format("timing {}", table->title)};
    time = fmt::format("{}ns",
                       limit->figures[column] / 1_ns + (limit->bound == Bound::AtMost ? 1 : -1));
    for (const auto& [title, name] : bus_of_table) {
      if (title == table->title) bus = is_tft && name == "8080" ? "8080-8" : name;
    }
  }
  Names lines;
  for (const auto& key : keys) {
    if (lines.empty()) lines = block_for(key);
  }
  if (lines.empty()) return {};

  std::string text =
      starts_with(lines[0], "display") ? "" : fmt::format("display: {}\n", display->name);
  for (const auto& line : lines) {
    const bool is_step = line[0] == '-';
    if (is_step && text.find("steps:\n") == std::string::npos) text += "steps:\n";
    text += (is_step ? "  " : "") + line + "\n";
  }
  replace(text, "SYMBOL", entry.rule.name);
  replace(text, "TIME", time);
  replace(text, "I2CBUS", family == "st7066u" ? "pcf8574" : "i2c");
  replace(text, "SPIBUS", is_tft ? "spi4" : "spi");
  replace(text, "BUS", bus);
  replace(text, "ADDRESS", family == "st7032" ? "0x3e" : "0x3c");
  return text;
}

}  // namespace lcdsim::manual
