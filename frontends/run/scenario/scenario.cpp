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

#include "journal.hpp"

namespace lcdsim::scenario {
namespace {

constexpr int format_version = 1;

/// The pairs of a map, with a list as its items and commas.
std::vector<Assignment> assignments_at(const steps::Node& source, std::string_view key) {
  std::vector<Assignment> pairs;
  if (source.find(key) == nullptr) return pairs;
  for (const auto& [name, value] : source.at(key).entries()) {
    Names items;
    for (const steps::Node& item : value.items()) items.push_back(item.text());
    pairs.push_back({name.text(), joined(items, ",")});
  }
  return pairs;
}

std::optional<Frequency> frequency_at(const steps::Node& map, std::string_view key) {
  const steps::Node* node = map.find(key);
  if (node == nullptr) return std::nullopt;
  return node->placed([&] { return parse_frequency(node->text()); });
}

Script compile_capture(const steps::Node& node) {
  capture::Request request;
  request.path =
      (node.is_map()
           ? node.with_keys({"file", "pins", "sample-rate", "time-unit", "after-init"}).at("file")
           : node)
          .path();
  if (node.is_map()) {
    request.pins = assignments_at(node, "pins");
    request.hints.sample_rate = frequency_at(node, "sample-rate");
    if (const steps::Node* unit = node.find("time-unit")) request.hints.time_unit = unit->time();
    if (const steps::Node* flag = node.find("after-init")) request.after_init = flag->boolean();
  }
  return [=](Session& session) {
    session.host().driver().flush();
    session.steps.add(session.host().driver().now() + 1_ps) = {};
    node.placed(
        [&] { capture::replay(*capture::open(request.path, request.hints), request, session); });
  };
}

firmware::Request request_of(const steps::Node& node) {
  node.with_keys({"file", "mcu", "board", "clock", "cpu", "pins", "for", "input", "button",
                  "i2c-device", "serial-in"});
  const auto text_at = [&](std::string_view key) {
    return node.find(key) != nullptr ? node.at(key).text() : std::string();
  };
  firmware::Request request{node.at("file").path(), text_at("mcu"),
                            text_at("board"),       frequency_at(node, "clock"),
                            mcu::CpuSpeed::Typical, assignments_at(node, "pins")};
  if (const steps::Node* cpu = node.find("cpu"))
    request.speed =
        cpu->placed([&] { return find_named(mcu::cpu_speeds, cpu->text(), "CPU speed").value; });
  request.inputs.levels = assignments_at(node, "input");
  request.inputs.buttons = assignments_at(node, "button");
  request.inputs.i2c_devices = assignments_at(node, "i2c-device");
  if (const steps::Node* file = node.find("serial-in"))
    request.inputs.serial = file->placed([&] { return read_bytes(file->path(), largest_file); });
  return request;
}

Script compile_firmware(const steps::Node& node, const firmware::Request& request) {
  const Time duration = node.find("for") != nullptr ? node.at("for").time() : 0_ps;
  return [=](Session& session) {
    node.placed([&] { attach_firmware(request, session); });
    session.run_until(duration);
  };
}

/// Without steps or a time, the program runs to its end.
Script compile_exec(const steps::Node& node, const steps::Options& options, bool has_steps) {
  const Names settings = {"call-cost", "i2c-clock", "spi-buffer", "date"};
  linux::Request request;
  std::optional<Time> duration;
  if (node.is_map()) {
    Names keys = {"command", "pins", "for", "input", "button", "i2c-device"};
    keys.insert(keys.end(), settings.begin(), settings.end());
    node.with_keys(keys);
    request = {{},
               assignments_at(node, "pins"),
               {assignments_at(node, "input"),
                assignments_at(node, "button"),
                assignments_at(node, "i2c-device"),
                {},
                {}}};
    for (const std::string& name : settings) {
      if (const steps::Node* value = node.find(name))
        value->placed([&] { request.set(name, value->text()); });
    }
    if (const steps::Node* time = node.find("for")) duration = time->time();
  }
  const steps::Node& command = node.is_map() ? node.at("command") : node;
  if (!command.is_list() || command.items().empty())
    throw command.error(
        "a command is a list of its words, as in [python3, clock.py], and never a line for a "
        "shell");
  for (const steps::Node& word : command.items()) request.command.push_back(word.text());
  if (!options.allows_exec)
    throw node.error("this scenario runs the program {}; if you trust it, give --allow-exec",
                     quote(request.command[0]));
  request.folder = std::filesystem::path(node.place().file).parent_path().string();
  return [=](Session& session) {
    const linux::Finish finish = node.placed([&] { return linux::attach(request, session); });
    has_steps ? session.run_until(duration.value_or(0_ps)) : finish(duration);
  };
}

Setup read_setup(const steps::Node& root, const steps::Options& options) {
  const steps::Node& display = root.at("display");
  Setup setup = display.placed([&] { return Setup(display.text()); });
  if (root.find("firmware") != nullptr) setup.powered_for = firmware::default_powered_for;
  if (root.find("exec") != nullptr) setup.powered_for = linux::default_powered_for;
  if (root.find("capture") != nullptr) setup.powered_for = capture::default_powered_for;
  const auto set = [&](std::string_view name, const steps::Node& value) {
    value.placed([&] { setup.set(name, value.text()); });
  };
  for (const char* name : {"bus", "vdd", "limits", "osc", "powered-for", "overclock", "rotate"}) {
    if (const steps::Node* value = root.find(name)) set(name, *value);
  }
  if (const steps::Node* strict = root.find("strict")) setup.strict = strict->boolean();
  if (const steps::Node* rules = root.find("allow")) {
    for (const steps::Node& rule : rules->items()) set("allow", rule);
  }
  if (const steps::Node* given = root.find("options")) {
    for (const auto& [key, value] : given->entries()) set(key.text(), value);
  }
  for (const auto& [name, value] : options.settings) {
    try {
      setup.set(name, value);
    } catch (const InputError& problem) {
      throw display.error("{} on the command line: {}", name, problem.what());
    }
  }
  // Options that are each right may not fit together.
  (root.find("options") != nullptr ? root.at("options") : display).placed([&] { setup.glass(); });
  return setup;
}

void check_files(const steps::Node& root, const steps::Options& options) {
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
  const steps::Node root = steps::Node::parse(name, text);
  if (!root.is_map())
    throw root.error(
        "this is not a scenario, which starts with a line such as 'display: st7066u-16x2'");
  const steps::Node* const format = root.find("format");
  if (format != nullptr && format->integer(1, INT32_MAX) > format_version)
    throw format->error("format {} needs a newer lcdsim", format->text());
  root.with_keys({"format", "description", "display", "bus", "vdd", "osc", "limits", "powered-for",
                  "overclock", "rotate", "allow", "strict", "options", "steps", "capture",
                  "firmware", "exec", "expect"});
  Setup setup = read_setup(root, options);

  const steps::Node *steps = root.find("steps"), *capture = root.find("capture"),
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
  auto request = firmware != nullptr ? request_of(*firmware) : firmware::Request();
  request.speed = speed.value_or(request.speed);
  if (firmware != nullptr) parts.push_back(compile_firmware(*firmware, request));
  if (program != nullptr) parts.push_back(compile_exec(*program, options, steps != nullptr));
  if (steps != nullptr) parts.push_back(steps::compile_steps(*steps, context));
  if (capture != nullptr) parts.push_back(compile_capture(*capture));
  if (const steps::Node* expected = root.find("expect")) {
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
  const steps::Node* const description = root.find("description");
  return {name,
          setup,
          script,
          firmware != nullptr ? firmware->at("file").path() : "",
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
