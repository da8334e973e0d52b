#include "steps.hpp"

#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/outputs/render/renderer.hpp>
#include <lcdsim/models/board/harness/pin_names.hpp>

namespace lcdsim::steps {
namespace {

constexpr std::uint64_t max_steps = 10'000'000;
constexpr std::int64_t max_words_read = 1'000'000;
constexpr Time default_timeout = 1_s;
constexpr Named<int> widths[] = {{"4", 4}, {"8", 8}};

/// Makes a script of something that the host does.
template <class Action>
Script on_host(Action action) {
  return [action](Session& session) { action(session.host()); };
}

Script compile_wait(const Node& node, Context& /*context*/) {
  return [node, time = node.time()](Session& session) {
    session.run_until(session.host().driver().now() + time);
    session.host().watch_pace([&session, node, time](Time more) {
      session.note_once(
          "pace",
          fmt::format(
              "{}: the next transfer came {} after this wait of {} had ended, because by "
              "default each waits until the slowest part is ready; 'pace: none' turns that off",
              to_string(node.place()), to_string_rounded_up(more), to_string(time)));
    });
  };
}

Script compile_init(const Node& node, Context& /*context*/) {
  const bool four_bits = !node.is_null() && find_named(widths, node.text(), "width").value == 4;
  return on_host([=](Host& host) {
    host.watch_pace({});
    initialise(host, four_bits);
  });
}

Script compile_command(const Node& node, Context& /*context*/) {
  return on_host([bytes = node.words(0xFF)](Host& host) { host.write(Register::Command, bytes); });
}

Script compile_data(const Node& node, Context& context) {
  const bool may_be_wide = context.setup.bus.width > 8;
  return on_host([words = node.words(may_be_wide ? 0x3FFFF : 0xFF)](Host& host) {
    host.write(Register::Data, words);
  });
}

Script compile_text(const Node& node, Context& /*context*/) {
  return on_host([text = node.text()](Host& host) {
    host.write(Register::Data, host.link().look(0_ps).encode(text));
  });
}

Script compile_nibble(const Node& node, Context& /*context*/) {
  return on_host([nibbles = node.words(0xF)](Host& host) {
    for (const std::uint32_t nibble : nibbles) host.nibble(nibble);
  });
}

Script compile_width(const Node& node, Context& /*context*/) {
  return on_host([lines = find_named(widths, node.text(), "width").value](Host& host) {
    host.set_width(lines);
  });
}

Script compile_read(const Node& node, Context& context) {
  constexpr Named<Register> sources[] = {{"data", Register::Data}, {"status", Register::Command}};
  node.with_keys({"from", "count", "expect", "dummy"});
  const Node *from = node.find("from"), *count = node.find("count"), *wanted = node.find("expect"),
             *dummy = node.find("dummy");
  const Register source =
      from != nullptr ? find_named(sources, from->text(), "source").value : Register::Data;
  const Words values = wanted != nullptr ? wanted->words(0x3FFFF) : Words();
  context.has_expectations = context.has_expectations || wanted != nullptr;
  const auto length = count != nullptr ? static_cast<std::size_t>(count->integer(1, max_words_read))
                                       : std::max<std::size_t>(values.size(), 1);
  const auto dummies = dummy != nullptr ? std::optional<int>(dummy->integer(0, 32)) : std::nullopt;
  return [=](Session& session) {
    const Words got = session.host().read(source, length, dummies);
    session.show({node.place(), session.host().driver().now(), got});
    expect(session, true, values.empty() || got == values, node, "the values read",
           hex_list(values), hex_list(got));
  };
}

Script compile_poll(const Node& node, Context& /*context*/) {
  if (!node.is_null()) throw node.error("'poll' takes no value");
  return [node](Session& session) {
    expect(session, true, session.host().poll(), node, "the busy flag", "0 within 1 s", "1");
  };
}

Script compile_pace(const Node& node, Context& /*context*/) {
  constexpr Named<Pace::Kind> kinds[] = {
      {"wait", Pace::Kind::Wait}, {"poll", Pace::Kind::Poll}, {"none", Pace::Kind::Gap}};
  const bool is_time = !node.text().empty() && node.text()[0] <= '9';
  const Pace pace = is_time ? Pace{Pace::Kind::Gap, node.time()}
                            : Pace{find_named(kinds, node.text(), "pace").value};
  return on_host([pace](Host& host) { host.set_pace(pace); });
}

Script compile_timing(const Node& node, Context& /*context*/) {
  if (node.is_scalar() && same_name(node.text(), "default"))
    return on_host([](Host& host) { host.reset_timing(); });
  std::vector<std::pair<std::string, Time>> overrides;
  for (const auto& [key, value] : node.entries()) {
    const std::string text = lower_case(value.text());
    const bool is_frequency = text.size() > 2 && text.substr(text.size() - 2) == "hz";
    overrides.emplace_back(
        key.text(), is_frequency ? parse_frequency(text).period() : parse_interval(value.text()));
  }
  return on_host([overrides](Host& host) {
    for (const auto& [symbol, time] : overrides) host.set_timing(symbol, time);
  });
}

Script compile_clock(const Node& node, Context& /*context*/) {
  return on_host([clock = parse_frequency(node.text())](Host& host) { host.set_clock(clock); });
}

Script compile_power_cycle(const Node& node, Context& /*context*/) {
  return on_host([off_for = time_without_power(node)](Host& host) { host.cycle_power(off_for); });
}

/// "DB" stands for all data lines.
PinSet pins_named(const Node& node, const Port& port) {
  const PinSet data_lines = port.pins & db0_17.pins();
  return same_name(node.text(), "DB") && !data_lines.empty() ? data_lines
                                                             : harness::find_pin(node.text(), port);
}

Script compile_pins(const Node& node, Context& context) {
  constexpr Named<Level> spellings[] = {
      {"0", Level::Low}, {"1", Level::High}, {"z", Level::Floating}, {"x", Level::Unknown}};
  const Port port = context.setup.port();
  PinSet pins;
  Levels levels;
  for (const auto& [key, value] : node.entries()) {
    const PinSet named = pins_named(key, port);
    const bool is_number =
        named.list().size() > 1 && !value.text().empty() && value.text()[0] <= '9';
    levels = levels.with(
        named, is_number ? Levels::driving(named, PinSet(value.integer(0, db0_17.gather(named))))
                         : Levels::all(named, find_named(spellings, value.text(), "level").value));
    pins |= named;
  }
  return on_host([=](Host& host) { host.driver().set(pins, levels); });
}

Script compile_sample(const Node& node, Context& context) {
  const PinSet pins = pins_named(node, context.setup.port());
  return [=](Session& session) {
    Driver& driver = session.host().driver();
    const PinSet ones = driver.sample(pins) & pins;
    const std::uint32_t value = pins.list().size() > 1 ? db0_17.gather(ones) : ones.empty() ? 0 : 1;
    session.show({node.place(), driver.now(), {value}});
  };
}

Script compile_reset(const Node& node, Context& /*context*/) {
  return on_host([width = node.time()](Host& host) { host.pulse_reset(width); });
}

Script compile_chip(const Node& node, Context& /*context*/) {
  constexpr Named<std::pair<bool, bool>> choices[] = {
      {"1", {true, false}}, {"2", {false, true}}, {"both", {true, true}}};
  const auto chosen = find_named(choices, node.text(), "chip").value;
  return on_host([chosen](Host& host) { host.select_chips(chosen.first, chosen.second); });
}

Script compile_backlight(const Node& node, Context& /*context*/) {
  return on_host([on = node.boolean()](Host& host) { host.set_backlight(on); });
}

Script compile_edge(const Node& node, Context& context) {
  context.has_expectations = true;
  constexpr Named<Level> edges[] = {{"rises", Level::High}, {"falls", Level::Low}};
  if (node.entries().size() != 1)
    throw node.error("name one pin and its edge, as in {{TE: rises}}");
  const auto& [key, value] = node.entries().front();
  const Pin pin = harness::find_pin(key.text(), context.setup.port());
  const Level level = find_named(edges, value.text(), "edge").value;
  return [=](Session& session) {
    expect(session, true, wait_for_edge(session.host(), pin, level, default_timeout), node,
           to_string(pin), "an edge within 1 s", "none");
  };
}

Script compile_expect(const Node& node, Context& context) {
  return [check = compile_expectations(node, context)](Session& session) { check(session, true); };
}

Script compile_until(const Node& node, Context& context) {
  const Check check = compile_expectations(node, context, {"timeout"});
  const Time timeout =
      node.find("timeout") != nullptr ? node.at("timeout").time() : default_timeout;
  const Time between_looks = std::max(1_ms, timeout / 10'000);
  return [=](Session& session) {
    const Driver& driver = session.host().driver();
    const Time deadline = driver.now() + timeout;
    while (driver.now() < deadline && !stop_requested() && !check(session, false)) {
      session.run_until(std::min(deadline, driver.now() + between_looks));
    }
    check(session, true);
  };
}

Script compile_snapshot(const Node& node, Context& context) {
  const std::string path = node.path(FileUse::Output);
  const FileOwners& others = context.options.files_of_others;
  if (const auto other = others.find(canonical_path(path)); other != others.end()) {
    if (other->second != node.place().file)
      throw node.error("{} is used by {} too; give the snapshot a file of its own", path,
                       other->second);
    return [](Session& /*session*/) {};  // the first of this scenario's corners takes it
  }
  return on_host([path](Host& host) {
    const Glass glass = host.setup().glass();
    write_file(path, encode_png(render::Renderer(glass).draw(
                         render::PixelResponse(glass, host.look().picture(Moment::Scanned)))));
  });
}

Script compile_repeat(const Node& node, Context& context) {
  node.with_keys({"times", "steps"});
  const auto times = static_cast<std::uint64_t>(node.at("times").integer(1, max_steps));
  const std::uint64_t outer = std::exchange(context.repetitions, context.repetitions * times);
  if (context.repetitions > max_steps)
    throw node.error("the repeats add up to more than {} steps", max_steps);
  const Script body = compile_steps(node.at("steps"), context);
  context.repetitions = outer;
  return [=](Session& session) {
    for (std::uint64_t count = 0; count < times && !stop_requested(); ++count) body(session);
  };
}

enum class Drives : std::uint8_t {
  Nothing,
  Inputs,    ///< the board's, and not the display's pins
  Later,     ///< it only changes how other steps do
  AtOnce,    ///< at the instant at which it starts
  OverTime,  ///< after that instant
};

struct StepKind {
  std::string_view name;
  Script (*compile)(const Node&, Context&);
  Drives drives = Drives::OverTime;
};

constexpr StepKind step_kinds[] = {
    {"wait", compile_wait, Drives::Nothing},
    {"init", compile_init},
    {"command", compile_command},
    {"data", compile_data},
    {"text", compile_text},
    {"nibble", compile_nibble},
    {"width", compile_width},
    {"read", compile_read},
    {"poll", compile_poll},
    {"pace", compile_pace, Drives::Later},
    {"timing", compile_timing, Drives::Later},
    {"clock", compile_clock, Drives::Later},
    {"pins", compile_pins, Drives::AtOnce},
    {"sample", compile_sample, Drives::AtOnce},
    {"power-cycle", compile_power_cycle},
    {"reset", compile_reset},
    {"chip", compile_chip},
    {"backlight", compile_backlight},
    {"i2c", compile_i2c},
    {"spi", compile_spi},
    {"fill", compile_fill},
    {"image", compile_image},
    {"rgb", compile_rgb},
    {"edge", compile_edge, Drives::Later},
    {"input", compile_input, Drives::Inputs},
    {"press", compile_press, Drives::Inputs},
    {"touch", compile_touch, Drives::Inputs},
    {"finger", compile_finger, Drives::Inputs},
    {"send", compile_send, Drives::Inputs},
    {"i2c-device", compile_i2c_device, Drives::Inputs},
    {"expect", compile_expect, Drives::Nothing},
    {"until", compile_until, Drives::Nothing},
    {"snapshot", compile_snapshot, Drives::Nothing},
    {"repeat", compile_repeat, Drives::Nothing},
};

/// With firmware, these act on the whole board.
constexpr StepKind board_steps[] = {{"reset", compile_mcu_reset, Drives::Inputs},
                                    {"power-cycle", compile_board_power_cycle, Drives::Inputs}};

const StepKind& kind_of(const Node& key, const Context& context) {
  for (const StepKind& kind : board_steps) {
    if (context.has_program && same_name(kind.name, key.text())) return kind;
  }
  return key.placed([&]() -> auto& { return find_named(step_kinds, key.text(), "step"); });
}

Script compile_step(const Node& key, const Node& value, Context& context) {
  const StepKind& kind = kind_of(key, context);
  if (context.has_program && kind.drives != Drives::Nothing && kind.drives != Drives::Inputs) {
    throw key.error(
        "the firmware drives the pins, so '{}' cannot be used; wait, until, expect and the inputs "
        "can",
        kind.name);
  }
  if (!context.has_program && kind.drives == Drives::Inputs)
    throw key.error("'{}' needs firmware", kind.name);
  context.steps += context.repetitions;
  if (context.steps > max_steps)
    throw key.error("the repeats add up to more than {} steps", max_steps);
  return [key, drives = kind.drives,
          action = value.placed([&] { return kind.compile(value, context); })](Session& session) {
    if (drives == Drives::AtOnce || drives == Drives::OverTime) {
      session.steps.add(session.host().driver().now() + (drives == Drives::AtOnce ? 0_ps : 1_ps)) =
          key.place();
    }
    key.placed([&] {
      action(session);
      session.host().driver().flush_past();
      // Only a transfer right after a wait lengthens it.
      if (drives == Drives::AtOnce || drives == Drives::OverTime) session.host().watch_pace({});
    });
    session.keep_pace(session.host().driver().now());
  };
}

}  // namespace

Names step_names() {
  Names names;
  for (const auto& kind : step_kinds) names.emplace_back(kind.name);
  return names;
}

Script compile_steps(const Node& list, Context& context) {
  if (!list.is_list()) throw list.error("steps are a list, with '- ' before each");
  std::vector<Script> steps;
  for (const Node& item : list.items()) {
    if (item.is_scalar()) {
      if (item.text().find_first_of(" :") != std::string::npos) {
        throw item.error("{} is not a step; put a colon and a space after its name",
                         quote(item.text()));
      }
      steps.push_back(compile_step(item, item.nothing(), context));
      continue;
    }
    for (const auto& [key, value] : item.entries())
      steps.push_back(compile_step(key, value, context));
  }
  return [steps](Session& session) {
    for (auto step = steps.begin(); step != steps.end() && !stop_requested(); ++step)
      (*step)(session);
  };
}

}  // namespace lcdsim::steps
