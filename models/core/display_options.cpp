#include "setup.hpp"

namespace lcdsim {
namespace {

constexpr Named<Corner> corners[] = {
    {"slow", Corner::Slow}, {"typ", Corner::Typical}, {"fast", Corner::Fast}};
constexpr Named<LimitSet> limit_sets[] = {{"module", LimitSet::Module}, {"chip", LimitSet::Chip}};
constexpr Named<Rotation> rotations[] = {{"0", Rotation::None},
                                         {"90", Rotation::Right},
                                         {"180", Rotation::Half},
                                         {"270", Rotation::Left}};

void set_bus(Setup& setup, const OptionValue& option) {
  const std::string& value = option.text;
  Names names;
  for (const Bus bus : setup.buses()) {
    names.emplace_back(to_string(bus));
    if (!same_name(names.back(), value)) continue;
    setup.bus = bus;
    return;
  }
  throw InputError("{} has no bus {}; choose from {}", setup.display().name, quote(value),
                   joined(names));
}

Voltage supply_from(const Setup& setup, std::string_view value) {
  const Voltage vdd = parse_voltage(value);
  const Family& family = setup.family();
  if (vdd.volts < family.min_supply.volts || vdd.volts > family.max_supply.volts) {
    throw InputError("{} runs on {} to {}; it has no limits at {}", setup.display().name,
                     to_string(family.min_supply), to_string(family.max_supply), to_string(vdd));
  }
  return vdd;
}

void allow(Setup& setup, const OptionValue& option) {
  const std::string& value = option.text;
  const Waiver given = Waiver::parse(trimmed(value));
  const bool has_place = value.find('@') != std::string_view::npos;
  if (has_place && given.place.empty()) {
    throw InputError("{} names no file or function after the @", quote(value));
  }
  for (const RuleEntry* entry : setup.display().registry->find_rules(given.rule, setup.family())) {
    setup.allowed.push_back(has_place ? entry->name + "@" + given.place : entry->name);
  }
}

void set_oscillator(Setup& setup, const OptionValue& option) {
  const std::string& value = option.text;
  if (value.empty() || value.front() > '9') {
    setup.oscillator = find_named(corners, value, "oscillator corner").value;
    return;
  }
  const Frequency frequency = parse_frequency(value);
  const auto range = setup.family().oscillator(setup);
  if (frequency.hertz < range.typical.hertz / 100 || frequency.hertz > range.typical.hertz * 100) {
    throw InputError("{} is not within a factor of 100 of the typical oscillator, {}",
                     to_string(frequency), to_string(range.typical));
  }
  setup.oscillator = frequency;
}

void set_powered_for(Setup& setup, const OptionValue& option) {
  setup.powered_for = parse_time(option.text);
  setup.is_powered_for_given = true;
}

}  // namespace

OptionTable<Setup> display_options() {
  using O = OptionSpec;
  static constexpr OptionRow<Setup> table[] = {
      {{"bus", O::Text, "BUS", "the bus (default: the first that 'lcdsim list' shows)"}, set_bus},
      {{"vdd", O::Text, "VOLTS", "the supply voltage, which selects the timing limits"},
       [](auto& s, auto& v) { s.vdd = supply_from(s, v.text); }},
      {{"start-up-vdd", O::Text, "VOLTS",
        "the supply that contrast, levels and start-up waits are judged for"},
       [](auto& s, auto& v) { s.start_up_vdd = supply_from(s, v.text); }},
      {{"limits", O::Text, "module|chip", "which datasheet's limits apply (default: module)"},
       [](auto& s, auto& v) { s.limits = find_named(limit_sets, v.text, "limits").value; }},
      {{"osc", O::Text, "slow|typ|fast|RATE", "the oscillator: a corner, or a rate such as 250kHz"},
       set_oscillator},
      {{"temperature", O::Text, "CELSIUS", "such as -20C: the glass's response and drive voltage"},
       [](auto& s, auto& v) { s.temperature = parse_temperature(v.text); }},
      {{"powered-for", O::Text, "TIME", "how long the display had power before time 0"},
       set_powered_for},
      {{"overclock", O::Text, "RATE",
        "accept a bus clock up to this rate, and scale the limits to it"},
       store_in<&Setup::overclock>},
      {{"rotate", O::Text, "0|90|180|270", "rotate pictures and the viewer clockwise"},
       [](auto& s, auto& v) { s.rotation = find_named(rotations, v.text, "rotation").value; }},
      {{"strict", O::Flag, "", "fail on warnings too"}, store_in<&Setup::strict>},
      {{"allow", O::List, "RULE",
        "waive a rule or a pattern; RULE@FILE and RULE@FUNCTION waive it only there"},
       allow},
      {{"set", O::Map, "NAME=VALUE",
        "a configuration pin (strap) or other option; see 'lcdsim list DISPLAY'", O::Anywhere,
        "options"},
       [](auto& s, auto& v) { s.set(v.key, v.text); }},
  };
  return table;
}

}  // namespace lcdsim
