// Keeps what a user does in a live run, to be saved as a scenario.

#include <filesystem>

#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <yaml-cpp/yaml.h>

#include "scenario.hpp"

namespace lcdsim::scenario {
namespace {

namespace fs = std::filesystem;

/// Without rounding, since the replay has to meet the same instruction.
std::string exactly(Time time) {
  for (const auto& [name, unit] :
       {Named<Time>{"s", 1_s}, {"ms", 1_ms}, {"us", 1_us}, {"ns", 1_ns}}) {
    if (time % unit == 0_ps) return fmt::format("{}{}", time / unit, name);
  }
  return fmt::format("{}ps", time.count());
}

template <class Value>
YAML::Node on_one_line(const Value& value) {
  YAML::Node node(value);
  node.SetStyle(YAML::EmitterStyle::Flow);
  return node;
}

template <class Value>
YAML::Node pair_of(const std::string& key, const Value& value) {
  YAML::Node node;
  node[key] = value;
  return node;
}

YAML::Node node_of(Point dot) { return on_one_line(std::vector{dot.x, dot.y}); }

/// Adds those of `values` that are in the table.
template <class Target>
YAML::Node with_options(YAML::Node map, OptionTable<Target> table, const OptionValues& values) {
  for (const OptionSpec& row : table) {
    for (const auto& [name, text, key] : values) {
      if (name != row.name || row.scope != OptionSpec::Anywhere) continue;
      YAML::Node node = map[row.key()];
      if (row.type == OptionSpec::List) {
        node.push_back(text);
      } else if (row.type == OptionSpec::Map) {
        node[key] = text;
      } else {
        node = text;
      }
      node.SetStyle(YAML::EmitterStyle::Flow);
    }
  }
  return map;
}

/// Passes everything on to the board, and writes it down as steps.
class Journal final : public Controls {
 public:
  Journal(const firmware::Request& request, OptionValues given, Session& session)
      : program_(request.path),
        given_(std::move(given)),
        session_(session),
        board_(*session.controls()) {
    if (!request.serial.empty()) add_bytes(request.serial);
    if (request.touch) add("finger", node_of(*request.touch));
  }

  Inventory inventory() const override { return board_.inventory(); }
  Stimulus pressed(std::string_view pin) override { return board_.pressed(pin); }

  Stimulus set(std::string_view pin, const Stimulus& stimulus) override {
    const Stimulus before = board_.set(pin, stimulus);
    const std::string name(pin);
    const auto step = [&](const Stimulus& value) {
      return on_one_line(pair_of(name, to_string(value)));
    };
    add("input", step(stimulus));
    for (const Button& button : inventory().buttons) {
      if (same_name(button.name, pin) && to_string(button.pressed) == to_string(stimulus))
        may_shorten(pair_of("input", step(before)), "press", pair_of("pin", name));
    }
    return before;
  }

  void touch(std::optional<Point> dot) override {
    board_.touch(dot);
    add("finger", dot ? node_of(*dot) : YAML::Node("up"));
    if (dot) may_shorten(pair_of("finger", "up"), "touch", pair_of("at", node_of(*dot)));
  }

  void send(std::string_view bytes) override {
    board_.send(bytes);
    add_bytes(bytes);
  }

  void set_registers(std::uint8_t address, std::uint8_t first,
                     const std::vector<std::uint32_t>& values) override {
    board_.set_registers(address, first, values);
    YAML::Node device = pair_of("address", fmt::format("{:#04x}", address));
    device["from"] = int{first};
    device["values"] = values;
    add("i2c-device", on_one_line(device));
  }

  void reset() override {
    add(YAML::Node("reset"));
    board_.reset();
    written_until_ = now();
  }

  void cycle_power(Time off_for) override {
    add("power-cycle", YAML::Node(exactly(off_for)));
    board_.cycle_power(off_for);
    written_until_ = now();
  }

  void save_scenario(const std::string& path) override {
    const Device& device = session_.look();
    const fs::path golden = fs::path(path).replace_extension(".dots.png");
    const auto from_there = [&](const std::string& file) {
      return fs::proximate(file, fs::absolute(path).parent_path()).string();
    };
    OptionValues given = given_;
    for (OptionValue& value : given) {
      if (value.name == "set" && device.setup().names_a_file(value.key, value.text))
        value.text = "./" + from_there(value.text);
    }
    const Display& display = device.setup().display();
    const std::string name(device.setup().is_by_part_number ? display.part_number : display.name);
    YAML::Node root = with_options(pair_of("display", name), display_options(), given);
    root["firmware"] =
        with_options(pair_of("file", from_there(program_)), firmware::options(), given);
    root["steps"] = steps_;
    root["steps"].push_back(pair_of("wait", exactly(now() - written_until_)));
    for (const std::string& row : device.text())
      root["expect"]["text"].push_back(row.substr(0, row.find_last_not_of(' ') + 1));
    root["expect"]["dots"] = golden.filename().string();

    const std::string text = YAML::Dump(root) + "\n";
    if (text.size() > largest_file)
      throw InputError("{}: would be larger than a scenario can be", path);
    write_file(golden.string(), encode_png(device.dots()));
    write_file(path, text);
  }

 private:
  /// A press or touch that has just begun. If its end comes next, both are one step.
  struct Stroke {
    std::string end;
    std::string name;
    YAML::Node value;
  };

  Time now() { return session_.host().driver().now(); }

  void may_shorten(const YAML::Node& end, const std::string& name, const YAML::Node& value) {
    // The short steps wait for this long after each other.
    if (now() >= stroke_ended_ + usual_press) stroke_.emplace(Stroke{YAML::Dump(end), name, value});
  }

  void add(const std::string& name, const YAML::Node& value) { add(pair_of(name, value)); }
  void add(const YAML::Node& step) {
    const Time wait = now() - std::exchange(written_until_, now());
    if (stroke_ && stroke_->end == YAML::Dump(step)) {
      stroke_->value["for"] = exactly(wait);
      steps_.pop_back();
      steps_.push_back(pair_of(stroke_->name, on_one_line(stroke_->value)));
      stroke_ended_ = now();
    } else {
      if (wait > 0_ps) steps_.push_back(pair_of("wait", exactly(wait)));
      steps_.push_back(step);
    }
    stroke_.reset();
  }

  void add_bytes(std::string_view bytes) {
    const std::vector<int> numbers(reinterpret_cast<const std::uint8_t*>(bytes.begin()),
                                   reinterpret_cast<const std::uint8_t*>(bytes.end()));
    add("send", printable(bytes) == bytes ? YAML::Node(std::string(bytes)) : on_one_line(numbers));
  }

  std::string program_;
  OptionValues given_;
  Session& session_;
  Controls& board_;
  std::vector<YAML::Node> steps_;
  Time written_until_{}, stroke_ended_ = never;
  std::optional<Stroke> stroke_;
};

}  // namespace

void attach_firmware(const firmware::Request& request, OptionValues given, Session& session) {
  // --set vdd=5 is --vdd 5, and has to be saved in its turn among those.
  for (OptionValue& value : given) {
    const auto* const row =
        value.name == "set" ? find_option(display_options(), value.key) : nullptr;
    if (row != nullptr) value.name = row->name;
  }
  for (const auto& [pin, line] : firmware::attach(request, session))
    given.push_back({"pin", line, pin});
  if (session.is_live())
    session.keep_journal(std::make_unique<Journal>(request, std::move(given), session));
}

}  // namespace lcdsim::scenario
