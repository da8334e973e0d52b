#pragma once

#include <algorithm>

#include <lcdsim/buses/checks/findings.hpp>

namespace lcdsim {

/// Something that a run measured about the driver, beside its margins.
struct Figure {
  std::string_view key;  ///< in the JSON report
  double value;
  std::string sentence;  ///< in the terminal; may be empty
};

struct Verdict {
  std::vector<Finding> findings;  ///< the gravest causes first, each before its effects
  std::vector<Finding> waived;
  std::vector<Margin> margins;
  std::vector<Figure> figures;
  bool strict = false;
  /// What happened instead, if no transfer reached the display.
  std::optional<std::string> silence;

  bool fails(const Finding& finding) const {
    return finding.severity >= (strict ? Severity::Warning : Severity::Error);
  }
  bool passed() const {
    return std::none_of(findings.begin(), findings.end(), [&](auto& each) { return fails(each); });
  }
  /// By full name, or null.
  const Finding* finding(std::string_view rule) const;
  const Margin* margin(std::string_view rule) const;
};

/// The finding as a compiler would put it, on several lines.
std::string to_string(const Finding& finding);
/// The same, with a line for each of `findings` that is a part of it.
std::string to_string(const Finding& finding, const std::vector<Finding>& findings);
std::string to_string(const SourceLine& place);

}  // namespace lcdsim
