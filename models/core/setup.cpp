#include "setup.hpp"

#include <algorithm>

#include <lcdsim/buses/core/lookup.hpp>

#include "condition_rules.hpp"

namespace lcdsim {
namespace {

std::uint32_t parse_seed(std::string_view text) {
  return text.empty() ? 1 : static_cast<std::uint32_t>(parse_integer(text, 0, 0xFFFFFFFF));
}

constexpr Option seed_option{
    "seed", "", "the number that seeds the noise in RAM that no reset clears (default 1)",
    accepted_by<parse_seed>};

/// The value as the option spells it.
std::string checked_value(const Option& option, std::string_view value) {
  if (option.choices.empty() || option.names_a_file(value)) {
    if (option.check != nullptr && !value.empty()) option.check(value);
    return std::string(value);
  }
  const Names choices = split(option.choices, '|');
  for (const std::string& choice : choices) {
    if (same_name(choice, value) && choice != "FILE") return choice;
  }
  throw InputError("{} cannot be {}; choose from {}{}", option.name, quote(value), joined(choices),
                   choices.back() == "FILE" ? " (with a dot or a slash, as in ./NAME)" : "");
}

}  // namespace

Setup::Setup(const Display& display)
    : bus(display.family->buses.front()), vdd(display.supply), display_(display) {}

Setup& Setup::set(std::string_view name, std::string_view value) {
  const auto* const row = find_option(display_options(), name);
  row != nullptr && row->type != OptionSpec::Map
      ? row->set(*this, {std::string(name), std::string(value)})
      : set_option(name, value);
  return *this;
}

void Setup::set_option(std::string_view name, std::string_view value) {
  // Chips may each have an option of one name. Until the bus is an adapter's, any may be meant.
  std::vector<Option> candidates =
      adapter() != nullptr ? adapter()->options : std::vector<Option>();
  const auto differs = [&](const Option& option) { return !same_name(option.name, name); };
  if (std::all_of(candidates.begin(), candidates.end(), differs)) candidates = options();
  const std::string_view own_name = find_named(candidates, name, "option").name;
  std::optional<InputError> first_problem;
  for (const Option& candidate : candidates) {
    try {
      if (differs(candidate)) continue;
      std::string spelling = checked_value(candidate, trimmed(value));
      options_[own_name] = std::move(spelling);
      return;
    } catch (const InputError& problem) {
      if (!first_problem) first_problem = problem;
    }
  }
  throw InputError(first_problem.value());
}

std::vector<const Adapter*> Setup::adapters() const {
  return family().takes_adapters() ? display_.registry->adapters() : std::vector<const Adapter*>();
}

std::vector<Bus> Setup::buses() const {
  std::vector<Bus> list = family().buses;
  for (const Adapter* each : adapters()) list.push_back(each->bus);
  return list;
}

const Adapter* Setup::adapter() const {
  for (const Adapter* each : display_.registry->adapters()) {
    if (each->bus == bus) return each;
  }
  return nullptr;
}

const Part& Setup::front() const {
  if (const Adapter* in_front = adapter()) return *in_front;
  return family();
}

Setup Setup::behind_adapter() const {
  ensure(adapter() != nullptr, "there is an adapter");
  Setup inner = *this;
  inner.upstream_ = adapter();
  for (const Option& own : adapter()->options) inner.options_.erase(own.name);
  for (const Option& hosts : {io_option, pullup_option, capacitance_option})
    inner.options_.erase(hosts.name);
  inner.bus = Bus::Parallel;
  inner.overclock.reset();
  // The adapter says that nothing came, and words the findings for the caller.
  inner.needs_traffic = false;
  inner.caller = Caller::Program;
  return inner;
}

const RuleEntry& Setup::find_rule(std::string_view name) const {
  const Registry& registry = *display_.registry;
  const RuleEntry& usual = registry.find_rule(name, &family());
  // The host's levels and edges are a matter for the chip that its wires reach.
  const bool is_of_the_wires = usual.rule.kind == Kind::Timing ||
                               usual.rule.name == condition_rules::input_level.name ||
                               usual.rule.name == condition_rules::bus_capacitance.name;
  if (usual.part == &family() && !is_of_the_wires && usual.rows.empty()) return usual;
  for (const RuleEntry& entry : registry.rules()) {
    if (entry.part == adapter() && same_name(entry.rule.name, name)) return entry;
  }
  return usual;
}

Port Setup::port() const {
  Port result = front().port(*this);
  // A backpack has the backlight on its own port.
  const PinSet switches = adapter() != nullptr ? Pin::VDD : supplies;
  result.pins |= switches;
  result.idle_high |= switches;
  return result;
}

SupplyRange Setup::supply_range() const {
  const SupplyRange chip{family().min_supply, family().max_supply};
  return limits == LimitSet::Module ? display_.module_supply.value_or(chip) : chip;
}

const DcLimits* Setup::dc_limits(LimitSet set) const {
  const Voltage supply = start_up_supply();
  for (const DcLimits& row : front().dc_limits) {
    const bool fits = (row.of == DcLimits::Chip || set == LimitSet::Module) &&
                      (row.variant.empty() || row.variant == display_.chip);
    if (fits && supply.volts >= row.from_supply.volts) return &row;
  }
  return nullptr;
}

Limits Setup::on_the_bus(Limits bus_limits) const {
  if (upstream_ != nullptr) bus_limits.repairs = upstream_->repairs;
  if (overclock) bus_limits.overclock = overclock->period();
  return bus_limits;
}

std::vector<Option> Setup::options() const {
  auto list = family().options;
  for (const Adapter* each : adapters())
    list.insert(list.end(), each->options.begin(), each->options.end());
  list.push_back(io_option);
  const std::vector<Bus> all = buses();
  if (std::any_of(all.begin(), all.end(), [](Bus each) { return each.protocol == Protocol::I2c; }))
    list.insert(list.end(), {pullup_option, capacitance_option});
  list.push_back(seed_option);
  return list;
}

bool Setup::names_a_file(std::string_view name, std::string_view value) const {
  return std::any_of(family().options.begin(), family().options.end(), [&](const Option& known) {
    return same_name(known.name, name) && known.names_a_file(value);
  });
}

std::string_view Setup::option(std::string_view name) const {
  if (const auto given = options_.find(name); given != options_.end()) return given->second;
  for (const auto& known : family().options) {
    if (known.name == name) return known.choices.substr(0, known.choices.find('|'));
  }
  return {};
}

Glass Setup::glass() const {
  Glass result = family().glass(*this).at(temperature);
  result.rotation = rotation;
  return result;
}

Frequency Setup::frequency() const {
  if (const auto* exact = std::get_if<Frequency>(&oscillator)) return *exact;
  const auto range = family().oscillator(*this);
  return lookup<Frequency>(
      std::get<Corner>(oscillator),
      {{Corner::Slow, range.slow}, {Corner::Typical, range.typical}, {Corner::Fast, range.fast}});
}

Voltage Setup::contrast_pin_drive() const {
  const double supply = start_up_supply().volts, best = display_.glass.drive.volts;
  if (const auto v0 = given(v0_option, parse_voltage)) return {supply - v0->volts};
  return {display_.has_negative_supply ? best : std::min(best, supply)};
}

double Setup::potentiometer_drive() const {
  const Voltage needed = display_.glass.at(temperature).drive;
  return needed.volts > 0 ? std::max(0.0, contrast_pin_drive().volts) / needed.volts : 1;
}

std::uint32_t Setup::seed() const { return parse_seed(option(seed_option.name)); }

}  // namespace lcdsim
