#include <lcdsim/frontends/outputs/report/manual.hpp>

#include "support/rigs.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {

TEST_CASE("every rule has an explanation, and an example that breaks it at both interfaces") {
  std::vector<scenario::Scenario> examples;
  for (const RuleEntry& entry : rulebook()) {
    INFO(entry.name);
    CHECK(entry.rule.cause.size() > 30);
    CHECK(report::manual::explain(entry).find("Fix:\n  \n") == std::string::npos);
    if (entry.part->name == "mcu") continue;  // the tests of firmware break these
    // No step can break these, so the tests of captures do. Only I2C has a rise time to work out.
    const std::string_view name = entry.rule.name;
    if (name == "not-acknowledged" || name == "read-mismatch" || name == "tf" ||
        (name == "tr" && entry.example().empty()))
      continue;
    REQUIRE_FALSE(entry.example().empty());
    examples.push_back(scenario::parse(entry.name, entry.example()));
  }
  for (const Outcome& outcome : at_both_interfaces(examples)) {
    INFO(outcome.name);
    CHECK(outcome.verdict.finding(outcome.name) != nullptr);
    for (const Finding& finding : outcome.verdict.findings) CHECK_NOTHROW(find_rule(finding.rule));
  }
}

TEST_CASE("the manual's pages of rules are those of the models") {
  for (const Part* part : catalogue().parts()) {
    INFO(part->name << ": run tools/update-docs");
    CHECK((read_file(source_folder / "docs/rules" / fmt::format("{}.md", part->name)) ==
           report::manual::rules_page(*part)));
  }
}

TEST_CASE("a rule is found by its variant's name, and by its short name within a family") {
  CHECK(find_rule("HD44780.Busy").name == "st7066u.busy");
  CHECK(find_rule("tpw", &Setup("rw1063-8x2").family()).name == "rw1063.tPW");
  CHECK_THROWS_WITH(find_rule("st7066u.bsy"),
                    "unknown rule 'st7066u.bsy'; did you mean 'st7066u.busy'?");
  CHECK_THROWS_AS(find_rule("busy"), InputError);
}

}  // namespace lcdsim::test
