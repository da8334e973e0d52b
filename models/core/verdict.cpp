#include "verdict.hpp"

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {
namespace {

template <class Entry>
const Entry* entry_for(const std::vector<Entry>& entries, std::string_view rule) {
  for (const auto& entry : entries) {
    if (same_name(entry.rule, rule)) return &entry;
  }
  return nullptr;
}

bool is_users(const SourceLine& place) { return !place.in_library; }

/// The user's own line first, then the library's below it on one line, then the callers.
std::string origin_lines(const Origin& origin) {
  auto own = std::find_if(origin.begin(), origin.end(), is_users);
  if (own == origin.end()) own = origin.begin();
  if (own == origin.end()) return {};
  std::string text = "\n  at " + to_string(*own);
  if (own != origin.begin()) {
    SourceLine innermost = origin.front();
    innermost.file.erase(0, innermost.file.rfind('/') + 1);
    const std::string& entry = std::prev(own)->function;
    text += own - origin.begin() == 1 || entry.empty()
                ? "\n    through " + to_string(innermost)
                : fmt::format("\n    through {}, down to {}", entry, to_string(innermost));
  }
  for (auto caller = std::next(own); caller != origin.end(); ++caller) {
    if (is_users(*caller) || !is_users(*own)) text += "\n    called from " + to_string(*caller);
  }
  return text;
}

/// The first of the user's lines at which the interval's beginning differs from its end.
std::string beginning_line(const Finding& finding) {
  const Origin &began = finding.began, &ended = finding.origin;
  auto differs = std::mismatch(began.rbegin(), began.rend(), ended.rbegin(), ended.rend(),
                               [](auto& a, auto& b) { return to_string(a) == to_string(b); })
                     .first;
  if (differs == began.rend() || !is_users(*differs)) return {};
  // Without its callers, the line that both ends share says nothing.
  if (began.size() == 1 && !ended.empty() && to_string(began[0]) == to_string(ended[0])) return {};
  return "\n  measured from " + to_string(*differs);
}

std::string_view effect_line(Effect effect) {
  return lookup<std::string_view>(
      effect, {{Effect::None, ""},
               {Effect::Taken, "\n  data: taken anyway"},
               {Effect::Lost, "\n  data: lost"},
               {Effect::Undefined, "\n  data: undefined; a real part may differ from the model"}});
}

std::string part_line(const Finding& part, const Finding& whole) {
  const auto& interval = part.measurement;
  const bool is_row = part.kind == Kind::Timing && interval;
  return fmt::format(
      "\n  also{}: {} [{}]",
      part.severity == whole.severity ? "" : fmt::format(" ({})", to_string(part.severity)),
      is_row
          ? fmt::format("{}, {} against {}", part.title, interval->text(), interval->limit_text())
      : part.message == whole.message ? part.title
                                      : part.message,
      part.rule);
}

}  // namespace

const Finding* Verdict::finding(std::string_view rule) const { return entry_for(findings, rule); }
const Margin* Verdict::margin(std::string_view rule) const { return entry_for(margins, rule); }

std::string to_string(const SourceLine& place) {
  if (place.file.empty()) return place.function;
  const auto line = place.line > 0 ? fmt::format("{}:{}", place.file, place.line) : place.file;
  return place.function.empty() ? line : fmt::format("{} in {}", line, place.function);
}

std::string to_string(const Finding& finding) { return to_string(finding, {}); }

std::string to_string(const Finding& finding, const std::vector<Finding>& findings) {
  if (finding.is_brief) {
    return fmt::format("{}: {}; {} [{}]", to_string(finding.severity), finding.message, finding.fix,
                       finding.rule);
  }
  auto text = fmt::format("{}: {} [{}] at {}", to_string(finding.severity), finding.title,
                          finding.rule, timestamp(finding.at));
  if (finding.count > 1) text += ", and " + counted(finding.count - 1, "more time");
  text += "\n  " + finding.message;
  Effect effect = finding.effect;
  for (const Finding& part : findings) {
    if (part.part_of != finding.rule) continue;
    text += part_line(part, finding);
    if (part.effect == Effect::Lost) effect = part.effect;
  }
  text += effect_line(effect);
  if (!finding.follows.empty()) {
    text += fmt::format("\n  this probably follows from {}; fix that first", finding.follows);
  }
  return text + origin_lines(finding.origin) + beginning_line(finding) + "\n  fix: " + finding.fix;
}

}  // namespace lcdsim
