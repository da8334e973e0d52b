#include "rigs.hpp"

#include <deque>

#include <lcdsim/frontends/outputs/report/result.hpp>
#include <lcdsim/frontends/run/suite/testbench.hpp>

namespace lcdsim::test {

Setup setup(std::string_view display, const Settings& settings) {
  Setup result(display);
  for (const auto& [name, value] : settings) result.set(name, value);
  return result;
}

Names problems(const Verdict& verdict) {
  Names rules;
  for (const Finding& finding : verdict.findings) {
    if (finding.severity != Severity::Note) rules.push_back(finding.rule);
  }
  std::sort(rules.begin(), rules.end());
  return rules;
}

Names art(const Image& dots, Rectangle region) {
  Names rows(region.height);
  for (int y = 0; y < region.height; ++y) {
    for (int x = 0; x < region.width; ++x)
      rows[y] += dots.at(region.x + x, region.y + y) == dot_on ? '#' : '.';
  }
  return rows;
}

std::uint32_t field(const Device& device, std::string_view name) {
  const auto fields = device.fields();
  return find_named(fields, name, "register").value;
}

std::uint32_t cell(const Device& device, std::string_view memory, std::size_t address) {
  const auto memories = device.memories();
  return find_named(memories, memory, "RAM").cells.at(address).value().value;
}

Fixture::Fixture(const Setup& setup)
    : device_(make_device(setup)), link_(*device_), host_(Host::make(link_)) {}

Outcome play(const scenario::Scenario& scenario, Observer* observer) {
  const auto device = make_device(scenario.setup);
  DirectLink link(*device);
  Session session;
  if (observer != nullptr) session.add(*observer);
  device->observe(&session);
  session.outcome.name = scenario.name;
  session.connect(link);
  scenario.script(session);
  session.conclude().keep_device();
  return std::move(session.outcome);
}

Outcome play(const std::string& yaml) { return play(scenario::parse("test.yaml", yaml)); }

std::string severity_of(std::string_view rule, const std::string& yaml) {
  const Outcome outcome = play(yaml);
  const Finding* found = outcome.verdict.finding(outcome.device->setup().find_rule(rule).name);
  return std::string(found != nullptr ? to_string(found->severity) : "none");
}

std::string passes(const std::string& yaml) {
  const Outcome outcome = play(yaml);
  std::string report = report::terminal_report(outcome, {});
  INFO(yaml << "\n" << report::problems_report(outcome, {}));
  CHECK(outcome.passed());
  return report;
}

std::vector<Outcome> at_both_interfaces(const std::vector<scenario::Scenario>& scenarios) {
  std::deque<Session> sessions;
  std::vector<std::shared_ptr<suite::Testbench>> benches;
  for (const auto& scenario : scenarios) {
    for (const suite::Interface interface : {suite::Interface::Pins, suite::Interface::Socket}) {
      Session& session = sessions.emplace_back();
      session.outcome.name = scenario.name;
      benches.push_back(
          suite::make_testbench(scenario.setup, interface, session, [&](DisplayLink& link) {
            session.connect(link);
            scenario.script(session);
            session.conclude().keep_device();
          }));
    }
  }
  suite::run_testbenches();

  std::vector<Outcome> outcomes;
  for (std::size_t index = 0; index < sessions.size(); index += 2) {
    Outcome& at_pins = sessions[index].outcome;
    const Outcome& at_socket = sessions[index + 1].outcome;
    INFO(at_pins.name);
    CHECK(report::json_report(at_pins) == report::json_report(at_socket));
    for (const Moment moment : {Moment::Settled, Moment::Scanned}) {
      CHECK((at_pins.device->picture(moment).dots == at_socket.device->picture(moment).dots));
    }
    outcomes.push_back(std::move(at_pins));
  }
  return outcomes;
}

void check_limits(const std::vector<LimitCase>& cases) {
  const auto beyond = [](const LimitCase& each) {
    return each.limit + (each.is_maximum ? 1_ns : -1_ns);
  };
  std::vector<scenario::Scenario> scenarios;
  for (const LimitCase& each : cases) {
    for (const Time length : {each.limit, beyond(each)}) {
      scenarios.push_back(
          {fmt::format("{} at {} on {} ({}, {})", each.rule, to_string(length),
                       each.setup.display().name, to_string(each.setup.bus),
                       to_string(each.setup.vdd)),
           each.setup, [&each, length](Session& session) { each.drive(session.host(), length); }});
    }
  }
  const auto outcomes = at_both_interfaces(scenarios);
  for (std::size_t index = 0; index < cases.size(); ++index) {
    const LimitCase& each = cases[index];
    const Outcome &at_limit = outcomes[2 * index], &past = outcomes[2 * index + 1];
    INFO(at_limit.name << "\n"
                       << report::problems_report(at_limit, {}) << past.name << "\n"
                       << report::problems_report(past, {}));
    const Margin* margin = at_limit.verdict.margin(each.rule);
    const Finding* finding = past.verdict.finding(each.rule);
    const Finding* early = at_limit.verdict.finding(each.rule);
    CHECK((each.warns_at_limit ? early != nullptr && early->severity == Severity::Warning
                               : early == nullptr));
    CHECK((margin != nullptr && finding != nullptr));
    if (margin == nullptr || finding == nullptr) continue;
    CHECK(margin->worst.measured == each.limit);
    if (each.severity == Severity::Error) CHECK(margin->worst.limit == each.limit);
    CHECK(finding->severity == each.severity);
    CHECK(finding->measurement.value().measured == beyond(each));
  }
}

}  // namespace lcdsim::test
