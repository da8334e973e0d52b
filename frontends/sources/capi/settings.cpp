#include "settings.hpp"

#include <sstream>

namespace lcdsim::capi {
namespace {

template <class Table>
const auto* entry_for(const Table& table, std::string_view name) {
  const auto found = std::find_if(std::begin(table), std::end(table),
                                  [&](auto& each) { return each.name == name; });
  return found != std::end(table) ? &found->value : nullptr;
}

}  // namespace

Settings::Settings(const char* text,
                   const std::function<void(const std::string&, const std::string&)>& set_other) {
  constexpr Named<bool> truths[] = {{"true", true}, {"false", false}};
  const Named<bool*> flags[] = {
      {"live", &live}, {"pause-on-error", &pauses_on_error}, {"report", &prints_report}};
  const Named<std::optional<Time>*> times[] = {{"call-cost", &call_cost},
                                               {"code-time", &code_time},
                                               {"for", &duration},
                                               {"time-limit", &time_limit}};
  std::istringstream pairs(text != nullptr ? text : "");
  for (std::string pair; pairs >> pair;) {
    const auto equals = pair.find('=');
    const std::string key = pair.substr(0, equals),
                      value = equals != std::string::npos ? pair.substr(equals + 1) : "true";
    if (starts_with(key, "-"))
      throw InputError("{} is the command line's; a setting is NAME=VALUE, as in powered-for=1s",
                       quote(key));
    if (const auto* output = entry_for(report::output_names, key)) {
      if (equals == std::string::npos || value.empty())
        throw InputError("{0} needs a file's name, as in {0}=FILE", key);
      outputs[*output] = value;
    } else if (const auto* time = entry_for(times, key)) {
      **time = parse_time(value);
    } else if (const auto* flag = entry_for(flags, key)) {
      **flag = find_named(truths, value, "value").value;
    } else if (key == "history") {
      history_budget = static_cast<std::size_t>(parse_integer(value, 0, 4096)) << 20;
    } else {
      set_other(key, value);
    }
  }
  live = live || pauses_on_error;
  if (live && history_budget == 0U) throw InputError("live needs the history, which is off");
}

}  // namespace lcdsim::capi
