#include "controller.hpp"

#include <algorithm>

#include <lcdsim/models/character/rules.hpp>

#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::st7032 {
namespace {

constexpr double gains[] = {1, 1.25, 1.5, 1.8, 2, 2.5, 3, 3.75};
constexpr double frame_rates_at_3v[] = {122, 131, 144, 161, 183, 221, 274, 347};
constexpr double frame_rates_at_5v[] = {120, 133, 149, 167, 192, 227, 277, 347};
constexpr int reset_step = 4;
constexpr int icon_common = 16;

constexpr Time settling_time = 200_ms;
/// At 1/16 duty, 1/4 bias puts this much more RMS voltage on the dots than 1/5 bias does.
constexpr double gain_of_quarter_bias = 1.1;

character::Profile profile_for(const Setup& setup) {
  constexpr Named<int> cgram_codes[] = {{"00", 16}, {"10", 8}, {"01", 6}, {"11", 0}};
  character::Profile profile{};
  profile.screen.glass = setup.glass();
  profile.screen.rom = &character::rom_for(setup, "0D");
  profile.screen.cgram_codes = find_named(cgram_codes, setup.option("opr"), "strap").value;
  profile.screen.has_tall_font = false;
  profile.screen.segments_reversed = setup.option("shls") == "0";
  profile.screen.commons_reversed = setup.option("shlc") == "0";
  profile.durations = {540_kHz, 18500_ns, 760_us, 18500_ns};
  profile.reset_time = 40_ms;
  profile.slowest_part = 350_kHz;
  const bool is_i2c = setup.bus == Bus::I2c;
  profile.limits = column_at(setup.vdd, is_i2c                  ? i2c_limits
                                        : setup.bus == Bus::Spi ? spi_limits
                                                                : parallel_limits);
  profile.limits = setup.on_the_bus(profile.limits);
  profile.power_limits = column_at(setup.vdd, power_limits);
  profile.i2c_address = i2c_address;
  profile.wake_up = {{1600_us, 0_us}, Severity::Warning, true};
  profile.has_icon_ram = profile.busy_flag_is_live = true;
  return profile;
}

bool is_display_on(Register target, std::uint32_t byte) {
  return target == Register::Command && (byte & 0xFC) == 0x0C;
}

}  // namespace

struct Controller::Instruction {
  Opcode opcode;
  std::string_view name;
  void (Controller::*execute)(const Transfer&);
};

const Controller::Instruction* Controller::decode_extended(std::uint8_t byte) const {
  static constexpr Instruction table_one[] = {
      {"001d'nhti", "Function Set", &Controller::function_set},
      {"0001'bfff", "Bias and Oscillator", &Controller::set_bias_and_step},
      {"0100'aaaa", "Set ICON Address", &Controller::set_icon_address},
      {"0101'ibcc", "Power, Icon and Contrast", &Controller::set_power},
      {"0110'frrr", "Follower Control", &Controller::set_follower},
      {"0111'cccc", "Contrast Set", &Controller::set_contrast},
  };
  if (!extended_) return nullptr;
  // Function Set is in both tables.
  return decode(Span<Instruction>(table_one).first(reg_.table_one ? std::size(table_one) : 1),
                byte);
}

Controller::Controller(const Setup& setup)
    : character::Controller(setup, profile_for(setup)),
      extended_(setup.option("ext") == "0"),
      reset_pulses_(column_at(setup.vdd, reset_limits)) {
  restart_scan();
}

void Controller::power_changed() {
  reg_ = {};
  stray_rows_.reset();
  character::Controller::power_changed();
  ever_had_text_ = false;
  watch_drive(now());
}

void Controller::react() {
  if (wires().fell(Pin::RESET) || (wires().first() && !wires().high(Pin::RESET))) {
    reset_fell_at_ = wires().first() ? never : now();
    reg_ = {};
    stray_rows_.reset();
    reset(forever, true);
    retune_scan(now());
    ever_had_text_ = false;
    watch_drive(now());
  } else if (wires().rose(Pin::RESET)) {
    reset_pulses_.pulse(reset_fell_at_, now(), checker());
    reset(now(), true);
  }
  character::Controller::react();
}

std::string_view Controller::name_of(std::uint8_t instruction) const {
  const Instruction* extended = decode_extended(instruction);
  return extended != nullptr ? extended->name : character::Controller::name_of(instruction);
}

void Controller::execute(const Transfer& instruction) {
  const Instruction* extended = decode_extended(instruction.byte);
  const bool was_on = core().reg.display;
  if (extended == nullptr) {
    character::Controller::execute(instruction);
    if (core().reg.display != was_on) watch_drive(instruction.at);
    return;
  }
  (this->*extended->execute)(instruction);
  if (instruction.byte < 0x50) return;
  supply_set_at_ = instruction.at;
  breaks_lcd_supply(setup(), drive_voltage(), instruction.at, checker());
  watch_drive(instruction.at);
  for (const Rule* rule : {&rules::contrast, &rules::headroom})
    checker().remember(rule->name, supply_set_at_);
  // Data that follows an icon address is meant for ICON RAM, whatever comes in between.
  const bool awaits_icons = core().reg.selected == character::Ram::Icon && core().reg.dr_is_fresh;
  if (instruction.byte % 8 == 0 && !awaits_icons) stray_rows_ = StrayRows{};
}

void Controller::accepted(const Word& word) {
  reset_pulses_.use(checker());
  reg_.has_text = reg_.has_text ||
                  (word.target == Register::Data && core().reg.selected == character::Ram::Ddram);
  if (reg_.has_text && !std::exchange(ever_had_text_, true)) watch_drive(word.at);
  if (spi() != nullptr && !spi()->select_fell()) {
    checker().report(rules::select_edge, word.at,
                     "a byte came while CS had been low from the start");
  }
  if (is_display_on(word.target, word.value) && !core().reg.display) check_settling(word.at);
  count_stray_rows(word);
}

void Controller::count_stray_rows(const Word& word) {
  if (word.target == Register::Command || word.value >= 0x20) stray_rows_.reset();
  if (!stray_rows_) return;
  // A run of glyphs that are defined, such as a bar graph, is text.
  const bool is_glyph = core().reg.selected == character::Ram::Ddram &&
                        static_cast<int>(word.value) < screen().cgram_codes &&
                        core().cgram[(word.value & 7) * cell_height].written != never;
  stray_rows_->may_be_text = stray_rows_->may_be_text && is_glyph;
  if (++stray_rows_->count < cell_height) return;
  if (!stray_rows_->may_be_text) {
    checker().report(rules::instruction_table, word.at,
                     "{:02X}h was taken as {}, and the eight dot rows after it missed CGRAM",
                     core().reg.ir, name_of(core().reg.ir));
  }
  stray_rows_.reset();
}

void Controller::check_settling(Time at) {
  if (!reg_.follower) return;
  const Measurement wait{at - reg_.follower_on_at, settling_time};
  checker().waited(rules::settling, at, wait, [&](Finding& finding) {
    finding.message = fmt::format("Display On came {} after the follower was switched on, not {}",
                                  wait.text(), to_string(wait.limit));
  });
}

Time Controller::ready_for(Register target, std::uint8_t byte) const {
  const Time ready = character::Controller::ready_for(target, byte);
  if (!is_display_on(target, byte) || !reg_.follower) return ready;
  return std::max(ready, reg_.follower_on_at + settling_time);
}

void Controller::function_set(const Transfer& instruction) {
  // A single nibble of the 4-bit start-up has the pull-ups' ones below it.
  const bool is_nibble =
      setup().bus == Bus::Parallel && core().reg.eight_bits && (instruction.byte & 0xF) == 0xF;
  core().function_set(instruction);
  reg_.has_text = false;
  reg_.double_height = bit(instruction.byte, 2);
  reg_.table_one = bit(instruction.byte, 0);
  const bool two_lines = core().reg.two_lines;
  core().reg.double_height = reg_.double_height && !two_lines;
  if (is_nibble || !(bit(instruction.byte, 1) || (reg_.double_height && two_lines))) return;
  checker().report(rules::function_set, instruction.at, "{:02X}h sets {}", instruction.byte,
                   bit(instruction.byte, 1) ? "the test bit" : "both N and DH");
}

void Controller::set_bias_and_step(const Transfer& instruction) {
  if (reg_.has_text && instruction.byte % 4 == 0) {
    const Rule rule = rules::instruction_table.worded(
        "shift sent with IS = 1", "send Function Set with IS = 0 (38h) before shifting");
    checker().report(rule, instruction.at,
                     "{:02X}h shifted nothing, but set 1/{} bias and oscillator step {}",
                     instruction.byte, bit(instruction.byte, 3) ? 4 : 5, instruction.byte & 7);
  }
  reg_.quarter_bias = bit(instruction.byte, 3);
  reg_.step = instruction.byte & 7;
  retune_scan(instruction.at);
}

void Controller::set_icon_address(const Transfer& instruction) {
  core().select(character::Ram::Icon, instruction.byte & 0xF);
  if (instruction.byte % 8 == 0) icon_address_at_ = instruction.at;
}

void Controller::set_power(const Transfer& instruction) {
  reg_.icons = bit(instruction.byte, 3);
  reg_.booster = bit(instruction.byte, 2);
  reg_.contrast = (instruction.byte & 3) << 4 | (reg_.contrast & 0xF);
  if (reg_.booster && setup().start_up_supply().volts > 3.5) {
    checker().report(rules::booster, instruction.at, "{:02X}h sets Bon with a supply of {}",
                     instruction.byte, to_string(setup().start_up_supply()));
  }
}

void Controller::set_follower(const Transfer& instruction) {
  if (!reg_.follower) reg_.follower_on_at = instruction.at;
  reg_.follower = bit(instruction.byte, 3);
  reg_.gain = instruction.byte & 7;
}

void Controller::set_contrast(const Transfer& instruction) {
  reg_.contrast = (reg_.contrast & 0x30) | (instruction.byte & 0xF);
}

double Controller::frame_rate(int step) const {
  return (setup().at_five_volts() ? frame_rates_at_5v : frame_rates_at_3v)[step];
}

/// The datasheet gives only frame rates for the steps. Those of the low steps imply more than its
/// slowest oscillator, for which its flows wait at any step; and none is above 1.1 MHz.
Frequency Controller::trimmed(Frequency nominal) const {
  const double implied = frame_rate(reg_.step) * 3400 / oscillator_range.typical.hertz;
  const double factor = reg_.step > reset_step ? frame_rate(reg_.step) / frame_rate(reset_step)
                                               : std::min(implied, 1.0);
  return {std::clamp(nominal.hertz * factor, std::min(nominal.hertz, oscillator_range.slow.hertz),
                     std::max(nominal.hertz, 1.1e6))};
}

Time Controller::frame_time() const {
  const double rate =
      frame_rate(reg_.step) * setup().frequency().hertz / oscillator_range.typical.hertz;
  const Multiplex frame = multiplex();
  return scaled(Frequency{rate}.period(), frame.lines * frame.clocks_in_a_line / 3400.0);
}

/// Pages 50 to 53. The icons' line is the last.
Multiplex Controller::multiplex() const {
  Multiplex frame = character::Controller::multiplex();
  frame.lines += extended_ ? 1 : 0;
  return frame;
}

DriveLines Controller::drive_lines() const { return {icon_common + 1, screen().segment_count()}; }

ScanState Controller::scan_at(Time at) const {
  ScanState state = character::Controller::scan_at(at);
  if (is_icon_line(state.line)) state.com = 1U << icon_common;
  return state;
}

bool Controller::shows_icon(int pin) const {
  const int segment = screen().segment_of(pin);
  return reg_.icons && core().reg.display &&
         bit(core().icons[segment / cell_width].value, cell_width - 1 - segment % cell_width);
}

Segments Controller::latched_segments(int line) const {
  if (!is_icon_line(line)) return character::Controller::latched_segments(line);
  Segments on;
  for (int pin = 0; pin < screen().segment_count(); ++pin) on[pin] = shows_icon(pin);
  return on;
}

Voltage Controller::vout() const {
  return {setup().start_up_supply().volts * (reg_.booster ? 2 : 1)};
}

Voltage Controller::drive_voltage() const {
  if (!extended_) return setup().display().glass.drive;
  if (!reg_.follower) return {};
  const double wanted =
      gains[reg_.gain] * setup().start_up_supply().volts * (reg_.contrast + 36) / 100;
  return {std::min(wanted, vout().volts)};
}

DriveWatch::Drive Controller::drive() const {
  return {reg_.follower,   reg_.booster, gains[reg_.gain], reg_.contrast,
          drive_voltage(), vout(),       supply_set_at_};
}

void Controller::watch_drive(Time at) {
  const bool shows_text = extended_ && core().reg.display && ever_had_text_;
  drive_watch_.follow(setup(), shows_text ? std::optional(drive()) : std::nullopt, at, checker());
}

void Controller::conclude(Checker& checker, std::vector<Figure>& figures) const {
  character::Controller::conclude(checker, figures);
  reset_pulses_.conclude(checker);
  const bool is_on = extended_ && core().reg.display;
  drive_watch_.conclude(setup(), is_on ? std::optional(drive()) : std::nullopt, now(), checker);
  if (!is_on) return;
  figures.push_back({"drive_volts", drive_voltage().volts, {}});

  const auto written = [](const Cell& cell) { return cell.written != never; };
  if (screen().glass.has_icons && reg_.icons &&
      !std::all_of(core().icons.begin(), core().icons.end(), written)) {
    checker.report(rules::undefined_icons, supply_set_at_,
                   "Ion is 1, and the icon row shows noise");
  }
  const bool icons_hidden =
      !reg_.icons && std::any_of(core().icons.begin(), core().icons.end(), written);
  if (icon_address_at_ != never && icons_hidden && screen().undefined_glyph(core())) {
    checker.report(rules::instruction_table, icon_address_at_,
                   "dot rows went to ICON RAM, which is not shown, and the glyph is undefined");
  }
}

std::vector<Limits> Controller::limits() const {
  auto list = character::Controller::limits();
  list.push_back(reset_pulses_.meters().limits());
  return list;
}

Picture Controller::picture(Moment moment) const {
  Picture result = character::Controller::picture(moment);
  result.drive = drive_voltage().volts / screen().glass.drive.volts *
                 (reg_.quarter_bias ? gain_of_quarter_bias : 1);
  if (extended_) result.dark_rows.clear();  // there is no drive voltage until it is set up
  for (int x = 0; screen().glass.has_icons && x < screen().glass.width; ++x)
    result.icons.push_back(shows_icon(x));
  return result;
}

std::vector<Field> Controller::fields() const {
  auto list = character::Controller::fields();
  list.insert(list.end(), {{"IS", reg_.table_one},
                           {"DH", reg_.double_height},
                           {"BS", reg_.quarter_bias},
                           {"F2-0", reg_.step, 3},
                           {"Ion", reg_.icons},
                           {"Bon", reg_.booster},
                           {"Fon", reg_.follower},
                           {"C5-0", reg_.contrast, 6},
                           {"Rab", reg_.gain, 3}});
  return list;
}

}  // namespace lcdsim::st7032
