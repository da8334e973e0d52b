#include <algorithm>

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/core/rulebook.hpp>

#include "steps.hpp"

namespace lcdsim::steps {
namespace {

std::string_view without_trailing_spaces(std::string_view text) {
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

/// A ROM has one glyph for look-alikes such as the micro sign and mu, and reports one of them.
bool looks_same(const Device& device, const std::string& wanted, const std::string& got) {
  try {
    return wanted == got || device.encode(wanted) == device.encode(got);
  } catch (const InputError&) {
    return false;
  }
}

bool is_empty(const Node& node) {
  if (node.is_scalar() || node.is_null()) return node.is_null();
  if (node.is_list()) {
    const auto items = node.items();
    return std::all_of(items.begin(), items.end(), is_empty);
  }
  return std::all_of(node.entries().begin(), node.entries().end(),
                     [](const Node::Entry& entry) { return is_empty(entry.value); });
}

Check all_of(std::vector<Check> checks) {
  return [checks = std::move(checks)](Session& session, bool record) {
    bool all = true;
    for (const Check& check : checks) all = check(session, record) && all;
    return all;
  };
}

Check compile_text(const Node& node, const Context& context) {
  const std::vector<Node> rows = node.items();
  const int glass_rows = context.setup.glass().rows;
  if (glass_rows == 0)
    throw node.error("{} shows no text; expect dots or pixels", context.setup.display().name);
  if (static_cast<int>(rows.size()) > glass_rows)
    throw node.error("there are {} rows here, and {} on the glass", rows.size(), glass_rows);
  std::vector<Check> checks;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row].is_tilde()) continue;
    checks.emplace_back(
        [row, place = rows[row], wanted = std::string(without_trailing_spaces(rows[row].text()))](
            Session& session, bool record) {
          const Device& device = session.host().look();
          const std::string got(without_trailing_spaces(device.text()[row]));
          return expect(session, record, looks_same(device, wanted, got), place,
                        fmt::format("row {}", row + 1), '"' + wanted + '"', '"' + got + '"');
        });
  }
  return all_of(checks);
}

Check compile_ram(const Node& node, const Context& context) {
  const auto memories = make_device(context.setup)->memories();
  std::vector<Check> checks;
  for (const auto& [key, blocks] : node.entries()) {
    const Memory& memory = find_named(memories, key.text(), "RAM");
    for (const auto& [address, values] : blocks.entries()) {
      checks.emplace_back(
          [index = &memory - memories.data(),
           start = static_cast<std::size_t>(address.integer(0, 1 << 20)), place = values,
           wanted = values.words((1U << memory.bits) - 1)](Session& session, bool record) {
            const Memory now = session.host().look().memories()[index];
            Words got;
            for (std::size_t at = start;
                 at < std::min(start + wanted.size(), now.cells.size()) && now.cells[at]; ++at) {
              got.push_back(now.cells[at]->value);
            }
            return expect(session, record, got == wanted, place,
                          fmt::format("{} at {:02X}h", now.name, start), hex_list(wanted),
                          hex_list(got));
          });
    }
  }
  return all_of(checks);
}

Check compile_registers(const Node& node, const Context& context) {
  const auto fields = make_device(context.setup)->fields();
  std::vector<Check> checks;
  for (const auto& [key, value] : node.entries()) {
    const Field& field = find_named(fields, key.text(), "register");
    checks.emplace_back([index = &field - fields.data(), place = value,
                         wanted = static_cast<std::uint32_t>(value.integer(
                             0, (1 << field.bits) - 1))](Session& session, bool record) {
      const Field got = session.host().look().fields()[index];
      return expect(session, record, got.value == wanted, place, got.name, hex_list({wanted}),
                    hex_list({got.value}));
    });
  }
  return all_of(checks);
}

Check compile_finding(const Node& node, const std::string& rule) {
  if (node.is_map()) node.with_keys({"rule", "count", "severity", "message"});
  const auto text_at = [&](std::string_view key) {
    return node.is_map() && node.find(key) != nullptr ? node.at(key).text() : std::string();
  };
  constexpr Named<bool> severities[] = {{"error", true}, {"warning", true}, {"note", true}};
  if (!text_at("severity").empty())
    node.placed([&] { find_named(severities, text_at("severity"), "severity"); });
  const auto count = text_at("count").empty()
                         ? 0
                         : static_cast<std::uint64_t>(node.at("count").integer(1, INT64_MAX));
  return [=, severity = text_at("severity"), message = text_at("message")](Session& session,
                                                                           bool record) {
    if (record) session.outcome.expected.push_back(rule);
    const Verdict verdict = session.verdict();
    const Finding* found = verdict.finding(rule);
    if (found == nullptr)
      return expect(session, record, false, node, "findings", rule, "no such finding");
    return expect(session, record, count == 0 || found->count == count, node,
                  "the count of " + rule, std::to_string(count), std::to_string(found->count)) &&
           expect(session, record,
                  severity.empty() || same_name(severity, to_string(found->severity)), node,
                  "the severity of " + rule, severity, std::string(to_string(found->severity))) &&
           expect(session, record, has_in_message(*found, message), node, "the message of " + rule,
                  "..." + message + "...", found->message);
  };
}

const RuleEntry& rule_of(const Node& item, const Context& context) {
  return item.placed([&]() -> auto& {
    return context.setup.find_rule((item.is_map() ? item.at("rule") : item).text());
  });
}

Check compile_findings(const Node& node, const Context& context) {
  Names rules;
  std::vector<Check> checks;
  for (const Node& item : node.items()) {
    rules.push_back(rule_of(item, context).name);
    checks.push_back(compile_finding(item, rules.back()));
  }
  checks.emplace_back([=](Session& session, bool record) {
    Names others;
    for (const Finding& finding : session.verdict().findings) {
      const bool listed = std::find(rules.begin(), rules.end(), finding.rule) != rules.end();
      if (!listed && finding.severity != Severity::Note) others.push_back(finding.rule);
    }
    return expect(session, record, others.empty(), node, "findings",
                  rules.empty() ? "none" : "only " + joined(rules),
                  (rules.empty() ? "" : "also ") + joined(others));
  });
  return all_of(checks);
}

Check compile_figures(const Node& node, const Context& /*context*/) {
  node.with_keys({"slowest-oscillator-hz", "drive-volts", "pixels-written", "refresh-hz",
                  "frames-per-second", "bus-busy"});
  std::vector<Check> checks;
  for (const auto& [key, value] : node.entries()) {
    const auto range = value.items();
    if (range.empty() || range.size() > 2) throw value.error("a figure is a number, or [min, max]");
    std::string name = lower_case(key.text());
    std::replace(name.begin(), name.end(), '-', '_');
    checks.emplace_back([name, place = value, min = range.front().number(),
                         max = range.back().number()](Session& session, bool record) {
      const auto figures = session.verdict().figures;
      const auto found = std::find_if(figures.begin(), figures.end(),
                                      [&](const Figure& figure) { return figure.key == name; });
      const bool measured = found != figures.end();
      return expect(session, record, measured && found->value >= min && found->value <= max, place,
                    name, min == max ? fmt::format("{}", min) : fmt::format("{} to {}", min, max),
                    measured ? fmt::format("{}", found->value) : "nothing measured");
    });
  }
  return all_of(checks);
}

Check compile_serial(const Node& node, const Context& /*context*/) {
  return [node, wanted = node.text()](Session& session, bool record) {
    const std::string& got = session.outcome.serial;
    return expect(session, record, got.find(wanted) != std::string::npos, node, "the UART's output",
                  "..." + wanted + "...", quote(got));
  };
}

constexpr Named<Check (*)(const Node&, const Context&)> expectation_kinds[] = {
    {"text", compile_text},       {"ram", compile_ram},       {"registers", compile_registers},
    {"dots", compile_dots},       {"pixels", compile_pixels}, {"findings", compile_findings},
    {"figures", compile_figures}, {"serial", compile_serial},
};

}  // namespace

bool expect(Session& session, bool record, bool holds, const Node& place, std::string what,
            std::string wanted, std::string got, std::optional<Mismatch> pictures) {
  // A step that was stopped half-way has not failed.
  if (record && !holds && !stop_requested()) {
    session.fail({place.place(), session.host().driver().now(),
                  "expectation failed: " + std::move(what), std::move(wanted), std::move(got),
                  std::move(pictures)});
  }
  return holds;
}

Names expectation_names() {
  Names names;
  for (const auto& kind : expectation_kinds) names.emplace_back(kind.name);
  return names;
}

Check compile_expectations(const Node& map, Context& context, const Names& more_keys) {
  context.has_expectations = true;
  Names known = expectation_names();
  known.insert(known.end(), more_keys.begin(), more_keys.end());
  map.with_keys(known);
  std::vector<Check> checks;
  for (const auto& kind : expectation_kinds) {
    const Node* const value = map.find(kind.name);
    if (value == nullptr) continue;
    if (kind.name != "findings" && is_empty(*value))
      throw value->error("'{}' is empty, so it would check nothing", kind.name);
    checks.push_back(value->placed([&] { return kind.value(*value, context); }));
  }
  for (const Node& item :
       map.find("findings") != nullptr ? map.at("findings").items() : std::vector<Node>()) {
    if (rule_of(item, context).rule.name == bus_rules::no_traffic.name)
      context.expects_silence = true;
  }
  if (checks.empty())
    throw map.error("nothing is expected here; choose from {}", joined(expectation_names()));
  return all_of(checks);
}

}  // namespace lcdsim::steps
