// What the ST7789V's commands do.

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "controller.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

using Modes = Registers::Modes;

/// The commands that only switch a mode.
constexpr struct {
  Op opcode;
  bool Modes::*mode;
  bool value;
} switches[] = {
    {SLPIN, &Modes::awake, false},          {SLPOUT, &Modes::awake, true},
    {NORON, &Modes::partial, false},        {PTLON, &Modes::partial, true},
    {NORON, &Modes::scrolling, false},      {PTLON, &Modes::scrolling, false},
    {INVOFF, &Modes::inverted, false},      {INVON, &Modes::inverted, true},
    {DISPOFF, &Modes::on, false},           {DISPON, &Modes::on, true},
    {TEOFF, &Modes::tearing_effect, false}, {TEON, &Modes::tearing_effect, true},
    {IDMOFF, &Modes::idle, false},          {IDMON, &Modes::idle, true},
};

}  // namespace

void Controller::command(std::uint8_t opcode, Time at) {
  if (phase_ == Phase::Pixels) {
    checker().log(
        at, [&] { return fmt::format("  {} pixels", traffic_.pixels - traffic_.pixels_before); });
    // WRMEMC may go on with the same window.
    if (opcode != WRMEMC) pixel_count_.end(unpacker_, traffic_.last, checker());
  }
  if (auto* spi = std::get_if<SpiReceiver>(&receiver_)) spi->use_two_lanes(0);
  command_ = find_command(opcode, is_v2_);
  phase_ = Phase::Ignored;
  index_ = 0;
  checker().log(at, [&] {
    return fmt::format("command {:02X}h ({})", opcode,
                       command_ != nullptr ? command_->name : "unknown");
  });
  if (!waits_.admit(command_ != nullptr ? *command_ : Command{opcode, "a command"}, at, checker()))
    return;
  if (command_ == nullptr) {
    return checker().report(rules::unknown_command, at, "{:02X}h is not a command of this chip",
                            opcode);
  }
  if (command_->in_table_two() && opcode != CMD2EN && !has_extc_ &&
      !registers_.flag(CMD2EN, 3, 0)) {
    return checker().report(rules::unknown_command, at, "{} is locked while EXTC is low",
                            command_->name);
  }
  phase_ = Phase::Parameters;
  if (opcode == RAMWR || opcode == WRMEMC) return begin_pixels(at);
  if (is_read(opcode)) return begin_reply(at);
  execute(at);
}

void Controller::execute(Time at) {
  const std::uint8_t opcode = command_->opcode;
  Modes& modes = registers_.modes;
  if (opcode == SWRESET) {
    waits_.note(*command_, at);
    registers_.software_reset();
    return reset();
  }
  if ((opcode == SLPIN && modes.awake) || (opcode == SLPOUT && !modes.awake)) {
    waits_.note(*command_, at);
    modes.self_test = modes.self_test != (opcode == SLPOUT);
  }
  if (opcode == NORON || opcode == PTLON) registers_.set_word(VSCSAD, 0, 0);
  for (const auto& row : switches) {
    if (row.opcode != opcode) continue;
    modes.*row.mode = row.value;
    registers_changed(at);
  }
}

void Controller::parameter(std::uint8_t value, Time at) {
  checker().log(at, [&] { return fmt::format("  parameter {:02X}h", value); });
  if (phase_ == Phase::Ignored) return;
  if (waits_.in_reset()) {
    return checker().report(bus_rules::write_ignored, at,
                            "data {:02X}h came while the chip was in reset", value);
  }
  if (phase_ == Phase::DroppedPixels) {
    const Rule rule = bus_rules::write_ignored.worded(
        "pixels ignored", "clear RM, bit 4 of RAMCTRL's first parameter (B0h)");
    return checker().report(rule, at,
                            "RAMCTRL has RM = 1, so only the RGB interface can write RAM");
  }
  if (command_ == nullptr) {
    return checker().report(rules::surplus_data, at, "{:02X}h came before any command", value);
  }
  if (index_ >= command_->length() || phase_ != Phase::Parameters) {
    return checker().report(rules::surplus_data, at,
                            "{:02X}h came after {}, which takes {} parameters", value,
                            command_->name, command_->length());
  }
  registers_.store(*command_, index_++, value, at, checker());
  if (index_ == command_->length()) finish_parameters(at);
  if (command_->opcode == CASET || command_->opcode == RASET) {
    window_moved_ = read_window_moved_ = true;
  } else {
    registers_changed(at);
  }
}

void Controller::finish_parameters(Time at) {
  const auto op = static_cast<Op>(command_->opcode);
  if (op == CASET || op == RASET) check_window_end(registers_, *command_, at, checker());
  if (op == STE) registers_.modes.tearing_effect = true;
  if (op == STE && registers_.word(STE) == 0) registers_.set_byte(TEON, 0);
  if (op == VSCSAD) registers_.modes.scrolling = true;
  if (op == PTLAR && std::max(registers_.word(PTLAR, 0), registers_.word(PTLAR, 1)) >= ram_rows) {
    checker().report(rules::parameter, at, "PTLAR names a row past {}", ram_rows - 1);
  }
}

void Controller::registers_changed(Time at) {
  scan_.set_path({registers_, oscillator_}, at);
  const RgbSettings before = std::exchange(rgb_settings_, RgbSettings(registers_, is_v2_));
  if (!rgb_settings_.counts_like(before)) rgb_input_ = {};
  checks_.follow(registers_, scan_.path(), at, checker());
}

}  // namespace lcdsim::st7789v
