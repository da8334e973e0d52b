#pragma once

#include <lcdsim/buses/findings.hpp>

namespace lcdsim {

/// Something that a run measured about the driver, beside its margins.
struct Figure {
  std::string_view key;  ///< in the JSON report
  double value;
  std::string sentence;  ///< in the terminal; may be empty
};

struct Verdict {
  std::vector<Finding> findings;  ///< errors first, then in the order of time
  std::vector<Finding> waived;
  std::vector<Margin> margins;
  std::vector<Figure> figures;
  bool strict = false;

  bool fails(const Finding& finding) const {
    return finding.severity >= (strict ? Severity::Warning : Severity::Error);
  }
  bool passed() const { return findings.empty() || !fails(findings.front()); }
  /// By full name, or null.
  const Finding* finding(std::string_view rule) const;
  const Margin* margin(std::string_view rule) const;
};

/// The finding as a compiler would put it, on several lines.
std::string to_string(const Finding& finding);
std::string to_string(const SourceLine& place);

}  // namespace lcdsim
