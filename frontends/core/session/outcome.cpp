#include "outcome.hpp"

#include <algorithm>

namespace lcdsim {

bool Outcome::expects(const Finding& finding) const {
  return std::find(expected.begin(), expected.end(), finding.rule) != expected.end();
}

std::size_t Outcome::count(Severity severity) const {
  const auto counts = [&](const Finding& finding) {
    const Finding* whole = verdict.finding(finding.part_of);
    const bool is_counted = whole != nullptr && whole->severity >= severity && !expects(*whole);
    return finding.severity == severity && !expects(finding) && !is_counted;
  };
  return std::count_if(verdict.findings.begin(), verdict.findings.end(), counts);
}

bool Outcome::passed() const {
  const auto fails = [&](const Finding& finding) {
    return verdict.fails(finding) && !expects(finding);
  };
  return failures.empty() && !interrupted && (input_warnings.empty() || !verdict.strict) &&
         std::none_of(verdict.findings.begin(), verdict.findings.end(), fails);
}

void Outcome::note_wiring(const harness::PinMap& map, const board::Naming& naming) {
  note_ties(map.ties());
  for (const auto& [pin, line] : map.wires) wiring[pin] = naming.name_of(line);
}

PinSet Outcome::wired_pins() const {
  PinSet pins;
  for (const auto& [pin, source] : wiring) {
    if (source != "0" && source != "1") pins |= pin;
  }
  return pins;
}

void Outcome::note_ties(const Levels& ties) {
  for (const Pin pin : (ties.driven() - supplies).list())
    wiring[pin] = ties.high.has(pin) ? "1" : "0";
}

}  // namespace lcdsim
