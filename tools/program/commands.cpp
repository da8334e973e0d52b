#include <algorithm>
#include <filesystem>

#include <dlfcn.h>
#include <fcntl.h>
#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/outputs/report/manual.hpp>
#include <lcdsim/frontends/sources/capture/replay.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <lcdsim/frontends/sources/linux/linux.hpp>
#include <lcdsim/models/core/plugin.hpp>
#include <poll.h>
#include <unistd.h>

#include "process.hpp"
#include "runs.hpp"

namespace lcdsim::program {
namespace {

using scenario::Scenario;
using suite::Corner;

constexpr Time default_duration = 2_s;

OptionValues values_at(const Corner& corner, const Arguments& given) {
  OptionValues values = given.values;
  values.insert(values.end(), corner.overrides.begin(), corner.overrides.end());
  return values;
}

Setup setup_of(const Arguments& given, Time powered_for, const Corner& corner) {
  Setup setup(given.display);
  setup.powered_for = powered_for;
  setup.caller = Caller::Program;
  setup.needs_traffic = given.command != "view";
  apply_options(display_options(), values_at(corner, given), setup);
  return setup;
}

/// CI leaves a pipe open that nothing ever comes from, so this waits only for a moment.
std::string piped_input() {
  constexpr int milliseconds = 200;
  pollfd input{STDIN_FILENO, POLLIN, 0};
  const bool is_readable = (fcntl(STDIN_FILENO, F_GETFL) & O_ACCMODE) != O_WRONLY;
  return is_readable && isatty(STDIN_FILENO) == 0 && poll(&input, 1, milliseconds) > 0
             ? read_bytes("-", largest_piped_input)
             : "";
}

/// Whatever may come from a pipe has been read, once for all corners.
using MakeScenario = std::function<Scenario(const Corner&)>;

MakeScenario replay(const Arguments& given) {
  capture::Request request;
  request.path = given.operands[0];
  request.works_out_wiring = true;
  apply_options(capture::options(), given.values, request);
  return [&given, request](const Corner& corner) -> Scenario {
    setup_of(given, {}, corner);  // so that a typo shows before the file is waited for
    const std::shared_ptr<capture::Reader> reader = capture::open(request.path, request.hints);
    return {reader->name,
            setup_of(given, reader->powered_for.value_or(capture::default_powered_for), corner),
            [=](Session& session) { capture::replay(*reader, request, session); }};
  };
}

MakeScenario run_firmware(const Arguments& given) {
  firmware::Request usual;
  usual.path = given.operands[0];
  apply_options(firmware::options(), given.values, usual);
  usual.probe_for = std::max(usual.duration.value_or(0_ps), default_duration);
  return [&given, usual](const Corner& corner) -> Scenario {
    firmware::Request request = usual;
    apply_options(firmware::options(), corner.overrides, request);
    const auto script = [&given, request](Session& session) {
      scenario::attach_firmware(request, given.values, session);
      if (request.duration || !given.is_live())
        return session.run_until(request.duration.value_or(default_duration));
      while (session.is_live() && !stop_requested())
        session.run_until(session.end_of_slice(session.host().driver().now()));
    };
    return {request.path,
            setup_of(given, firmware::default_powered_for, corner),
            script,
            request.path,
            {},
            {},
            firmware::corners_of(request)};
  };
}

MakeScenario run_program(const Arguments& given) {
  linux::Request request;
  request.command = given.operands;
  apply_options(linux::options(), given.values, request);
  request.input = given.corners ? std::optional(piped_input()) : std::nullopt;
  request.writes_standard_output = !given.corners && !takes_standard_output(given);
  return [&given, request](const Corner& corner) -> Scenario {
    return {joined(request.command, " "), setup_of(given, linux::default_powered_for, corner),
            [request](Session& session) { linux::attach(request, session)(request.duration); }};
  };
}

std::string file_at(const std::string& path) { return path == "-" ? "" : path; }

std::vector<suite::Task> tasks_of(const Arguments& given) {
  if (given.command == "exec") return {{joined(given.operands, " "), {}, run_program(given)}};
  const std::string& file = given.operands[0];
  if (given.command == "replay") return {{file, file_at(file), replay(given)}};
  if (given.command == "firmware") return {{file, file_at(file), run_firmware(given)}};
  std::vector<suite::Task> tasks;
  for (const auto& path :
       suite::select(suite::find_scenarios(given.operands), given.filter, given.shard)) {
    tasks.push_back({path, file_at(path), [&given, path](const Corner& corner) {
                       return scenario::load(
                           path, {values_at(corner, given), given.update, given.diff_folder,
                                  given.allows_exec, corner.files_of_others, given.corners});
                     }});
  }
  return tasks;
}

std::vector<suite::Task> at_corners(const std::vector<suite::Task>& tasks) {
  std::vector<suite::Task> all;
  for (const auto& task : tasks) {
    if (task.name == "-" || is_stream(task.file))
      throw InputError(
          "--corners reads its input several times, so that cannot be standard input or a pipe");
    try {
      const auto corners = suite::corners_of(task);
      all.insert(all.end(), corners.begin(), corners.end());
    } catch (const InputError&) {
      all.push_back(task);  // which reports the error in its turn
    }
  }
  return all;
}

void load_plugin(const std::string& path) {
  void* const module = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW);
  const void* const entry = module != nullptr ? dlsym(module, "lcdsim_plugin") : nullptr;
  if (entry == nullptr) throw InputError("{}: is not a plugin for lcdsim: {}", path, dlerror());
  const Plugin& plugin = *static_cast<const Plugin*>(entry);
  if (plugin.built_with() != version()) {
    throw InputError("{}: was built with lcdsim {}; build it again with {}", path,
                     plugin.built_with(), version());
  }
  catalogue().add(plugin.family());
}

std::string explain(const std::string& topic, bool in_markdown) {
  if (!in_markdown)
    return topic.empty() ? report::manual::list_rules() : report::manual::explain(find_rule(topic));
  std::vector<Named<const Part*>> chips;
  for (const Part* part : catalogue().parts()) chips.push_back({part->name, part});
  return report::manual::rules_page(*find_named(chips, topic, "chip").value);
}

}  // namespace

ExitStatus execute(const Arguments& given) {
  for (const std::string& path : given.plugins) load_plugin(path);
  if (given.command == "list" || given.command == "explain") {
    const std::string topic = given.operands.empty() ? "" : given.operands[0];
    print(given, given.command == "explain" ? explain(topic, given.markdown)
                 : topic.empty()            ? report::manual::list_displays()
                                            : report::manual::describe_display(topic));
    return passed;
  }
  if (given.timeout) stop_after(*given.timeout);
  if (given.command == "view") {
    const auto make = [&](const Corner& corner) -> Scenario {
      return {given.display, setup_of(given, capture::default_powered_for, corner),
              [](Session& /*session*/) {}};
    };
    return run_one(given, {given.display, {}, make});
  }
  const auto tasks = tasks_of(given);
  if (stop_requested()) throw InputError("it was stopped");
  std::error_code ignored;
  const bool is_single =
      given.command != "run" || (given.operands.size() == 1 && tasks.size() == 1 &&
                                 !std::filesystem::is_directory(given.operands[0], ignored));
  if (is_single && !given.corners) return run_one(given, tasks[0]);
  cancel_timeout();  // each run has its own
  return run_suite(given, given.corners ? at_corners(tasks) : tasks);
}

}  // namespace lcdsim::program
