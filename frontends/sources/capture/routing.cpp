#include "routing.hpp"

#include <algorithm>
#include <charconv>
#include <set>

namespace lcdsim::capture {
namespace {

using Indices = std::vector<std::size_t>;

constexpr std::size_t max_channels_listed = 40;

std::string path_of(const Channel& channel) {
  return channel.scope.empty() ? channel.name : channel.scope + "." + channel.name;
}

/// Whether `name` is the path, or the end of it after a scope.
bool answers_to(std::string_view path, std::string_view name) {
  const std::size_t scopes = path.size() - name.size();
  return path.size() >= name.size() && same_name(path.substr(scopes), name) &&
         (scopes == 0 || path[scopes - 1] == '.');
}

Indices channels_named(const Reader& reader, const std::string& name) {
  // Vivado has slashes between its scopes.
  std::string dotted = name;
  std::replace(dotted.begin(), dotted.end(), '/', '.');
  Indices found;
  for (std::size_t index = 0; index < reader.channels.size(); ++index) {
    const std::string path = path_of(reader.channels[index]);
    if (answers_to(path, name) || answers_to(path, dotted)) found.push_back(index);
  }
  return found;
}

/// The likeliest name wins, and then the outer scope. A draw is the user's to break.
std::size_t choose(const Reader& reader, const Port& port, Pin pin, const Indices& candidates) {
  const auto rank = [&](std::size_t index) {
    const Channel& channel = reader.channels[index];
    return std::tuple(harness::meaning_of(channel.name, port).value_or(harness::Meaning{}).rank(),
                      std::count(channel.scope.begin(), channel.scope.end(), '.'),
                      !harness::mentions_display(channel.scope));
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

/// "data" for "data[3]"; empty if the name has no index.
std::string vector_of(const std::string& name) {
  const auto bracket = name.rfind('[');
  return bracket != std::string::npos && name.back() == ']' ? name.substr(0, bracket) : "";
}

/// The data lines that the bits of a vector stand for: by their indices, but four are DB4..7.
std::map<Pin, int> data_lines_of(const std::set<int>& bits, const Port& port) {
  const bool is_nibble = bits.size() == 4 && port.pins.has(Pin::DB7) && !port.needed.has(Pin::DB0);
  std::map<Pin, int> lines;
  for (const int bit : bits) {
    const int line = is_nibble ? 4 + static_cast<int>(lines.size()) : bit;
    if (line >= 0 && line <= static_cast<int>(Pin::DB17) && port.pins.has(static_cast<Pin>(line)))
      lines[static_cast<Pin>(line)] = bit;
  }
  return lines;
}

int index_in(const std::string& name) {
  int index = -1;
  std::from_chars(&name[name.rfind('[') + 1], &name.back(), index);
  return index;
}

/// The channels whose names stand for each pin.
std::map<Pin, Indices> candidates_by_name(const Reader& reader, const Port& port,
                                          const std::vector<PinSet>& routes) {
  std::map<Pin, Indices> candidates;
  std::map<std::string, std::map<int, std::size_t>> data_vectors;
  for (std::size_t index = 0; index < routes.size(); ++index) {
    const Channel& channel = reader.channels[index];
    if (!routes[index].empty()) continue;
    const std::string vector = vector_of(channel.name);
    if (!vector.empty() && harness::pin_meant_by(vector + "[7]", port) == Pin::DB7) {
      data_vectors[channel.scope + "." + vector].emplace(index_in(channel.name), index);
    } else if (const auto pin = harness::pin_meant_by(channel.name, port)) {
      candidates[*pin].push_back(index);
    }
  }
  for (const auto& [path, channels] : data_vectors) {
    std::set<int> bits;
    for (const auto& [bit, index] : channels) bits.insert(bit);
    for (const auto& [pin, bit] : data_lines_of(bits, port))
      candidates[pin].push_back(channels.at(bit));
  }
  return candidates;
}

/// "DB=data" stands for every bit that the vector has.
std::vector<Assignment> with_vectors_expanded(const Reader& reader, const Port& port,
                                              const std::vector<Assignment>& given) {
  std::vector<Assignment> single;
  for (const Assignment& assignment : given) {
    if (!same_name(assignment.name, "DB")) {
      single.push_back(assignment);
      continue;
    }
    std::set<int> bits;
    for (const Channel& channel : reader.channels) {
      if (answers_to(vector_of(path_of(channel)), assignment.value))
        bits.insert(index_in(channel.name));
    }
    const auto lines = data_lines_of(bits, port);
    for (const auto& [pin, bit] : lines)
      single.push_back({to_string(pin), fmt::format("{}[{}]", assignment.value, bit)});
    if (lines.empty()) {
      throw InputError("{}: has no vector {}; its channels are {}", reader.name,
                       quote(assignment.value), list_channels(reader));
    }
  }
  return single;
}

/// Whether an assignment ties its pin high, or low. Some analysers call their channels 0 and 1:
/// then "ch0" says that no tie is meant, and "low" that one is.
std::optional<bool> tie_among(const Reader& reader, const Port& port, const Assignment& assignment,
                              const std::vector<Assignment>& all) {
  using board::BareDigit;
  const auto is_needed = [&](const Assignment& each) {
    return each.value == assignment.value && port.needed.has(harness::find_pin(each.name, port));
  };
  const bool is_channel = !channels_named(reader, assignment.value).empty();
  const auto is_high =
      tie_of(assignment.value, is_channel ? BareDigit::LineIfNeeded : BareDigit::Tie,
             is_needed(assignment));
  if (!is_high || !is_channel) return is_high;
  if (assignment.value.size() > 1) return std::nullopt;  // a channel that is called "low"
  if (std::any_of(all.begin(), all.end(), is_needed)) return is_high;
  throw InputError("{0}: {1}={2} could be channel {2} or a tie; say {1}=ch{2} or {1}={3}",
                   reader.name, assignment.name, assignment.value, *is_high ? "high" : "low");
}

}  // namespace

bool has_default_name(const Channel& channel) {
  const std::string name = lower_case(channel.name);
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const std::string stem(trimmed(name.substr(0, digits)));
  constexpr std::string_view stems[] = {"", "d", "ch", "channel", "channel_", "dio", "column"};
  return digits < name.size() && std::count(std::begin(stems), std::end(stems), stem) > 0;
}

std::string label_of(const Reader& reader, std::size_t channel) {
  const Channel& own = reader.channels[channel];
  if (own.name == "0" || own.name == "1") return "ch" + own.name;
  const bool is_shared = std::any_of(
      reader.channels.begin(), reader.channels.end(),
      [&](auto& other) { return other.signal != own.signal && same_name(other.name, own.name); });
  return is_shared ? path_of(own) : own.name;
}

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
  const auto expanded = with_vectors_expanded(reader, port, assignments);
  for (const Assignment& assignment : expanded) {
    const Pin pin = harness::find_pin(assignment.name, port);
    if (!left_out(port).has(pin)) throw InputError("--pin names {} twice", to_string(pin));
    Indices found = channels_named(reader, assignment.value);
    if (found.empty() && starts_with(lower_case(assignment.value), "ch"))
      found = channels_named(reader, assignment.value.substr(2));
    if (const auto is_high = tie_among(reader, port, assignment, expanded)) {
      tied_by_user = tied_by_user | Levels::all(pin, *is_high ? Level::High : Level::Low);
    } else if (found.empty()) {
      throw InputError("{}: has no channel {}; its channels are {}", reader.name,
                       quote(assignment.value), list_channels(reader));
    } else {
      connect(pin, choose(reader, port, pin, found));
    }
  }

  for (const auto& [pin, candidates] : candidates_by_name(reader, port, routes)) {
    // A board may switch its backlight with either level.
    if (!(left_out(port) - port.outputs - Pin::BL).has(pin)) continue;
    const std::size_t channel = choose(reader, port, pin, candidates);
    connect(pin, channel);
    if (has_default_name(reader.channels[channel])) guessed |= pin;
  }
  // Some of D0 to D3 are what is left over of an analyser's channels, not a part of the bus.
  constexpr PinSet low_nibble = Pin::DB0 | Pin::DB1 | Pin::DB2 | Pin::DB3;
  if (left_out(port).any_of(low_nibble)) disconnect(guessed & (low_nibble - port.needed));
}

PinSet Routing::tied_for_want(const Port& port) const {
  return port
      .ties(left_out(port) - supplies -
            (captured.any_of(video_controls) ? PinSet() : video_controls))
      .driven();
}

void Routing::connect(Pin pin, std::size_t channel) {
  routes[channel] |= pin;
  captured |= pin;
}

void Routing::disconnect(PinSet pins) {
  for (PinSet& route : routes) route = route - pins;
  captured = captured - pins;
  guessed = guessed - pins;
}

}  // namespace lcdsim::capture
