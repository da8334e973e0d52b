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
      {{"board-supply", O::Text, "VOLTS", ""},
       [](auto& s, auto& v) { s.board_supply = parse_voltage(v.text); }},
      {{"for", O::Text, "TIME", ""}, store_in<&Settings::duration>},
      {{"time-limit", O::Text, "TIME", ""}, store_in<&Settings::time_limit>},
      {{"report", O::Flag, "", ""}, store_in<&Settings::prints_report>},
      {{"history", O::Text, "MIB", ""},
       [](auto& s, auto& v) { s.history_budget = parse_integer(v.text, 0, 4096) << 20; }}};
  return table;
}

}  // namespace

Settings& Settings::add(const char* text, std::string_view place) {
  OptionValues values;
  std::istringstream pairs(text != nullptr ? text : "");
  for (std::string pair; pairs >> pair;) {
    const auto equals = pair.find('=');
    OptionValue value{pair.substr(0, equals),
                      equals != std::string::npos ? pair.substr(equals + 1) : ""};
    if (starts_with(value.name, "-"))
      throw InputError("{}{} is the command line's; a setting is NAME=VALUE, as in powered-for=1s",
                       place, quote(value.name));
    const OptionSpec* const output = find_option(report::output_options(), value.name);
    if (output != nullptr && output->type == OptionSpec::OutputFile && value.text.empty())
      throw InputError("{0}{1} needs a file's name, as in {1}=FILE", place, output->name);
    if (equals == std::string::npos) value.text = "true";
    const bool is_own = output != nullptr || find_option(own_options(), value.name) != nullptr;
    (is_own ? values : of_the_display).push_back(value);
  }
  apply_options<Request>(report::output_options(), values, *this, place);
  apply_options(own_options(), values, *this, place);
  return *this;
}

void Settings::apply_to(Setup& setup) const {
  Names known;
  const auto add_names = [&](const auto& table) {
    for (const auto& row : table) known.push_back(lower_case(row.name));
  };
  add_names(display_options());
  add_names(setup.options());
  add_names(report::output_options());
  add_names(own_options());
  for (const OptionValue& value : of_the_display) {
    if (std::count(known.begin(), known.end(), lower_case(value.name)) == 0)
      throw unknown_name("option", value.name, known);
    setup.set(value.name, value.text);
  }
}

}  // namespace lcdsim::capi
