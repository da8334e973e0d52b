#include "emulator.hpp"

#include <regex>
#include <sstream>

#include <lcdsim/frontends/sources/firmware/locator.hpp>
#include <lcdsim/models/catalogue/catalogue.hpp>

namespace lcdsim::processors {
namespace {

struct Settings : firmware::Request {
  std::optional<Voltage> supply;
  std::vector<Waiver> waivers;
  bool strict = false;
};

/// Those of `lcdsim firmware` that are about the chip and its inputs.
const Names firmware_settings = {"mcu", "board", "clock", "cpu", "input", "i2c-device"};

OptionTable<Settings> own_options() {
  using O = OptionSpec;
  // Their help is in processors.hpp.
  static constexpr OptionRow<Settings> table[] = {
      {{"supply", O::Text, "VOLTS", ""},
       [](auto& s, auto& v) {
         s.supply = parse_voltage(v.text);
         if (s.supply->volts < 1 || s.supply->volts > 6)
           throw InputError("{} is outside 1 to 6 V", quote(v.text));
       }},
      {{"allow", O::List, "RULE", ""},
       [](auto& s, auto& v) {
         Waiver waiver = Waiver::parse(v.text);
         const std::string name = waiver.rule.substr(starts_with(waiver.rule, "mcu.") ? 4 : 0);
         if (name.find('.') != std::string::npos)
           throw InputError("{} is no rule of a processor; a display's go in its Setup",
                            quote(waiver.rule));
         waiver.rule = catalogue().find_rule("mcu." + name).name;
         s.waivers.push_back(waiver);
       }},
      {{"strict", O::Flag, "", ""}, store_in<&Settings::strict>}};
  return table;
}

Settings parse_settings(const Emulator::Request& request) {
  Names known = firmware_settings;
  for (const auto& row : own_options()) known.emplace_back(row.name);
  OptionValues values;
  std::istringstream pairs(request.settings);
  for (std::string pair; pairs >> pair;) {
    if (starts_with(pair, "-"))
      throw InputError("a setting is NAME=VALUE, as in board=uno, with no dashes");
    const Names parts = split(pair, '=');
    if (std::count(known.begin(), known.end(), lower_case(parts[0])) == 0)
      throw unknown_name("setting", parts[0], known);
    const OptionSpec* const row = find_option(firmware::options(), parts[0]);
    const bool is_map = row != nullptr && row->type == OptionSpec::Map;
    if (parts.size() > (is_map ? 3U : 2U) || (parts.size() == 1 && !same_name(pair, "strict")))
      throw InputError("{} is not NAME=VALUE", quote(pair));
    values.push_back(is_map ? OptionValue{parts[0], parts.size() > 2 ? parts[2] : "", parts[1]}
                            : OptionValue{parts[0], parts.size() > 1 ? parts[1] : "true"});
  }
  Settings settings;
  settings.path = request.path;
  apply_options<firmware::Request>(firmware::options(), values, settings, "");
  apply_options(own_options(), values, settings, "");
  return settings;
}

/// "--clock" becomes "the setting clock", and "--input A0=5V" "the setting input=A0=5V".
std::string in_settings(const std::string& text) {
  const std::string flag = "--(" + joined(firmware_settings, "|") + ")";
  return std::regex_replace(
      std::regex_replace(text, std::regex(flag + " (\\S+=)"), "the setting $1=$2"),
      std::regex(flag), "the setting $1");
}

class ChipOnBoard final : public Emulator {
 public:
  ChipOnBoard(const Request& request, const Settings& settings)
      : settings_(settings),
        firmware_(settings, request.platform),
        load_(request.load),
        listener_(request.listener) {
    if (firmware_.platform.name != request.platform)
      throw InputError("the settings name an {}, not an {}", firmware_.platform.name,
                       request.platform);
    power_up();
  }

  std::vector<std::pair<std::string, board::Line>> pins() const override {
    std::vector<std::pair<std::string, board::Line>> all;
    for (board::Line line(0); line.port() < board::analog_port;
         line = board::Line(line.number() + 1)) {
      if (mcu_->has(line)) all.emplace_back(to_string(line), line);
    }
    return all;
  }
  board::Line line_named(const std::string& name) const override {
    const board::Line line = firmware_.pinout.naming.find(name);
    if (!line)
      throw InputError(fmt::runtime(in_settings(firmware_.pinout.naming.complaint)), quote(name));
    if (!mcu_->has(line))
      throw InputError("the {} has no pin {}", firmware_.target.mcu, to_string(line));
    return line;
  }
  Time start_up() const override { return firmware_.platform.corners.start_up; }
  Time reset_time() const override { return firmware_.platform.reset_time; }

  void power_up() override {
    controls_.reset();
    mcu_.reset();
    checker_.emplace("mcu").observe(this);
    for (const Waiver& waiver : settings_.waivers) checker_->waive(waiver);
    board_.emplace(load_, firmware_.pinout,
                   settings_.supply.value_or(firmware_.supply().value_or(5.0_V)), *checker_,
                   serial_);
    mcu_ = firmware_.platform.make(firmware_.target, firmware_.program, *board_);
    for (const auto& [pin, value] : settings_.levels) check_unbound(pin);
    controls_.emplace(*board_, *mcu_, Point{1, 1}).apply(settings_);
  }
  void reset() override { controls_->reset(); }
  void run_until(Time end) override {
    // A chip that had stopped is behind the time.
    if (!inputs_.empty()) mcu_->run_until(load_.now());
    for (const auto& apply : std::exchange(inputs_, {})) apply();
    mcu_->run_until(end);
  }
  bool has_stopped() const override {
    return !mcu_->crash().empty() || (mcu_->halted() && inputs_.empty());
  }
  void note_edge(Time at) override {
    if (mcu_) mcu_->note_edge(at);
  }

  void set_input(const std::string& pin, const std::string& value) override {
    check_unbound(pin);
    inputs_.emplace_back([this, pin, stimulus = Stimulus::parse(value)] {
      check_unbound(pin);
      controls_->set(pin, stimulus);
    });
  }
  void send(const std::string& bytes) override {
    inputs_.emplace_back([this, bytes] { controls_->send(bytes); });
  }

  const std::string& serial() const override { return serial_; }
  std::string crash() override {
    return mcu_->crash().empty() ? std::string() : locator_.describe_crash(*mcu_);
  }
  Verdict verdict() override {
    Checker closing = *checker_;
    locator_.report_spin(*mcu_, load_.now(), closing);
    Verdict verdict;
    for (const Finding& finding : closing.findings())
      (finding.waived ? verdict.waived : verdict.findings).push_back(reworded(finding));
    verdict.strict = settings_.strict;
    return verdict;
  }

  Origin origin_at(Time at) const override {
    return mcu_ ? locator_.origin_at(*mcu_, at) : Origin();
  }
  Time leeway(Time from, Time to) const override { return mcu_->timing_tolerance(from, to); }

 private:
  void check_unbound(const std::string& pin) const {
    if (board_->is_wired(line_named(pin)))
      throw InputError("{} is bound, so it takes no input; write its signal instead", pin);
  }
  static Finding reworded(Finding finding) {
    finding.fix = in_settings(finding.fix);
    return finding;
  }
  void on_finding(const Finding& finding) override {
    // As a display's observer, it hears that display's findings too.
    if (finding.count == 1 && starts_with(finding.rule, "mcu."))
      listener_.on_finding(reworded(finding));
  }

  const Settings settings_;
  const firmware::Firmware firmware_;
  mutable firmware::Locator locator_{firmware_};
  board::Load& load_;
  Observer& listener_;
  std::string serial_;
  std::optional<Checker> checker_;
  std::optional<board::Board> board_;
  std::unique_ptr<mcu::Mcu> mcu_;
  std::optional<board::BoardControls> controls_;
  std::vector<std::function<void()>> inputs_;
};

}  // namespace
}  // namespace lcdsim::processors

using namespace lcdsim::processors;

Emulator* lcdsim_make_emulator(const Emulator::Request& request) {
  try {
    return new ChipOnBoard(request, parse_settings(request));
  } catch (const lcdsim::InputError& problem) {
    throw lcdsim::InputError("{}", in_settings(problem.what()));
  }
}
