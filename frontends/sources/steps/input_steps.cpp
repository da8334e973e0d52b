// The steps that work the inputs of a board with firmware.

#include "steps.hpp"

namespace lcdsim::steps {
namespace {

constexpr Time usual_press = Controls::usual_press;

Stimulus stimulus_of(const Node& node) {
  return node.placed([&] { return Stimulus::parse(node.text()); });
}

Time duration_of(const Node& node) {
  return node.is_map() && node.find("for") != nullptr ? node.at("for").time() : usual_press;
}

Point dot_of(const Node& place, const Glass& glass) {
  if (place.items().size() != 2) throw place.error("a touch is at [x, y]");
  const Rectangle dot = rectangle_of(place, glass.width, glass.height);
  return {dot.x, dot.y};
}

}  // namespace

Script compile_input(const Node& node, Context& /*context*/) {
  std::vector<std::pair<Node, Stimulus>> inputs;
  for (const auto& [pin, value] : node.entries()) inputs.emplace_back(pin, stimulus_of(value));
  return [inputs](Session& session) {
    for (const auto& input : inputs)
      input.first.placed([&] { session.controls()->set(input.first.text(), input.second); });
  };
}

Script compile_press(const Node& node, Context& context) {
  if (node.is_map()) node.with_keys({"pin", "to", "for"});
  const Node* const to = node.is_map() ? node.find("to") : nullptr;
  return [pin = (node.is_map() ? node.at("pin") : node).text(),
          given = to != nullptr ? std::optional(stimulus_of(*to)) : std::nullopt,
          duration = duration_of(node), released_at = context.released_at](Session& session) {
    session.run_until(*released_at + usual_press);
    const Stimulus before =
        session.controls()->set(pin, given ? *given : session.controls()->pressed(pin));
    session.run_until(*released_at = session.host().driver().now() + duration);
    session.controls()->set(pin, before);
  };
}

Script compile_touch(const Node& node, Context& context) {
  if (node.is_map()) node.with_keys({"at", "for"});
  const Point dot = dot_of(node.is_map() ? node.at("at") : node, context.setup.glass());
  return [dot, duration = duration_of(node), released_at = context.released_at](Session& session) {
    session.run_until(*released_at + usual_press);
    session.controls()->touch(dot);
    session.run_until(*released_at = session.host().driver().now() + duration);
    session.controls()->touch({});
  };
}

Script compile_finger(const Node& node, Context& context) {
  const bool lifts = node.is_scalar() && same_name(node.text(), "up");
  return [dot = lifts ? std::nullopt : std::optional(dot_of(node, context.setup.glass()))](
             Session& session) { session.controls()->touch(dot); };
}

Script compile_mcu_reset(const Node& node, Context& /*context*/) {
  if (!node.is_null()) throw node.error("with firmware, 'reset' resets the MCU and takes no value");
  return [](Session& session) { session.controls()->reset(); };
}

Script compile_board_power_cycle(const Node& node, Context& /*context*/) {
  return [off_for = time_without_power(node)](Session& session) {
    session.controls()->cycle_power(off_for);
  };
}

Script compile_send(const Node& node, Context& /*context*/) {
  std::string bytes = node.is_list() ? "" : node.text();
  for (const std::uint32_t byte : node.is_list() ? node.words(0xFF) : Words())
    bytes += static_cast<char>(byte);
  return [bytes](Session& session) { session.controls()->send(bytes); };
}

Script compile_i2c_device(const Node& node, Context& /*context*/) {
  node.with_keys({"address", "from", "values"});
  const auto address = static_cast<std::uint8_t>(node.at("address").integer(0x08, 0x77));
  const auto first = static_cast<std::uint8_t>(
      node.find("from") != nullptr ? node.at("from").integer(0, 0xFF) : 0);
  const Words values = node.find("values") != nullptr ? node.at("values").words(0xFF) : Words();
  return [=](Session& session) { session.controls()->set_registers(address, first, values); };
}

}  // namespace lcdsim::steps
