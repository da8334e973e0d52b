#include "settings.hpp"

#include <sstream>

namespace lcdsim::capi {
namespace {

OptionTable<Settings> own_options() {
  using O = OptionSpec;
  // Their help is in lcdsim.h.
  static constexpr OptionRow<Settings> table[] = {
      {{"call-cost", O::Text, "TIME", ""}, store_in<&Settings::call_cost>},
      {{"code-time", O::Text, "TIME", ""}, store_in<&Settings::code_time>},
      {{"for", O::Text, "TIME", ""}, store_in<&Settings::duration>},
      {{"time-limit", O::Text, "TIME", ""}, store_in<&Settings::time_limit>},
      {{"report", O::Flag, "", ""}, store_in<&Settings::prints_report>},
      {{"history", O::Text, "MIB", ""},
       [](auto& s, auto& v) { s.history_budget = parse_integer(v.text, 0, 4096) << 20; }}};
  return table;
}

}  // namespace

Settings& Settings::add(const char* text) {
  std::istringstream pairs(text != nullptr ? text : "");
  for (std::string pair; pairs >> pair;) {
    const auto equals = pair.find('=');
    const bool has_value = equals != std::string::npos;
    const OptionValue value{pair.substr(0, equals), has_value ? pair.substr(equals + 1) : "true"};
    if (starts_with(value.name, "-"))
      throw InputError("{} is the command line's; a setting is NAME=VALUE, as in powered-for=1s",
                       quote(value.name));
    for (const OptionSpec& row : report::output_options()) {
      if (row.type == OptionSpec::OutputFile && same_name(row.name, value.name) &&
          (!has_value || value.text.empty()))
        throw InputError("{0} needs a file's name, as in {0}=FILE", row.name);
    }
    if (!apply_option<Request>(report::output_options(), value, *this) &&
        !apply_option(own_options(), value, *this))
      of_the_display.push_back(value);
  }
  return *this;
}

}  // namespace lcdsim::capi
