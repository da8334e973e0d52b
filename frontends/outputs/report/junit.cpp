#include <pugixml.hpp>
#include <sstream>

#include <lcdsim/frontends/core/files/text.hpp>

#include "result.hpp"

namespace lcdsim::report {

std::string junit_report(const std::vector<Result>& results) {
  using Status = Result::Status;
  const auto set = [](pugi::xml_node node, const char* name, const std::string& text) {
    node.append_attribute(name) = printable(text).c_str();
  };
  pugi::xml_document document;
  set(document.append_child(pugi::node_declaration), "version", "1.0");
  set(document.first_child(), "encoding", "UTF-8");
  pugi::xml_node suite = document.append_child("testsuites").append_child("testsuite");
  set(suite, "name", "lcdsim");
  double seconds = 0;
  int failures = 0, errors = 0;
  for (const Result& result : results) {
    seconds += result.seconds;
    pugi::xml_node test = suite.append_child("testcase");
    set(test, "classname", "lcdsim");
    set(test, "name", result.name);
    if (!result.file.empty()) set(test, "file", result.file);
    set(test, "time", fmt::format("{:.3f}", result.seconds));
    std::string output = result.wiring.empty() ? "" : result.wiring + "\n";
    if (result.status == Status::Passed) {
      output += result.problems;
    } else {
      const bool failed = result.status == Status::Failed;
      ++(failed ? failures : errors);
      // Some servers show only the message, and some only the text.
      const pugi::xml_node problem = test.append_child(failed ? "failure" : "error");
      set(problem, "message", result.summary);
      problem.text() = printable(result.problems + result.summary).c_str();
    }
    if (!output.empty()) test.append_child("system-out").text() = printable(output).c_str();
  }
  for (const pugi::xml_node node : {suite.parent(), suite}) {
    set(node, "tests", std::to_string(results.size()));
    set(node, "failures", std::to_string(failures));
    set(node, "errors", std::to_string(errors));
    set(node, "time", fmt::format("{:.3f}", seconds));
  }
  std::ostringstream xml;
  document.save(xml, "  ");
  return xml.str();
}

}  // namespace lcdsim::report
