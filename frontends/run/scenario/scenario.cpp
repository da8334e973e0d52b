#include "scenario.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/sources/capture/replay.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <lcdsim/frontends/sources/linux/exec.hpp>
#include <lcdsim/frontends/sources/steps/steps.hpp>

namespace lcdsim::scenario {
namespace {

using steps::Node;

constexpr int format_version = 1;

/// Checks that `map` has no keys but the table's and `others`.
template <class Target>
const Node& with_keys(const Node& map, OptionTable<Target> table, Names others) {
  for (const OptionSpec& row : table) {
    if (row.scope != OptionSpec::NotInScenarios) others.push_back(row.key());
  }
  return map.with_keys(others);
}

/// Applies the options of `table` that `map` has, and returns them.
template <class Target>
OptionValues read_options(const Node& map, OptionTable<Target> table, Target& target) {
  OptionValues values;
  for (const OptionRow<Target>& row : table) {
    const Node* const node = map.find(row.key());
    const auto set = [&](const Node& place, const std::string& text, const std::string& key = {}) {
      values.push_back({std::string(row.name), text, key});
      place.placed([&] { row.set(target, values.back()); });
    };
    if (node == nullptr) continue;
    if (row.type == OptionSpec::Map) {
      for (const auto& [key, value] : node->entries()) {
        Names items;
        for (const Node& item : value.items()) items.push_back(item.text());
        set(value, joined(items, ","), key.text());
      }
    } else if (row.type == OptionSpec::List) {
      for (const Node& item : node->items()) set(item, item.text());
    } else {
      set(*node, row.type == OptionSpec::InputFile ? node->path() : node->text());
    }
  }
  return values;
}

Script compile_capture(const Node& node) {
  capture::Request request;
  if (node.is_map())
    read_options(with_keys(node, capture::options(), {"file"}), capture::options(), request);
  request.path = (node.is_map() ? node.at("file") : node).path();
  return [=](Session& session) {
    session.host().driver().flush();
    session.steps.add(session.host().driver().now() + 1_ps) = {};
    node.placed(
        [&] { capture::replay(*capture::open(request.path, request.hints), request, session); });
  };
}

/// Without steps or a time, the program runs to its end.
Script compile_exec(const Node& node, const steps::Options& options, bool has_steps) {
  linux::Request request;
  if (node.is_map())
    read_options(with_keys(node, linux::options(), {"command"}), linux::options(), request);
  const Node& command = node.is_map() ? node.at("command") : node;
  if (!command.is_list() || command.items().empty())
    throw command.error(
        "a command is a list of its words, as in [python3, clock.py], and never a line for a "
        "shell");
  for (const Node& word : command.items()) request.command.push_back(word.text());
  if (!options.allows_exec)
    throw node.error("this scenario runs the program {}; if you trust it, give --allow-exec",
                     quote(request.command[0]));
  request.folder = std::filesystem::path(node.place().file).parent_path().string();
  return [=](Session& session) {
    const linux::Finish finish = node.placed([&] { return linux::attach(request, session); });
    has_steps ? session.run_until(request.duration.value_or(0_ps)) : finish(request.duration);
  };
}

/// `given` gets the options that it has applied.
Setup read_setup(const Node& root, const steps::Options& options, OptionValues& given) {
  const Node& display = root.at("display");
  Setup setup = display.placed([&] { return Setup(display.text()); });
  if (root.find("firmware") != nullptr) setup.powered_for = firmware::default_powered_for;
  if (root.find("exec") != nullptr) setup.powered_for = linux::default_powered_for;
  if (root.find("capture") != nullptr) setup.powered_for = capture::default_powered_for;
  given = read_options(root, display_options(), setup);
  given.insert(given.end(), options.overrides.begin(), options.overrides.end());
  try {
    apply_options(display_options(), options.overrides, setup);
  } catch (const InputError& problem) {
    throw display.error("on the command line, {}", problem.what());
  }
  // Options that are each right may not fit together.
  (root.find("options") != nullptr ? root.at("options") : display).placed([&] { setup.glass(); });
  return setup;
}

void check_files(const Node& root, const steps::Options& options) {
  const std::string name = root.place().file;
  std::set<std::string> inputs = {canonical_path(name)};
  for (const auto& [path, use] : root.paths()) {
    if (use == steps::FileUse::Output) continue;
    if (options.is_repeated && is_stream(path))
      throw InputError("{}: --corners reads {} several times, so that cannot be a pipe", name,
                       path);
    inputs.insert(canonical_path(path));
  }
  for (const auto& [path, use] : root.paths()) {
    if (use != steps::FileUse::Output || is_stream(path)) continue;
    if (inputs.count(canonical_path(path)) > 0)
      throw InputError("{}: a snapshot would replace {}, which the scenario reads", name, path);
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored) &&
        !std::filesystem::is_empty(path, ignored) && !starts_with(Input(path).start(), "\x89PNG"))
      throw InputError("{}: a snapshot would replace {}, which is no picture", name, path);
  }
}

/// Comments may be in any code page, but what reaches the display has to be known.
void check_encoding(const std::string& name, const std::string& text) {
  int number = 0;
  for (const auto& line : split(text, '\n')) {
    ++number;
    const auto code = starts_with(line, "#") || starts_with(line, "description:")
                          ? std::string()
                          : line.substr(0, line.find(" #"));
    if (line.find('\0') != std::string::npos)
      throw InputError("{}:{}: this is not a text file", name, number);
    if (!is_utf8(code))
      throw InputError("{}:{}: this is in a legacy code page; save the file as UTF-8", name,
                       number);
  }
}

}  // namespace

Scenario parse(const std::string& name, const std::string& text, const steps::Options& options,
               std::optional<mcu::CpuSpeed> speed) {
  check_encoding(name, text);
  const Node root = Node::parse(name, text);
  if (!root.is_map())
    throw root.error(
        "this is not a scenario, which starts with a line such as 'display: st7066u-16x2'");
  const Node* const format = root.find("format");
  if (format != nullptr && format->integer(1, INT32_MAX) > format_version)
    throw format->error("format {} needs a newer lcdsim", format->text());
  with_keys(root, display_options(),
            {"format", "description", "display", "steps", "capture", "firmware", "exec", "expect"});
  OptionValues given;
  Setup setup = read_setup(root, options, given);

  const Node *steps = root.find("steps"), *capture = root.find("capture"),
             *firmware = root.find("firmware"), *program = root.find("exec");
  if (capture != nullptr && firmware != nullptr)
    throw firmware->error("a scenario has a capture or firmware, not both");
  if (program != nullptr && (capture != nullptr || firmware != nullptr))
    throw program->error("a scenario with exec has no capture and no firmware");
  if (steps == nullptr && capture == nullptr && program == nullptr &&
      (firmware == nullptr || firmware->find("for") == nullptr)) {
    throw root.error(
        "there is nothing to run; give 'steps', a 'capture', 'exec', or 'firmware' with 'for' or "
        "steps");
  }
  steps::Context context{setup, options, firmware != nullptr || program != nullptr};
  std::vector<Script> parts;
  firmware::Request request;
  if (firmware != nullptr) {
    for (const OptionValue& value : read_options(
             with_keys(*firmware, firmware::options(), {"file"}), firmware::options(), request))
      given.push_back(value);
    request.path = firmware->at("file").path();
    request.speed = speed.value_or(request.speed);
    parts.emplace_back([node = *firmware, request, given](Session& session) {
      node.placed([&] { attach_firmware(request, given, session); });
      session.run_until(request.duration.value_or(0_ps));
    });
  }
  if (program != nullptr) parts.push_back(compile_exec(*program, options, steps != nullptr));
  if (steps != nullptr) parts.push_back(steps::compile_steps(*steps, context));
  if (capture != nullptr) parts.push_back(compile_capture(*capture));
  if (const Node* expected = root.find("expect")) {
    parts.emplace_back([node = *expected, check = steps::compile_expectations(*expected, context)](
                           Session& session) { node.placed([&] { check(session, true); }); });
  }
  check_files(root, options);
  setup.caller = Caller::Program;
  setup.needs_traffic = !context.has_expectations || context.expects_silence;
  const auto script = [parts](Session& session) {
    for (auto part = parts.begin(); part != parts.end() && !stop_requested(); ++part)
      (*part)(session);
  };
  const Node* const description = root.find("description");
  return {name,
          setup,
          script,
          request.path,
          description != nullptr && description->is_scalar() ? description->text() : "",
          root.paths(),
          firmware::spread_of(request),
          steps != nullptr && !context.has_firmware};
}

Scenario load(const std::string& path, const steps::Options& options,
              std::optional<mcu::CpuSpeed> speed) {
  Input input(path);
  const std::string extension = extension_of(path);
  if (extension == ".vcd" || extension == ".csv" || starts_with(input.start(), zip_signature))
    throw InputError("{}: is a capture, not a scenario; use 'lcdsim replay'", path);
  std::string text = input.rest(largest_file);
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  return parse(input.name(), text, options, speed);
}

}  // namespace lcdsim::scenario
