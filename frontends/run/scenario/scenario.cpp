#include "scenario.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/sources/capture/replay.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <lcdsim/frontends/sources/linux/linux.hpp>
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

/// Of the maps, only a display's options can hold one.
template <class Target>
bool names_a_file(const Target& target, std::string_view key, std::string_view value) {
  if constexpr (std::is_same_v<Target, Setup>) return target.names_a_file(key, value);
  return false;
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
        const std::string text = joined(items, ",");
        set(value, names_a_file(target, key.text(), text) ? value.path() : text, key.text());
      }
    } else if (row.type == OptionSpec::List) {
      for (const Node& item : node->items()) set(item, item.text());
    } else {
      set(*node, row.type == OptionSpec::InputFile ? node->path() : node->text());
    }
  }
  return values;
}

/// What the blocks of a scenario have in common while they are read.
struct Draft {
  Scenario scenario;
  const steps::Options& options;
  bool has_steps;
  OptionValues given = {};  ///< all options so far, with the command line's
};

Script compile_capture(const Node& node, Draft& /*draft*/) {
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

Script compile_firmware(const Node& node, Draft& draft) {
  firmware::Request request;
  for (const OptionValue& value :
       read_options(with_keys(node, firmware::options(), {"file"}), firmware::options(), request))
    draft.given.push_back(value);
  apply_options(firmware::options(), draft.options.overrides, request);
  if (!draft.has_steps && !request.duration)
    throw node.error("there is nothing to run; give 'for' or steps");
  draft.scenario.program = request.path = node.at("file").path();
  draft.scenario.corners = node.placed([&] { return firmware::corners_of(request); });
  return [=, given = draft.given](Session& session) {
    node.placed([&] { attach_firmware(request, given, session); });
    session.run_until(request.duration.value_or(0_ps));
  };
}

/// Without steps or a time, the program runs to its end.
Script compile_exec(const Node& node, Draft& draft) {
  linux::Request request;
  if (node.is_map())
    read_options(with_keys(node, linux::options(), {"command"}), linux::options(), request);
  const Node& command = node.is_map() ? node.at("command") : node;
  if (!command.is_list() || command.items().empty())
    throw command.error(
        "a command is a list of its words, as in [python3, clock.py], and never a line for a "
        "shell");
  for (const Node& word : command.items()) request.command.push_back(word.text());
  if (!draft.options.allows_exec)
    throw node.error("this scenario runs the program {}; if you trust it, give --allow-exec",
                     quote(request.command[0]));
  request.folder = std::filesystem::path(node.place().file).parent_path().string();
  return [=, has_steps = draft.has_steps](Session& session) {
    const linux::Finish finish = node.placed([&] { return linux::attach(request, session); });
    has_steps ? session.run_until(request.duration.value_or(0_ps)) : finish(request.duration);
  };
}

constexpr struct SourceBlock {
  std::string_view key;
  Time powered_for;
  bool is_program;  ///< which starts before the steps, and runs on through them
  Script (*compile)(const Node&, Draft&);
} source_blocks[] = {{"capture", capture::default_powered_for, false, compile_capture},
                     {"firmware", firmware::default_powered_for, true, compile_firmware},
                     {"exec", linux::default_powered_for, true, compile_exec}};

/// Checks the keys of the whole scenario. Null if it has only steps.
const SourceBlock* source_of(const Node& root) {
  Names keys = {"format", "description", "display", "steps", "expect"};
  const SourceBlock* found = nullptr;
  for (const SourceBlock& block : source_blocks) {
    keys.emplace_back(block.key);
    if (root.find(block.key) == nullptr) continue;
    if (found != nullptr)
      throw root.at(block.key).error("a scenario has '{}' or '{}', not both", found->key,
                                     block.key);
    found = &block;
  }
  with_keys(root, display_options(), keys);
  return found;
}

void read_setup(const Node& root, Draft& draft) {
  const Node& display = root.at("display");
  const OptionValues& overrides = draft.options.overrides;
  Setup& setup = draft.scenario.setup;
  draft.given = read_options(root, display_options(), setup);
  draft.given.insert(draft.given.end(), overrides.begin(), overrides.end());
  try {
    apply_options(display_options(), overrides, setup);
  } catch (const InputError& problem) {
    throw display.error("on the command line, {}", problem.what());
  }
  // Options that are each right may not fit together.
  (root.find("options") != nullptr ? root.at("options") : display).placed([&] { setup.glass(); });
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

Scenario parse(const std::string& name, const std::string& text, const steps::Options& options) {
  check_encoding(name, text);
  const Node root = Node::parse(name, text);
  if (!root.is_map())
    throw root.error(
        "this is not a scenario, which starts with a line such as 'display: st7066u-16x2'");
  const Node* const format = root.find("format");
  if (format != nullptr && format->integer(1, INT32_MAX) > format_version)
    throw format->error("format {} needs a newer lcdsim", format->text());
  const SourceBlock* const source = source_of(root);
  const Node *display = &root.at("display"), *steps = root.find("steps");
  Draft draft{{name, display->placed([&] { return Setup(display->text()); }), {}},
              options,
              steps != nullptr};
  Scenario& scenario = draft.scenario;
  if (source != nullptr) scenario.setup.powered_for = source->powered_for;
  read_setup(root, draft);
  if (steps == nullptr && source == nullptr)
    throw root.error(
        "there is nothing to run; give 'steps', or a source such as 'capture' or 'firmware'");

  steps::Context context{scenario.setup, options, source != nullptr && source->is_program};
  std::vector<Script> parts;
  if (source != nullptr) parts.push_back(source->compile(root.at(source->key), draft));
  if (steps != nullptr)
    parts.insert(context.has_program ? parts.end() : parts.begin(),
                 steps::compile_steps(*steps, context));
  if (const Node* expected = root.find("expect")) {
    parts.emplace_back([node = *expected, check = steps::compile_expectations(*expected, context)](
                           Session& session) { node.placed([&] { check(session, true); }); });
  }
  check_files(root, options);
  scenario.setup.caller = Caller::Program;
  scenario.setup.needs_traffic = !context.has_expectations || context.expects_silence;
  scenario.script = [parts](Session& session) {
    for (auto part = parts.begin(); part != parts.end() && !stop_requested(); ++part)
      (*part)(session);
  };
  if (const Node* words = root.find("description"); words != nullptr && words->is_scalar())
    scenario.description = words->text();
  scenario.files = root.paths();
  scenario.has_bus_steps = steps != nullptr && !context.has_program;
  return scenario;
}

Scenario load(const std::string& path, const steps::Options& options) {
  Input input(path);
  const std::string extension = extension_of(path);
  if (extension == ".vcd" || extension == ".csv" || starts_with(input.start(), zip_signature))
    throw InputError("{}: is a capture, not a scenario; use 'lcdsim replay'", path);
  std::string text = input.rest(largest_file);
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  return parse(input.name(), text, options);
}

}  // namespace lcdsim::scenario
