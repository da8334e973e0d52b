#include <algorithm>
#include <filesystem>
#include <set>

#include <fnmatch.h>
#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>

#include "suite.hpp"

namespace lcdsim::suite {
namespace {

namespace fs = std::filesystem;

/// Follows links to folders, but to each folder only once.
Names scenarios_under(const std::string& place) {
  Names found;
  std::set<std::string> folders = {canonical_path(place)};
  std::error_code error, ignored;
  for (fs::recursive_directory_iterator
           entry(place, fs::directory_options::follow_directory_symlink, error),
       end;
       !error && entry != end; entry.increment(error)) {
    const fs::path& path = entry->path();
    const bool is_linked_folder = entry->is_symlink(ignored) && entry->is_directory(ignored);
    const auto is_searched = [&, target = is_linked_folder ? canonical_path(path) + "/"
                                                           : ""](const std::string& folder) {
      return starts_with(target, folder + "/");
    };
    if (starts_with(path.filename().string(), ".") ||
        std::any_of(folders.begin(), folders.end(), is_searched)) {
      entry.disable_recursion_pending();
    } else if (is_linked_folder) {
      folders.insert(canonical_path(path));
    } else if (extension_of(path) == ".yaml" || extension_of(path) == ".yml") {
      found.push_back(path);
    } else if (!path.has_extension() && !entry->exists(ignored)) {
      throw InputError("{}: is a link to nothing, so scenarios may be missing", path.string());
    }
  }
  if (error) throw InputError("{}: cannot be searched: {}", place, error.message());
  return found;
}

}  // namespace

Names find_scenarios(const Names& places) {
  Names paths;
  for (const auto& place : places) {
    std::error_code ignored;
    if (!fs::is_directory(place, ignored)) {
      paths.push_back(place);
      continue;
    }
    Names found = scenarios_under(place);
    if (found.empty()) throw InputError("{}: holds no .yaml or .yml scenario", place);
    std::sort(found.begin(), found.end());
    paths.insert(paths.end(), found.begin(), found.end());
  }
  return paths;
}

Names select(const Names& paths, const std::string& filter, const std::string& shard) {
  const Names parts = split(shard.empty() ? "1/1" : shard, '/');
  if (parts.size() != 2) throw InputError("--shard takes I/N, as in 1/4; got {}", quote(shard));
  std::int64_t shards = 1, own = 1;
  try {
    shards = parse_integer(parts[1], 1, 10'000);
    own = parse_integer(parts[0], 1, shards);
  } catch (const InputError& problem) {
    throw InputError("--shard {}: {}", shard, problem.what());
  }
  Names chosen;
  std::int64_t matches = 0;
  for (const auto& path : paths) {
    if (fnmatch(("*" + filter + "*").c_str(), path.c_str(), 0) == 0 &&
        matches++ % shards == own - 1)
      chosen.push_back(path);
  }
  if (matches == 0)
    throw InputError("--filter {} matches none of the {} scenarios", quote(filter), paths.size());
  return chosen;
}

std::vector<Task> corners_of(const Task& task) {
  std::vector<Task> corners;
  const scenario::Scenario scenario = task.make({});
  const Setup& setup = scenario.setup;
  // The run's own supply stands for its column of limits, and a typical one for the other.
  std::vector<Voltage> supplies = {setup.vdd};
  const Voltage other = setup.at_five_volts() ? 3.3_V : 5.0_V;
  if (setup.supply_range().has(other)) supplies.push_back(other);
  for (const Voltage supply : supplies) {
    Setup corner = setup;
    corner.vdd = supply;
    const auto [slow, typical, fast] = setup.family().oscillator(corner);
    for (const auto& [name, frequency] :
         {std::pair{"slow", slow}, {"typ", typical}, {"fast", fast}}) {
      if (frequency.hertz == typical.hertz && !same_name(name, "typ")) continue;
      corners.push_back({fmt::format("{} [{}, {}]", task.name, to_string(supply), name),
                         task.file,
                         task.make,
                         {{{"vdd", fmt::format("{}", supply.volts)},
                           {"start-up-vdd", fmt::format("{}", setup.start_up_supply().volts)},
                           {"osc", name}}}});
    }
  }
  if (!scenario.corners.has_speed_range) return corners;
  std::vector<Task> at_speeds;
  for (const Task& corner : corners) {
    for (const auto& [name, speed] : mcu::cpu_speeds) {
      Task& added = at_speeds.emplace_back(corner);
      added.name.insert(added.name.size() - 1, fmt::format(", cpu {}", name));
      added.corner.overrides.push_back({"cpu", std::string(name)});
    }
  }
  if (!setup.is_powered_for_given) {
    at_speeds.push_back(
        {task.name + " [cold start]",
         task.file,
         task.make,
         {{{"powered-for", to_string(scenario.corners.start_up)}, {"cpu", "fast"}}}});
  }
  return at_speeds;
}

}  // namespace lcdsim::suite
