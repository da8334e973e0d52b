#include <lcdsim/frontends/outputs/report/manual.hpp>
#include <lcdsim/frontends/sources/steps/steps.hpp>
#include <nlohmann/json.hpp>

#include "support/rigs.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

/// Prints each file under the given folders that the schema rejects, and why.
constexpr const char* validator = R"(
import json, os, pathlib, sys, jsonschema, yaml
schema = json.load(open(os.environ["SOURCE"] + "/docs/scenario.schema.json"))
jsonschema.Draft7Validator.check_schema(schema)
validator = jsonschema.Draft7Validator(schema)
def with_text_keys(value):
    if isinstance(value, dict):
        return {str(key): with_text_keys(each) for key, each in value.items()}
    return [with_text_keys(each) for each in value] if isinstance(value, list) else value
for folder in sys.argv[1:]:
    paths = sorted(pathlib.Path(folder).rglob("*.y*ml"))
    assert paths, folder
    for path in paths:
        errors = validator.iter_errors(with_text_keys(yaml.safe_load(path.read_bytes())))
        if error := jsonschema.exceptions.best_match(errors):
            print(path, error.message)
)";

bool can_validate() {
  return Shell().run("/usr/bin/python3 -c 'import jsonschema, yaml'").status == 0;
}

std::string rejected(const Shell& shell, const std::string& folders) {
  shell.write("validate.py", validator);
  const Finished finished = shell.run("/usr/bin/python3 validate.py " + folders);
  INFO(finished.err);
  CHECK(finished.status == 0);
  return finished.out;
}

}  // namespace

TEST_CASE("the schema accepts every shipped scenario and every rule's example") {
  SKIP_UNLESS(can_validate(), "python3-jsonschema or python3-yaml is missing");
  const Shell shell;
  for (const RuleEntry& entry : rulebook()) {
    if (entry.part->examples != nullptr && !entry.example().empty())
      shell.write("examples/" + entry.name + ".yaml", entry.example());
  }
  CHECK(rejected(shell, "examples \"$SOURCE/scenarios\"") == "");
}

TEST_CASE("the schema rejects what lcdsim rejects") {
  SKIP_UNLESS(can_validate(), "python3-jsonschema or python3-yaml is missing");
  const Names bad = {"",
                     "step: [init]",
                     "steps: [comand: 1]",
                     "steps: [wait]",
                     "steps: [wait: 5]",
                     "steps: [command: [1, 256]]",
                     "steps: [repeat: {times: 2}]",
                     "steps: [repeat: {times: 2, steps: [init: 5]}]",
                     "steps: [expect: {txt: a}]",
                     "steps: [expect: {text: a, timeout: 1s}]",
                     "capture: {pins: {E: D1}}"};
  const Shell shell;
  for (std::size_t index = 0; index < bad.size(); ++index) {
    const std::string yaml = "display: st7066u-16x2\n" + bad[index];
    CHECK_THROWS_AS(scenario::parse("bad.yaml", yaml), InputError);
    shell.write(fmt::format("bad/{}.yaml", index), yaml);
  }
  const std::string output = rejected(shell, "bad");
  for (std::size_t index = 0; index < bad.size(); ++index)
    CHECK_HAS(output, fmt::format("bad/{}.yaml", index));
}

TEST_CASE("the schema and the manual name every step and expectation") {
  const auto schema = nlohmann::json::parse(read_file(source_folder / "docs/scenario.schema.json"));
  const std::string page = read_file(source_folder / "docs/scenarios.md");
  for (auto [definition, names] :
       {std::pair{"actions", steps::step_names()}, {"checks", steps::expectation_names()}}) {
    Names listed;
    for (const auto& entry : schema.at("definitions").at(definition).at("properties").items())
      listed.push_back(entry.key());
    std::sort(names.begin(), names.end());
    CHECK(listed == names);
    for (const auto& name : names) {
      INFO(name);
      CHECK(page.find("| `" + name + "` |") != std::string::npos);
    }
  }
}

}  // namespace lcdsim::test
