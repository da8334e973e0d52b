#pragma once

// Matchers for Catch2 2 and 3; included as <lcdsim/catch2.hpp>. A failure prints the display's
// screen and findings.

#include <algorithm>
#include <functional>

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include "lcdsim.hpp"

template <>
struct Catch::StringMaker<lcdsim::Lcd> {
  static std::string convert(const lcdsim::Lcd& lcd) { return lcd.report(); }
};

namespace lcdsim {

#if __has_include(<catch2/catch_all.hpp>)
using LcdMatcherBase = Catch::Matchers::MatcherBase<Lcd>;
#else
using LcdMatcherBase = Catch::MatcherBase<Lcd>;
#endif

class LcdMatcher : public LcdMatcherBase {
 public:
  LcdMatcher(std::string wanted, std::function<bool(const Lcd&)> test)
      : wanted_(std::move(wanted)), test_(std::move(test)) {}
  bool match(const Lcd& lcd) const override { return test_(lcd); }
  std::string describe() const override { return wanted_; }

 private:
  std::string wanted_;
  std::function<bool(const Lcd&)> test_;
};

// NOLINTBEGIN(readability-identifier-naming): Catch2's own matchers are named so.

inline LcdMatcher Passes() { return {"passes every check", &Lcd::passed}; }

/// The first rows of text, but for spaces at their ends.
inline LcdMatcher ShowsText(const std::vector<std::string>& rows) {
  std::string wanted = "shows";
  for (const auto& row : rows) wanted += " \"" + row + '"';
  return {wanted, [rows](const Lcd& lcd) {
            const auto trim = [](const std::string& text) {
              return text.substr(0, text.find_last_not_of(' ') + 1);
            };
            int index = 0;
            return std::all_of(rows.begin(), rows.end(),
                               [&](auto& row) { return trim(lcd.text(index++)) == trim(row); });
          }};
}

inline LcdMatcher HasFinding(const std::string& rule) {
  return {"has the finding " + rule, [rule](const Lcd& lcd) {
            const auto findings = lcd.findings();
            return std::any_of(findings.begin(), findings.end(),
                               [&](auto& finding) { return finding.rule == rule; });
          }};
}

// NOLINTEND(readability-identifier-naming)

}  // namespace lcdsim
