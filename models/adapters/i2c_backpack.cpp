#include "i2c_backpack.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>
#include <lcdsim/models/core/condition_rules.hpp>

namespace lcdsim {

Adapter I2cBackpack::describe(const Bus& bus, const LimitTable& table) {
  Adapter adapter;
  adapter.name = bus.name;
  adapter.bus = bus;
  adapter.tables = {&table};
  adapter.rules =
      rules_of(bus.name,
               {&bus_rules::contention, &bus_rules::undefined_level, &bus_rules::partial_word,
                &bus_rules::not_addressed, &bus_rules::not_acknowledged, &bus_rules::read_mismatch,
                &condition_rules::bus_capacitance},
               input_rules(bus.name));
  adapter.repairs = repairs;
  adapter.port = [](const Setup& setup) { return i2c_port(setup.bus); };
  return adapter;
}

Examples I2cBackpack::examples(const Bus& bus, const LimitTable& table, std::uint8_t address) {
  const Names on_bus = {fmt::format("bus: {}", bus.name)};
  const auto i2c = [&](const char* keys) {
    return fmt::format("i2c: {{address: {:#04x}, {}}}", address, keys);
  };
  Examples list = {
      {"partial-word", {i2c(R"(bits: "1010")")}, on_bus},
      {"contention",
       {i2c(R"(bits: "00000000", stop: false)"), "{pins: {SDA: 1}, wait: 10us}"},
       on_bus},
      {"undefined-level",
       {"{wait: 10us, pins: {SDA: 0}}", "{wait: 5us, pins: {SCL: 0, SDA: x}}",
        "{wait: 5us, pins: {SCL: z}}"},
       on_bus},
      {"input-level", {"init"}, {on_bus[0], "options: {io: 3.3V}"}},
      {"not-addressed", {"i2c: {address: 0x50, write: 0x00}"}, on_bus},
  };
  list += timing_examples({&table}, on_bus, {"init"}, {i2c("write: 0x08, read: 1"), "text: U"});
  list += i2c_load_examples(bus.name);
  return list;
}

I2cBackpack::I2cBackpack(const Setup& setup, std::string_view usual_wiring, std::uint8_t address,
                         Limits limits)
    : Backpack(setup, usual_wiring), receiver_(address, setup.on_the_bus(limits)) {
  filter_spikes(Pin::SCL | Pin::SDA, receiver_.meters().figure(Interval::Spike));
}

void I2cBackpack::conclude(Checker& checker, std::vector<Figure>& figures) const {
  Backpack::conclude(checker, figures);
  receiver_.conclude(checker);
}

void I2cBackpack::explain_silence(Finding& finding) const {
  const auto instead = receiver_.addressed_instead();
  if (!instead) return Backpack::explain_silence(finding);
  finding.message = *instead;
  finding.fix = bus_rules::not_addressed.fix;
}

}  // namespace lcdsim
