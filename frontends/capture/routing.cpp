#include <algorithm>

#include "replay.hpp"

namespace lcdsim::capture {
namespace {

using Indices = std::vector<std::size_t>;

constexpr std::size_t max_channels_listed = 40;

std::string path_of(const Channel& channel) {
  return channel.scope.empty() ? channel.name : channel.scope + "." + channel.name;
}

Indices channels_named(const Reader& reader, const std::string& name) {
  Indices found;
  const std::string ending = lower_case("." + name);
  for (std::size_t index = 0; index < reader.channels.size(); ++index) {
    const std::string path = lower_case("." + path_of(reader.channels[index]));
    if (path.size() >= ending.size() && path.substr(path.size() - ending.size()) == ending)
      found.push_back(index);
  }
  return found;
}

/// The pin's own name beats a synonym, and an outer scope an inner one. A tie is the user's to
/// break.
std::size_t choose(const Reader& reader, Pin pin, const Indices& candidates) {
  const auto rank = [&](std::size_t index) {
    const Channel& channel = reader.channels[index];
    return std::pair(!same_name(channel.name, to_string(pin)),
                     std::count(channel.scope.begin(), channel.scope.end(), '.'));
  };
  const std::size_t best = *std::min_element(candidates.begin(), candidates.end(),
                                             [&](auto a, auto b) { return rank(a) < rank(b); });
  for (const std::size_t other : candidates) {
    if (rank(other) != rank(best) || reader.channels[other].signal == reader.channels[best].signal)
      continue;
    const std::string first = path_of(reader.channels[best]);
    if (same_name(first, path_of(reader.channels[other])))
      throw InputError("{}: two channels are called {}; rename one", reader.name, quote(first));
    throw InputError("{}: both {} and {} could be {}; choose with --pin {}={}", reader.name,
                     quote(first), quote(path_of(reader.channels[other])), to_string(pin),
                     to_string(pin), first);
  }
  return best;
}

/// "DB=data" stands for every bit that the vector has.
std::vector<Assignment> with_vectors_expanded(const Reader& reader, const Port& port,
                                              const std::vector<Assignment>& given) {
  std::vector<Assignment> single;
  for (const Assignment& assignment : given) {
    if (!same_name(assignment.pin, "DB")) {
      single.push_back(assignment);
      continue;
    }
    const std::size_t before = single.size();
    for (const Pin pin : (port.pins & db0_17.pins()).list()) {
      const auto bit = fmt::format("{}[{}]", assignment.source, static_cast<int>(pin));
      if (!channels_named(reader, bit).empty()) single.push_back({to_string(pin), bit});
    }
    if (single.size() == before) {
      throw InputError("{}: has no vector {}; its channels are {}", reader.name,
                       quote(assignment.source), list_channels(reader));
    }
  }
  return single;
}

/// The level that an assignment ties its pin to. Some analysers call their channels 0 and 1: then
/// "ch0" says that no tie is meant, and "low" that one is.
std::optional<Level> tie_of(const Reader& reader, const Port& port, const Assignment& assignment,
                            const std::vector<Assignment>& all) {
  if (channels_named(reader, assignment.source).empty()) return assignment.tie();
  const auto is_needed = [&](const Assignment& each) {
    return each.source == assignment.source && port.needed.has(find_pin(each.pin, port));
  };
  if (!assignment.is_digit() || is_needed(assignment)) return std::nullopt;
  if (std::any_of(all.begin(), all.end(), is_needed)) return assignment.tie();
  throw InputError("{0}: {1}={2} could be channel {2} or a tie; say {1}=ch{2} or {1}={3}",
                   reader.name, assignment.pin, assignment.source,
                   assignment.tie() == Level::Low ? "low" : "high");
}

}  // namespace

std::string list_channels(const Reader& reader) {
  Names names;
  for (const Channel& channel : reader.channels) {
    if (std::find(names.begin(), names.end(), channel.name) == names.end())
      names.push_back(channel.name);
    if (names.size() == max_channels_listed) return joined(names) + " and more";
  }
  return names.empty() ? "none" : joined(names);
}

Routing::Routing(const Reader& reader, const Port& port, const std::vector<Assignment>& assignments)
    : routes(reader.channels.size()) {
  const auto connect = [&](Pin pin, const Indices& candidates) {
    routes[choose(reader, pin, candidates)] |= pin;
    captured |= pin;
  };
  const auto expanded = with_vectors_expanded(reader, port, assignments);
  for (const Assignment& assignment : expanded) {
    const Pin pin = find_pin(assignment.pin, port);
    if ((captured | ties.driven()).has(pin))
      throw InputError("--pin names {} twice", to_string(pin));
    Indices found = channels_named(reader, assignment.source);
    if (found.empty() && starts_with(assignment.source, "ch"))
      found = channels_named(reader, assignment.source.substr(2));
    if (const auto tie = tie_of(reader, port, assignment, expanded)) {
      ties = ties | Levels::all(pin, *tie);
    } else if (found.empty()) {
      throw InputError("{}: has no channel {}; its channels are {}", reader.name,
                       quote(assignment.source), list_channels(reader));
    } else {
      connect(pin, found);
    }
  }

  std::array<Indices, pin_count> by_name;
  for (std::size_t index = 0; index < routes.size(); ++index) {
    const auto pin =
        routes[index].empty() ? pin_meant_by(reader.channels[index].name, port) : std::nullopt;
    if (pin) by_name[static_cast<std::size_t>(*pin)].push_back(index);
  }
  for (const Pin pin : (port.pins - port.outputs - captured - ties.driven()).list()) {
    if (const auto& found = by_name[static_cast<std::size_t>(pin)]; !found.empty())
      connect(pin, found);
  }

  const PinSet given = captured | ties.driven();
  missing = port.needed - given;
  tied_by_user = ties.driven();
  ties = ties | port.ties(port.pins - given);
}

}  // namespace lcdsim::capture
