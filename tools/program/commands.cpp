#include <algorithm>
#include <filesystem>

#include <dlfcn.h>
#include <fcntl.h>
#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/outputs/report/manual.hpp>
#include <lcdsim/frontends/run/scenario/journal.hpp>
#include <lcdsim/frontends/sources/capture/replay.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <lcdsim/frontends/sources/linux/exec.hpp>
#include <lcdsim/models/core/plugin.hpp>
#include <poll.h>
#include <unistd.h>

#include "process.hpp"
#include "runs.hpp"

namespace lcdsim::program {
namespace {

using scenario::Scenario;
using steps::Settings;
using suite::Corner;

constexpr Time default_duration = 2_s;
constexpr std::size_t max_piped_input = std::size_t{2} << 20;

Settings settings_of(const Arguments& given, const Corner& corner) {
  Settings settings(given.settings.begin(), given.settings.end());
  for (const auto& rule : given.allowed) settings.emplace_back("allow", rule);
  if (given.strict) settings.emplace_back("strict", "true");
  for (const auto& text : given.options) {
    const auto equals = text.find('=');
    if (equals == std::string::npos)
      throw InputError("--set takes NAME=VALUE; got {}", quote(text));
    settings.emplace_back(text.substr(0, equals), text.substr(equals + 1));
  }
  settings.insert(settings.end(), corner.settings.begin(), corner.settings.end());
  return settings;
}

Setup setup_of(const Arguments& given, Time powered_for, const Corner& corner) {
  Setup setup(given.display);
  setup.powered_for = powered_for;
  setup.caller = Caller::Program;
  setup.needs_traffic = given.command != "view";
  for (const auto& [name, value] : settings_of(given, corner)) {
    try {
      setup.set(name, value);
    } catch (const InputError& problem) {
      const bool has_flag = name == "allow" || given.settings.count(name) > 0;
      throw InputError("--{}{}: {}", has_flag ? "" : "set ", name, problem.what());
    }
  }
  return setup;
}

Assignment assignment_of(std::string_view text,
                         std::string_view usage = "--pin takes PIN=SOURCE, as in RW=0") {
  const auto equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0 || equals + 1 == text.size())
    throw InputError("{}; got {}", usage, quote(text));
  return {std::string(trimmed(text.substr(0, equals))),
          std::string(trimmed(text.substr(equals + 1)))};
}

std::vector<Assignment> pins_of(const Arguments& given) {
  std::vector<Assignment> pins;
  for (const auto& text : given.pins) pins.push_back(assignment_of(text));
  return pins;
}

template <class Request>
void add_inputs(const Arguments& given, Request& request) {
  for (const auto& text : given.inputs)
    request.inputs.levels.push_back(assignment_of(text, "--input takes PIN=VALUE, as in A0=2.5V"));
  for (const auto& text : given.buttons)
    request.inputs.buttons.push_back(assignment_of(text, "--button takes NAME=PIN, as in UP=PD2"));
  for (const auto& text : given.i2c_devices) {
    request.inputs.i2c_devices.push_back(
        text.find('=') == std::string::npos
            ? Assignment{text, {}}
            : assignment_of(text, "--i2c-device takes ADDRESS=BYTES"));
  }
}

Scenario replay(const Arguments& given, const Corner& corner) {
  capture::Request request{given.files[0],
                           {option("--sample-rate", given.sample_rate, parse_frequency),
                            option("--time-unit", given.time_unit, parse_time)},
                           pins_of(given),
                           given.after_init};
  request.works_out_wiring = true;
  setup_of(given, {}, corner);  // so that a typo shows before the file is waited for
  const std::shared_ptr<capture::Reader> reader = capture::open(request.path, request.hints);
  return {reader->name,
          setup_of(given, reader->powered_for.value_or(capture::default_powered_for), corner),
          [=](Session& session) { capture::replay(*reader, request, session); }};
}

Scenario run_firmware(const Arguments& given, const std::string& serial_in, const Corner& corner) {
  firmware::Request request{given.files[0],
                            given.mcu,
                            given.board,
                            option("--clock", given.clock, parse_frequency),
                            mcu::CpuSpeed::Typical,
                            pins_of(given)};
  const auto duration = option("--for", given.duration, parse_time);
  const auto speed = option("--cpu", given.cpu, [](auto& text) {
    return find_named(mcu::cpu_speeds, text, "CPU speed").value;
  });
  request.speed = corner.speed.value_or(speed.value_or(request.speed));
  request.probe_for = std::max(duration.value_or(0_ps), default_duration);
  add_inputs(given, request);
  request.inputs.serial = serial_in;
  request.inputs.touch = option("--touch", given.touch, [](const std::string& text) {
    const Names parts = split(text, ',');
    if (parts.size() != 2) throw InputError("{} is not X,Y", quote(text));
    return Point{static_cast<int>(parse_integer(parts[0], 0, 9999)),
                 static_cast<int>(parse_integer(parts[1], 0, 9999))};
  });
  const auto script = [request, duration, is_live = given.live](Session& session) {
    scenario::attach_firmware(request, session);
    if (duration || !is_live) return session.run_until(duration.value_or(default_duration));
    while (session.is_live() && !stop_requested())
      session.run_until(session.end_of_slice(session.host().driver().now()));
  };
  return {request.path,
          setup_of(given, firmware::default_powered_for, corner),
          script,
          request.path,
          {},
          {},
          firmware::spread_of(request)};
}

Scenario run_program(const Arguments& given, const std::string& input, const Corner& corner) {
  linux::Request request{given.program, pins_of(given)};
  add_inputs(given, request);
  for (const auto& setting : given.program_settings) {
    option("--" + setting.first, setting.second, [&](const std::string& value) {
      request.set(setting.first, value);
      return true;
    });
  }
  request.input = given.corners ? std::optional(input) : std::nullopt;
  request.writes_standard_output = !given.corners && !takes_standard_output(given);
  const auto limit = option("--for", given.duration, parse_time);
  return {joined(given.program, " "), setup_of(given, linux::default_powered_for, corner),
          [=](Session& session) { linux::attach(request, session)(limit); }};
}

std::string file_at(const std::string& path) { return path == "-" ? "" : path; }

/// CI leaves a pipe open that nothing ever comes from, so this waits only for a moment.
std::string piped_input() {
  constexpr int milliseconds = 200;
  pollfd input{STDIN_FILENO, POLLIN, 0};
  const bool is_readable = (fcntl(STDIN_FILENO, F_GETFL) & O_ACCMODE) != O_WRONLY;
  return is_readable && isatty(STDIN_FILENO) == 0 && poll(&input, 1, milliseconds) > 0
             ? read_bytes("-", max_piped_input)
             : "";
}

/// What may come from a pipe is read here, once for all corners.
std::vector<suite::Task> tasks_of(const Arguments& given) {
  if (given.command == "exec") {
    return {{joined(given.program, " "),
             {},
             [&given, input = given.corners ? piped_input() : ""](const Corner& corner) {
               return run_program(given, input, corner);
             }}};
  }
  if (given.command != "run") {
    const std::string input =
        given.serial_in.empty() ? "" : read_bytes(given.serial_in, max_piped_input);
    return {{given.files[0], file_at(given.files[0]), [&given, input](const Corner& corner) {
               return given.command == "replay" ? replay(given, corner)
                                                : run_firmware(given, input, corner);
             }}};
  }
  std::vector<suite::Task> tasks;
  for (const auto& path :
       suite::select(suite::find_scenarios(given.files), given.filter, given.shard)) {
    tasks.push_back({path, file_at(path), [&given, path](const Corner& corner) {
                       return scenario::load(
                           path,
                           {settings_of(given, corner), given.update, given.diff_folder,
                            given.allows_exec, corner.files_of_others, given.corners},
                           corner.speed);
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

std::string explain(const Arguments& given) {
  if (!given.markdown)
    return given.topic.empty() ? report::manual::list_rules()
                               : report::manual::explain(find_rule(given.topic));
  std::vector<Named<const Part*>> chips;
  for (const Part* part : catalogue().parts()) chips.push_back({part->name, part});
  return report::manual::rules_page(*find_named(chips, given.topic, "chip").value);
}

}  // namespace

ExitStatus execute(const Arguments& given) {
  for (const std::string& path : given.plugins) load_plugin(path);
  if (given.command == "list" || given.command == "explain") {
    const bool lists_all = given.topic.empty();
    print(given, given.command == "explain" ? explain(given)
                 : lists_all                ? report::manual::list_displays()
                                            : report::manual::describe_display(given.topic));
    return passed;
  }
  if (const auto timeout = option("--timeout", given.timeout, parse_time)) stop_after(*timeout);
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
      given.command != "run" || (given.files.size() == 1 && tasks.size() == 1 &&
                                 !std::filesystem::is_directory(given.files[0], ignored));
  if (is_single && !given.corners) return run_one(given, tasks[0]);
  cancel_timeout();  // each run has its own
  return run_suite(given, given.corners ? at_corners(tasks) : tasks);
}

}  // namespace lcdsim::program
