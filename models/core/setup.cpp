#include "setup.hpp"

#include <algorithm>

#include "device.hpp"
#include "rulebook.hpp"

namespace lcdsim {
namespace {

constexpr Option seed_option{
    "seed", "", "the number that seeds the noise in RAM that no reset clears (default 1)"};
constexpr Option glass_option{
    "glass", "", "the finish in pictures: yellow-green, blue or white (default: the module's)"};

constexpr Named<Corner> corners[] = {
    {"slow", Corner::Slow}, {"typ", Corner::Typical}, {"fast", Corner::Fast}};
constexpr Named<LimitSet> limit_sets[] = {{"module", LimitSet::Module}, {"chip", LimitSet::Chip}};
constexpr Named<bool> booleans[] = {{"true", true}, {"false", false}};

void set_bus(Setup& setup, std::string_view value) {
  Names names;
  for (const Bus bus : setup.family().buses) {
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
  if (vdd.volts < family.least_supply.volts || vdd.volts > family.most_supply.volts) {
    throw InputError("{} runs on {} to {}; it has no limits at {}", setup.display().name,
                     to_string(family.least_supply), to_string(family.most_supply), to_string(vdd));
  }
  return vdd;
}

void allow(Setup& setup, std::string_view value) {
  const Waiver given = Waiver::parse(trimmed(value));
  const bool has_place = value.find('@') != std::string_view::npos;
  if (has_place && given.place.empty()) {
    throw InputError("{} names no file or function after the @", quote(value));
  }
  for (const RuleEntry* entry : find_rules(given.rule, setup.family())) {
    setup.allowed.push_back(has_place ? entry->name + "@" + given.place : entry->name);
  }
}

void set_oscillator(Setup& setup, std::string_view value) {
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

using Setter = void (*)(Setup&, std::string_view);
constexpr Named<Setter> setters[] = {
    {"bus", set_bus},
    {"vdd", [](Setup& s, auto text) { s.vdd = supply_from(s, text); }},
    {"start-up-vdd", [](Setup& s, auto text) { s.start_up_vdd = supply_from(s, text); }},
    {"overclock", [](Setup& s, auto text) { s.overclock = parse_frequency(text); }},
    {"osc", set_oscillator},
    {"limits",
     [](Setup& s, auto text) { s.limits = find_named(limit_sets, text, "limits").value; }},
    {"powered-for", [](Setup& s, auto text) { s.powered_for = parse_time(text); }},
    {"allow", allow},
    {"strict", [](Setup& s, auto text) { s.strict = find_named(booleans, text, "value").value; }},
};

}  // namespace

Setup::Setup(std::string_view display_name) : display_(&find_display(display_name)) {
  bus = family().buses.front();
  vdd = display_->supply;
}

Setup& Setup::set(std::string_view name, std::string_view value) {
  for (const auto& setter : setters) {
    if (!same_name(setter.name, name)) continue;
    setter.value(*this, value);
    return *this;
  }
  const auto known = options();
  const Option& chosen = find_named(known, name, "option");
  std::string spelling(trimmed(value));
  if (!chosen.choices.empty()) {
    const Names choices = split(chosen.choices, '|');
    const auto matches = [&](const std::string& choice) { return same_name(choice, spelling); };
    const auto choice = std::find_if(choices.begin(), choices.end(), matches);
    if (choice == choices.end()) {
      throw InputError("{} cannot be {}; choose from {}", chosen.name, quote(value),
                       joined(choices));
    }
    spelling = *choice;
  }
  Setup changed = *this;
  changed.options_[chosen.name] = spelling;
  // Whoever reads a free value checks it, and that may depend on the bus.
  for (const Bus each : family().buses) {
    changed.bus = each;
    if (chosen.choices.empty()) make_device(changed);
  }
  options_ = changed.options_;
  return *this;
}

Port Setup::port() const {
  Port result = family().port(*this);
  result.pins |= Pin::VDD;
  result.idle_high |= Pin::VDD;
  return result;
}

SupplyRange Setup::supply_range() const {
  const SupplyRange chip{family().least_supply, family().most_supply};
  return limits == LimitSet::Module ? display_->module_supply.value_or(chip) : chip;
}

Limits Setup::on_the_bus(Limits bus_limits) const {
  if (overclock) bus_limits.overclock = overclock->period();
  return bus_limits;
}

std::vector<Option> Setup::options() const {
  auto list = family().options;
  if (!display_->glass.finish->is_colour) list.push_back(glass_option);
  list.push_back(seed_option);
  return list;
}

std::string_view Setup::option(std::string_view name) const {
  if (const auto given = options_.find(name); given != options_.end()) return given->second;
  for (const auto& known : family().options) {
    if (known.name == name) return known.choices.substr(0, known.choices.find('|'));
  }
  return {};
}

Glass Setup::glass() const {
  Glass result = display_->glass;
  if (const auto finish = option("glass"); !finish.empty()) {
    result.finish = &find_named(finishes().first(finishes().size() - 1), finish, "glass");
  }
  result.has_icons = option("icons") == "on";
  return result;
}

Frequency Setup::frequency() const {
  if (const auto* exact = std::get_if<Frequency>(&oscillator)) return *exact;
  const auto range = family().oscillator(*this);
  const Frequency by_corner[] = {range.slow, range.typical, range.fast};
  return by_corner[static_cast<int>(std::get<Corner>(oscillator))];
}

double Setup::potentiometer_drive() const {
  const auto v0 = option("v0");
  if (v0.empty()) return 1;
  return std::max(0.0, start_up_supply().volts - parse_voltage(v0).volts) /
         display_->glass.drive.volts;
}

std::uint32_t Setup::seed() const {
  const auto given = option("seed");
  return given.empty() ? 1 : static_cast<std::uint32_t>(parse_integer(given, 0, 0xFFFFFFFF));
}

}  // namespace lcdsim
