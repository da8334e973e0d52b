#include "board.hpp"

#include <algorithm>

namespace lcdsim::board {
namespace {

constexpr std::size_t max_serial_output = std::size_t{64} << 10;
constexpr double output_ohms = 25, pull_ohms = 35'000;

/// Different remarks under one rule, whose one finding lists them all.
void remark(Names& made, const std::string& what, Time at, const Rule& rule, Checker& checker,
            std::string (*message_of)(const Names&)) {
  constexpr std::size_t max_listed = 64;
  if (std::count(made.begin(), made.end(), what) > 0 || made.size() == max_listed) return;
  made.push_back(what);
  checker.report(rule, at, "{}", message_of({what}));
  if (Finding* all = checker.finding(checker.chip(), rule.name)) all->message = message_of(made);
}

}  // namespace

PortDrive Board::board_side(int port) const {
  PortDrive drive = mcu_[port].over(inputs_[port]);
  if (devices_.sinks_sda() && port == sda_.port()) drive = drive.over({sda_.mask()});
  return drive;
}

void Board::drive(Time at, int port, const PortDrive& drive) {
  if (std::exchange(mcu_[port], drive) == drive) return;
  ++activity_;
  update(at, port);
}

void Board::drive_only(int port, const PortDrive& drive, LineSet lines) {
  mcu_[port] = drive;
  update(now(), port, lines);
}

void Board::update(Time at, int port, LineSet lines) {
  if (!devices_.empty()) {
    const auto is_high = [&](Line pin) { return (mcu_[pin.port()].low & pin.mask()) == 0; };
    devices_.follow(is_high(scl_), is_high(sda_));
  }
  load_.drive(at, port, board_side(port), lines);
  if (!devices_.empty() && sda_.port() != port)
    load_.drive(at, sda_.port(), board_side(sda_.port()), every_line);
}

PortDrive Board::read(Time at, int port, LineSet sampled) {
  PortDrive drive = board_side(port);
  if (load_.reaches(port)) drive = drive.over(load_.sense(at, port, sampled & ~drive.driven()));
  if (!panel_.is_wired()) return drive;
  for (const Line pin : panel_.terminals) {
    if (pin.port() != port) continue;
    const bool high = panel_voltage(pin).value().volts > supply().volts / 2;
    drive = drive.over(high ? PortDrive{0, pin.mask()} : PortDrive{pin.mask()});
  }
  return drive;
}

std::optional<bool> Board::answer_to_byte(Line clock, Line data, Line answer) {
  const auto is_shared = [&](Line pin) {
    const auto& terminals = panel_.terminals;
    return (!devices_.empty() && (pin == scl_ || pin == sda_)) ||
           (panel_.is_wired() && std::count(terminals.begin(), terminals.end(), pin) > 0);
  };
  if (is_shared(clock) || is_shared(data) || is_shared(answer) ||
      !load_.takes_byte(clock, data, answer))
    return std::nullopt;
  return (board_side(answer.port()).ones() & answer.mask()) != 0;
}

bool Board::is_pulled_low(Time at, Line pin) {
  const int port = pin.port();
  const PortDrive others = load_.reaches(port) ? load_.sense(at, port, pin.mask()) : PortDrive();
  return ((board_side(port).low | others.low) & pin.mask()) != 0 ||
         (pin == sda_ && devices_.sinks_sda());
}

std::optional<Voltage> Board::panel_voltage(Line pin) const {
  const auto* const terminal = std::find(panel_.terminals.begin(), panel_.terminals.end(), pin);
  if (!panel_.is_wired() || terminal == panel_.terminals.end()) return std::nullopt;
  std::array<TouchPanel::Source, TouchPanel::terminal_count> sources;
  std::transform(panel_.terminals.begin(), panel_.terminals.end(), sources.begin(), [&](Line each) {
    const PortDrive drive = board_side(each.port());
    const auto has = [&](LineSet pins) { return (pins & each.mask()) != 0; };
    return TouchPanel::Source{has(drive.ones()) ? supply().volts : 0,
                              has(drive.driven())    ? 1 / output_ohms
                              : has(drive.defined()) ? 1 / pull_ohms
                                                     : 0};
  });
  return panel_.solve(sources)[terminal - panel_.terminals.begin()];
}

Voltage Board::supply() const {
  const auto given = stimuli_.find(avcc_line);
  return given != stimuli_.end() ? given->second.voltage.value_or(supply_) : supply_;
}

Voltage Board::voltage(Time at, Line pin) {
  if (const auto on_panel = panel_voltage(pin)) return *on_panel;
  const auto given = stimuli_.find(pin);
  const bool is_output = (mcu_[pin.port()].driven() & pin.mask()) != 0;
  if (!is_output && given != stimuli_.end() && given->second.voltage) return *given->second.voltage;
  const PortDrive drive = read(at, pin.port(), 0);
  if ((drive.defined() & pin.mask()) != 0)
    return (drive.ones() & pin.mask()) != 0 ? supply() : Voltage();
  if (pin == aref_line) return supply();
  open_inputs_[pin] = {Level::Floating, Voltage()};
  checker_.describe({checker_.chip(), mcu_rules::open_input}, at, [&](Finding& finding) {
    finding.message = fmt::format("the ADC converted {}, which is open, and got 0 V", name_of(pin));
    finding.fix =
        fmt::format("say what is on the pin, as in --input {}={:g}V", name_of(pin), supply().volts);
  });
  return {};
}

void Board::print(std::uint8_t byte) {
  ++activity_;
  if (serial_out_.size() >= 2 * max_serial_output) serial_out_.erase(0, max_serial_output);
  if (byte != '\r') serial_out_ += static_cast<char>(byte);
}

std::uint8_t Board::take_serial_input() {
  const char byte = serial_in_.front();
  serial_in_.pop_front();
  return static_cast<std::uint8_t>(byte);
}

void Board::not_modelled(Time at, const std::string& what, const Rule& rule) {
  remark(unmodelled_, what, at, rule, checker_,
         [](const Names& all) { return "it uses " + listed(all); });
}

void Board::differs(Time at, const std::string& how) {
  remark(differences_, how, at, mcu_rules::differs, checker_,
         [](const Names& all) { return joined(all, "; "); });
}

Stimulus Board::set(Line pin, const Stimulus& stimulus) {
  const Stimulus before = std::exchange(stimuli_[pin], stimulus);
  const Level level = !stimulus.voltage                              ? stimulus.level
                      : stimulus.voltage->volts > supply().volts / 2 ? Level::High
                                                                     : Level::Low;
  PortDrive& drive = inputs_[pin.port()];
  drive.low = (drive.low & ~pin.mask()) | (level == Level::Low ? pin.mask() : 0);
  drive.high = (drive.high & ~pin.mask()) | (level == Level::High ? pin.mask() : 0);
  update(now(), pin.port(), pin.mask());
  return before;
}

std::map<Line, Stimulus> Board::stimuli() const {
  std::map<Line, Stimulus> all = stimuli_;
  all.insert(open_inputs_.begin(), open_inputs_.end());
  return all;
}

void Board::restart(std::optional<Time> off_for) {
  mcu_ = {};
  off_for ? load_.cycle_power(*off_for) : load_.let_go();
  for (int port = 0; port < port_count; ++port) update(now(), port);
}

void Board::pull_up(Line pin) { inputs_[pin.port()].pulled_up |= pin.mask(); }

RegisterChip& Board::add_i2c_device(std::uint8_t address) {
  if (!scl_ || !sda_) throw InputError("this MCU has no I2C pins for another device");
  pull_up(scl_);
  pull_up(sda_);
  return devices_[address];
}

}  // namespace lcdsim::board
