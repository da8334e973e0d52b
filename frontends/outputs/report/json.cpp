#include <algorithm>

#include <lcdsim/frontends/core/files/text.hpp>
#include <nlohmann/json.hpp>

#include "result.hpp"

namespace lcdsim::report {
namespace {

using Json = nlohmann::ordered_json;

constexpr int format_version = 1;

std::string dumped(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json nanoseconds(Time time) { return time % 1_ns == 0_ps ? Json(time / 1_ns) : Json(in_ns(time)); }

Json to_json(const Finding& finding, const Outcome& outcome) {
  Json entry = {{"rule", finding.rule},
                {"kind", to_string(finding.kind)},
                {"severity", to_string(finding.severity)},
                {"count", finding.count},
                {"time_ns", nanoseconds(finding.at)}};
  if (finding.measurement) {
    entry["measured_ns"] = nanoseconds(finding.measurement->measured);
    entry["limit_ns"] = nanoseconds(finding.measurement->limit);
  }
  entry["title"] = finding.title;
  entry["message"] = finding.message;
  entry["fix"] = finding.fix;
  for (const SourceLine& place : finding.origin) {
    entry["origin"].push_back(
        {{"file", place.file}, {"line", place.line}, {"function", place.function}});
    if (place.in_library) entry["origin"].back()["library"] = true;
  }
  entry["data"] = to_string(finding.effect);
  if (!finding.part_of.empty()) entry["part_of"] = finding.part_of;
  if (!finding.follows.empty()) entry["follows"] = finding.follows;
  if (outcome.expects(finding)) entry["expected"] = true;
  return entry;
}

}  // namespace

std::string json_report(const Outcome& outcome) {
  const Device& device = *outcome.device;
  const Setup& setup = device.setup();
  Json report = {{"format", format_version},
                 {"name", outcome.name},
                 {"display", setup.display().name},
                 {"passed", outcome.passed()},
                 {"interrupted", outcome.interrupted},
                 {"bus", to_string(setup.bus)},
                 {"vdd", setup.vdd.volts},
                 {"oscillator_hz", setup.frequency().hertz},
                 {"duration_ns", nanoseconds(device.now())},
                 {"resolution_ns", nanoseconds(device.resolution())},
                 {"text", device.text()},
                 {"backlight", device.backlight()}};
  for (const char* list : {"findings", "waived", "margins", "failures"})
    report[list] = Json::array();
  for (const Finding& finding : outcome.verdict.findings)
    report["findings"].push_back(to_json(finding, outcome));
  for (const Finding& finding : outcome.verdict.waived)
    report["waived"].push_back(to_json(finding, outcome));
  for (const auto& [rule, worst, count] : outcome.verdict.margins) {
    report["margins"].push_back({{"rule", rule},
                                 {"worst_ns", nanoseconds(worst.measured)},
                                 {"limit_ns", nanoseconds(worst.limit)},
                                 {"bound", worst.is_maximum ? "max" : "min"},
                                 {"count", count}});
  }
  for (const Failure& failure : outcome.failures) {
    report["failures"].push_back({{"file", failure.place.file},
                                  {"line", failure.place.line},
                                  {"time_ns", nanoseconds(failure.at)},
                                  {"what", failure.what},
                                  {"wanted", failure.wanted},
                                  {"got", failure.got}});
  }
  report["figures"] = Json::object();
  for (const Figure& figure : outcome.verdict.figures)
    report["figures"][std::string(figure.key)] = figure.value;
  if (outcome.timed_out) report["timed_out"] = true;
  if (setup.overclock) report["overclock_hz"] = setup.overclock->hertz;
  if (!setup.is_at_room_temperature()) report["temperature_c"] = setup.temperature.celsius;
  report["wiring"] = Json::object();
  for (const auto& [pin, source] : outcome.wiring) report["wiring"][to_string(pin)] = source;
  report["reads"] = Json::array();
  for (const auto& [place, at, values] : outcome.readings) {
    report["reads"].push_back({{"file", place.file},
                               {"line", place.line},
                               {"time_ns", nanoseconds(at)},
                               {"values", values}});
  }
  report["input_warnings"] = outcome.input_warnings;
  report["input_notes"] = outcome.input_notes;
  report["serial"] = outcome.serial;
  return dumped(report);
}

std::string json_report(const std::string& name, const std::string& error) {
  return dumped({{"format", format_version}, {"name", name}, {"passed", false}, {"error", error}});
}

std::string json_report(const std::vector<Result>& results) {
  const auto passed = [](const Result& result) { return result.status == Result::Status::Passed; };
  // The runs are JSON already, and only need indenting. Parsing them would slow a suite down.
  std::string runs;
  for (const Result& result : results)
    runs.append(runs.empty() ? "\n" : ",\n").append(indented(result.json));
  return fmt::format("{{\n  \"format\": {},\n  \"passed\": {},\n  \"runs\": [{}\n  ]\n}}\n",
                     format_version, std::all_of(results.begin(), results.end(), passed), runs);
}

}  // namespace lcdsim::report
