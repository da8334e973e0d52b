#include "verdict.hpp"

#include <lcdsim/buses/names.hpp>

namespace lcdsim {
namespace {

template <class Entry>
const Entry* entry_for(const std::vector<Entry>& entries, std::string_view rule) {
  for (const auto& entry : entries) {
    if (same_name(entry.rule, rule)) return &entry;
  }
  return nullptr;
}

}  // namespace

const Finding* Verdict::finding(std::string_view rule) const { return entry_for(findings, rule); }
const Margin* Verdict::margin(std::string_view rule) const { return entry_for(margins, rule); }

std::string to_string(const SourceLine& place) {
  if (place.file.empty()) return place.function;
  const auto line = place.line > 0 ? fmt::format("{}:{}", place.file, place.line) : place.file;
  return place.function.empty() ? line : fmt::format("{} in {}", line, place.function);
}

std::string to_string(const Finding& finding) {
  auto text = fmt::format("{}: {} [{}] at {}", to_string(finding.severity), finding.title,
                          finding.rule, timestamp(finding.at));
  if (finding.count > 1) {
    text += fmt::format(", and {} more time{}", finding.count - 1, finding.count > 2 ? "s" : "");
  }
  text += "\n  " + finding.message;
  for (const auto& place : finding.origin) {
    text += fmt::format("\n  {} {}", &place == finding.origin.data() ? "at" : "  called from",
                        to_string(place));
  }
  return text + "\n  fix: " + finding.fix;
}

}  // namespace lcdsim
