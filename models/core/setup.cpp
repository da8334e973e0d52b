#include "setup.hpp"

#include <algorithm>

#include <lcdsim/buses/core/lookup.hpp>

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
  if (option.choices.empty()) {
    if (option.check != nullptr && !value.empty()) option.check(value);
    return std::string(value);
  }
  const Names choices = split(option.choices, '|');
  for (const std::string& choice : choices) {
    if (same_name(choice, value)) return choice;
  }
  throw InputError("{} cannot be {}; choose from {}", option.name, quote(value), joined(choices));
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
  if (usual.part == &family() && usual.rows.empty()) return usual;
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

Limits Setup::on_the_bus(Limits bus_limits) const {
  if (upstream_ != nullptr) bus_limits.repairs = upstream_->repairs;
  if (overclock) bus_limits.overclock = overclock->period();
  return bus_limits;
}

std::vector<Option> Setup::options() const {
  auto list = family().options;
  for (const Adapter* each : adapters())
    list.insert(list.end(), each->options.begin(), each->options.end());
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
  Glass result = family().glass(*this);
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

double Setup::potentiometer_drive() const {
  const auto v0 = option("v0");
  if (v0.empty()) return 1;
  return std::max(0.0, start_up_supply().volts - parse_voltage(v0).volts) /
         display_.glass.drive.volts;
}

std::uint32_t Setup::seed() const { return parse_seed(option(seed_option.name)); }

}  // namespace lcdsim
