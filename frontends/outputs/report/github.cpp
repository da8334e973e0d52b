#include "github.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <random>

#include <lcdsim/frontends/core/files/text.hpp>

#include "terminal.hpp"

namespace lcdsim::report::github {
namespace {

namespace fs = std::filesystem;

std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : printable(text)) {
    const bool is_special = special.find(c) != std::string_view::npos;
    result += is_special ? fmt::format("%{:02X}", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

std::string property(std::string_view text) { return escaped(text, "%\n:,"); }

/// GitHub knows files by their paths in the repository. Nothing for one outside it.
std::optional<std::string> in_workspace(const std::string& file) {
  const char* const workspace = std::getenv("GITHUB_WORKSPACE");
  std::error_code ignored;
  const fs::path path =
      fs::relative(fs::absolute(file, ignored), workspace != nullptr ? workspace : ".", ignored);
  if (file.empty() || path.empty() || *path.begin() == "..") return std::nullopt;
  return path.string();
}

std::string command(Severity severity, const Origin& origin, std::string_view title,
                    std::string_view message) {
  // The user's own line, if there is one in the repository.
  Origin places = origin;
  std::stable_partition(places.begin(), places.end(), [](auto& each) { return !each.in_library; });
  std::string place;
  for (const SourceLine& each : places) {
    const auto file = in_workspace(each.file);
    if (!file || each.line <= 0) continue;
    place = fmt::format("file={},line={},", property(*file), each.line);
    break;
  }
  return fmt::format("::{} {}title={}::{}\n", to_string(severity), place, property(title),
                     escaped(message, "%\n"));
}

bool is_running() {
  const char* const value = std::getenv("GITHUB_ACTIONS");
  return value != nullptr && same_name(value, "true");
}

}  // namespace

std::string annotations(const Outcome& outcome) {
  if (!is_running()) return {};
  std::string text;
  for (const std::string& warning : outcome.input_warnings)
    text += command(Severity::Warning, {}, outcome.name, warning);
  for (const Finding& finding : outcome.verdict.findings) {
    if (finding.severity == Severity::Note || !finding.part_of.empty() || outcome.expects(finding))
      continue;
    text +=
        command(finding.severity, finding.origin,
                fmt::format("{} in {}", finding.rule, outcome.name), to_string(finding, outcome));
  }
  for (const Failure& failure : outcome.failures) {
    text +=
        command(Severity::Error, {failure.place}, "failed expectation in " + outcome.name,
                fmt::format("{}\nwanted: {}\ngot: {}", failure.what, failure.wanted, failure.got));
  }
  if (outcome.timed_out) text += annotation(outcome.name, "timed out");
  return text;
}

std::string annotation(const std::string& run, const std::string& error) {
  if (!is_running()) return {};
  SourceLine place{error.substr(0, error.find(':')), 0, {}};
  const std::size_t digits = std::min(place.file.size() + 1, error.size());
  std::from_chars(error.data() + digits, error.data() + error.size(), place.line);
  return command(Severity::Error, {place}, run, error);
}

std::string as_plain_text(const std::string& text) {
  if (!is_running()) return text;
  const Names lines = split(text, '\n');
  const auto is_command = [](const std::string& line) {
    const auto is_word = [](char c) { return c > ' ' && c < 0x7F; };
    const auto first = std::find_if(line.begin(), line.end(), is_word);
    return starts_with(line.substr(first - line.begin()), "::") ||
           line.find("##[") != std::string::npos;
  };
  if (std::none_of(lines.begin(), lines.end(), is_command)) return text;
  std::random_device random;
  return fmt::format("::stop-commands::{0}\n{1}::{0}::\n",
                     fmt::format("lcdsim-{:08x}{:08x}", random(), random()), text);
}

}  // namespace lcdsim::report::github
