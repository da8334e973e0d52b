#include "terminal.hpp"

#include <algorithm>
#include <cstdlib>

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/models/core/condition_rules.hpp>
#include <unistd.h>

namespace lcdsim::report {
namespace {

std::string labelled(const TerminalStyle& style, Severity severity, const std::string& text) {
  const auto code = lookup<const char*>(
      severity, {{Severity::Note, "1;36"}, {Severity::Warning, "1;33"}, {Severity::Error, "1;31"}});
  const std::string safe = printable(text);
  const auto colon = safe.find(':') + 1;
  return styled(style, code, safe.substr(0, colon)) + safe.substr(colon) + "\n";
}

std::string margin_table(const Verdict& verdict) {
  std::string text =
      fmt::format("{:<24}{:>14}{:>14}{:>14}{:>10}\n", "rule", "worst", "limit", "margin", "count");
  for (const auto& [rule, worst, count] : by_tightness(verdict.margins)) {
    text += fmt::format("{:<24}{:>14}{:>14}{:>14}{:>10}\n", rule, worst.text(),
                        (worst.is_maximum ? "max " : "") + worst.limit_text(),
                        to_string(worst.slack()), count);
  }
  const bool has_slopes =
      std::any_of(verdict.margins.begin(), verdict.margins.end(), [](auto& each) {
        return each.rule.substr(each.rule.find('.') + 1) == condition_rules::rise_time.name;
      });
  if (has_slopes) return text;
  return text + "Rise and fall times cannot be seen in a digital trace, and are not checked.\n";
}

}  // namespace

TerminalStyle TerminalStyle::for_standard_output() {
  const char* const terminal = std::getenv("TERM");
  return {isatty(STDOUT_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr && terminal != nullptr &&
          !same_name(terminal, "dumb")};
}

std::string styled(const TerminalStyle& style, std::string_view code, std::string_view text) {
  return style.colour ? fmt::format("\033[{}m{}\033[0m", code, text) : std::string(text);
}

std::vector<Margin> by_tightness(std::vector<Margin> margins) {
  const auto share = [](const Margin& margin) {
    // A limit of zero is only an order of events, and no measure of tightness while it holds.
    if (margin.worst.limit == 0_ps && margin.worst.slack() >= 0_ps) return 1e18;
    return in_ns(margin.worst.slack()) / std::max(in_ns(margin.worst.limit), 1.0);
  };
  std::stable_sort(margins.begin(), margins.end(),
                   [&](auto& a, auto& b) { return share(a) < share(b); });
  return margins;
}

std::string to_string(const Margin& margin) {
  return fmt::format("{} {} against {}", margin.rule, margin.worst.text(),
                     margin.worst.limit_text());
}

std::string to_string(const Finding& finding, const Outcome& outcome) {
  return (outcome.expects(finding) ? "expected " : "") +
         to_string(finding, outcome.verdict.findings);
}

std::string conditions(const Setup& setup) {
  Names parts = {std::string(to_string(setup.bus)), to_string(setup.vdd)};
  if (setup.frequency().hertz != setup.family().oscillator(setup).typical.hertz) {
    parts.push_back("oscillator at " + to_string(setup.frequency()));
  }
  if (!setup.is_at_room_temperature()) parts.push_back(to_string(setup.temperature));
  if (setup.overclock) parts.push_back("overclocked to " + to_string(*setup.overclock));
  return fmt::format("{} ({})", setup.display().name, joined(parts));
}

std::string wiring_of(const Outcome& outcome) {
  Names controls, data, parts;
  PinSet low, high;
  for (const auto& [pin, source] : outcome.wiring) {
    if (source == "0" || source == "1") {
      (source == "0" ? low : high) |= pin;
      continue;
    }
    const bool is_plain = source.find(' ') == std::string::npos;
    (db0_17.pins().has(pin) ? data : controls)
        .push_back(to_string(pin) + "=" + (is_plain ? source : quote(source)));
  }
  controls.insert(controls.end(), data.begin(), data.end());
  if (!controls.empty()) parts.push_back(joined(controls, " "));
  if (!low.empty()) parts.push_back("tied low: " + to_string(low));
  if (!high.empty()) parts.push_back("tied high: " + to_string(high));
  return parts.empty() ? "" : "wiring: " + joined(parts, "; ");
}

std::string problems_report(const Outcome& outcome, const TerminalStyle& style) {
  std::string text;
  Names undecided;
  for (const auto& warning : outcome.input_warnings)
    text += labelled(style, Severity::Warning, "warning: " + warning);
  for (const Finding& finding : outcome.verdict.findings) {
    if (!finding.part_of.empty()) continue;
    if (finding.undecided) {
      undecided.push_back(finding.rule);
    } else {
      text += labelled(style, finding.severity, to_string(finding, outcome));
    }
  }
  if (!undecided.empty()) {
    text += labelled(
        style, Severity::Note,
        fmt::format("note: samples {} apart cannot decide {}",
                    to_string_rounded_up(outcome.device->resolution()), joined(undecided)));
  }
  for (const auto& note : outcome.input_notes)
    text += labelled(style, Severity::Note, "note: " + note);
  for (const Failure& failure : outcome.failures) {
    text += labelled(
        style, Severity::Error,
        fmt::format("error: {}: {} at {}\n  wanted: {}\n  got:    {}", to_string(failure.place),
                    failure.what, timestamp(failure.at), failure.wanted, failure.got));
  }
  return text;
}

std::string tally(const Outcome& outcome) {
  const auto& findings = outcome.verdict.findings;
  Names parts = {
      counted(outcome.count(Severity::Error), "error"),
      counted(outcome.count(Severity::Warning) + outcome.input_warnings.size(), "warning")};
  const std::size_t expected = std::count_if(
      findings.begin(), findings.end(), [&](auto& finding) { return outcome.expects(finding); });
  if (expected > 0) parts.push_back(counted(expected, "expected finding"));
  if (!outcome.verdict.waived.empty())
    parts.push_back(counted(outcome.verdict.waived.size(), "waived finding"));
  if (!outcome.failures.empty())
    parts.push_back(counted(outcome.failures.size(), "failed expectation"));
  return joined(parts);
}

std::string terminal_report(const Outcome& outcome, const TerminalStyle& style) {
  const Device& device = *outcome.device;
  std::string text = screen_report(device, style);
  if (!outcome.wiring.empty()) text += styled(style, "2", printable(wiring_of(outcome))) + "\n";
  for (const Reading& reading : outcome.readings) {
    text += styled(style, "2", printable(to_string(reading.place)) + ": ") + "read " +
            hex_list(reading.values) + "\n";
  }
  for (const auto& line : split(trimmed(outcome.serial), '\n')) {
    if (!outcome.serial.empty()) text += styled(style, "2", "uart: ") + printable(line) + "\n";
  }
  text += problems_report(outcome, style);
  for (const Figure& figure : outcome.verdict.figures) {
    if (!figure.sentence.empty()) text += figure.sentence + "\n";
  }
  if (style.all_margins) {
    text += margin_table(outcome.verdict);
  } else if (outcome.verdict.passed() && !outcome.verdict.margins.empty() &&
             device.resolution() == 0_ps) {
    const bool takes_settings =
        device.setup().caller == Caller::CApi || device.setup().caller == Caller::Simulator;
    text += fmt::format("tightest margin: {} ({} lists all)\n",
                        to_string(by_tightness(outcome.verdict.margins).front()),
                        takes_settings ? "the setting json=FILE" : "--margins");
  }
  const auto verdict = outcome.interrupted ? styled(style, "1;33", "STOPPED")
                       : outcome.passed()  ? styled(style, "1;32", "PASS")
                                           : styled(style, "1;31", "FAIL");
  return text + fmt::format("{}  {} in {} of {}\n", verdict, tally(outcome),
                            to_string(device.now()), conditions(device.setup()));
}

}  // namespace lcdsim::report
