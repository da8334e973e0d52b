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

bool Controller::command(std::uint8_t opcode, Time at) {
  if (phase_ == Phase::Pixels) {
    checker().log_detail(
        at, [&] { return fmt::format("  {} pixels", writer_.pixels_of_command(panel_)); });
    // WRMEMC may go on with the same window.
    if (opcode != WRMEMC) writer_.end(panel_.throughput().last(), checker());
  }
  if (phase_ == Phase::Parameters && command_ != nullptr)
    check_length(*command_, parameters_, at, checker());
  if (spi() != nullptr) spi()->use_two_lanes(0);
  end_transcript();
  command_ = find_command(opcode, straps_.is_v2);
  transcript_.emplace(opcode, command_, at);
  phase_ = Phase::Ignored;
  parameters_ = 0;
  checker().log_detail(at, [&] {
    return fmt::format("command {:02X}h ({})", opcode,
                       command_ != nullptr ? command_->name : "unknown");
  });
  if (!admit_command(opcode, at)) return false;
  phase_ = Phase::Parameters;
  if (opcode == RAMWR || opcode == WRMEMC) {
    begin_pixels(at);
  } else if (is_read(opcode)) {
    begin_reply(at);
  } else {
    execute(at);
  }
  return true;
}

bool Controller::admit_command(std::uint8_t opcode, Time at) {
  if (!waits_.admit(command_ != nullptr ? *command_ : Command{opcode, "a command"}, at, checker()))
    return false;
  if (command_ == nullptr) {
    checker().report(rules::unknown_command, at, "{:02X}h is not a command of this chip", opcode);
  } else if (command_->in_table_two() && opcode != CMD2EN && !straps_.has_extc &&
             !registers_.modes.unlocked) {
    checker().report(rules::unknown_command, at, "{} is locked while EXTC is low", command_->name);
  } else {
    return true;
  }
  return false;
}

std::optional<Summary> Controller::open_command() const {
  if (!transcript_) return std::nullopt;
  switch (phase_) {
    case Phase::Parameters:
      return transcript_->of_parameters();
    case Phase::Pixels:
      return transcript_->of_pixels(writer_.pixels_of_command(panel_), panel_.throughput().last());
    case Phase::Reply:
      return transcript_->of_reply();
    default:
      return transcript_->of_lost_command();
  }
}

void Controller::end_transcript() {
  if (transcript_) checker().summarise([&] { return open_command().value(); });
  transcript_.reset();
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
  if (opcode == NORON || opcode == PTLON) registers_.clear(VSP);
  for (const auto& row : switches) {
    if (row.opcode != opcode) continue;
    modes.*row.mode = row.value;
    registers_changed(at);
  }
}

bool Controller::admit_parameter(std::uint8_t value, Time at) {
  if (phase_ == Phase::Ignored) return false;
  if (waits_.in_reset()) {
    checker().report(bus_rules::write_ignored, at, "data {:02X}h came while the chip was in reset",
                     value);
  } else if (phase_ == Phase::DroppedPixels) {
    const Rule rule = bus_rules::write_ignored.worded(
        "pixels ignored", "clear RM, bit 4 of RAMCTRL's first parameter (B0h)");
    checker().report(rule, at, "RAMCTRL has RM = 1, so only the RGB interface can write RAM");
  } else if (command_ == nullptr) {
    checker().report(rules::surplus_data, at, "{:02X}h came before any command", value);
  } else if (parameters_ >= command_->length() || phase_ != Phase::Parameters) {
    checker().report(rules::surplus_data, at, "{:02X}h came after {}, which takes {} parameters",
                     value, command_->name, command_->length());
  } else {
    return true;
  }
  return false;
}

bool Controller::parameter(std::uint8_t value, Time at) {
  checker().log_detail(at, [&] { return fmt::format("  parameter {:02X}h", value); });
  if (transcript_) transcript_->add(value, at);
  if (!transcript_)
    checker().summarise([&] { return Summary{at, at, fmt::format("data {:02X}h lost", value)}; });
  if (!admit_parameter(value, at)) return false;
  registers_.store(*command_, parameters_++, value, at, checker());
  if (parameters_ == command_->length()) finish_parameters(at);
  if (command_->opcode == CASET || command_->opcode == RASET) {
    writer_.window_moved();
    readback_.window_moved();
  } else {
    registers_changed(at);
  }
  if (parameters_ == command_->length())
    check_parameters(*command_, registers_, panel_.scan().path(), at, checker());
  return true;
}

void Controller::finish_parameters(Time at) {
  const auto op = static_cast<Op>(command_->opcode);
  if (op == CASET || op == RASET) check_window_end(registers_, *command_, at, checker());
  if (op == STE) registers_.modes.tearing_effect = true;
  if (op == STE && registers_[TE_LINE] == 0) registers_.clear(TEM);
  if (op == VSCSAD) registers_.modes.scrolling = true;
  // Its first three bytes are a key.
  if (op == CMD2EN && registers_.has_defaults(*command_, 3))
    registers_.modes.unlocked = registers_[EN];
}

void Controller::registers_changed(Time at) {
  panel_.scan().set_path({registers_, straps_.oscillator}, at);
  rgb_.configure({registers_, straps_.is_v2});
  checks_.follow(registers_, panel_.scan().path(), at, checker());
  voltages_.follow(registers_, at, checker());
}

bool Controller::uses_two_lanes() const {
  return setup().bus == Bus::Spi3 && !straps_.is_type_two && registers_[TWO_LANES];
}

Packing Controller::write_packing() const {
  return Packing::for_writes(registers_, count_bits(straps_.lines.pixels), uses_two_lanes());
}

void Controller::begin_pixels(Time at) {
  const Packing packing = write_packing();
  writer_.begin(command_->opcode == WRMEMC, packing, registers_, at, panel_, checker());
  // The RGB interface has RAM to itself.
  phase_ = rgb_.settings().to_ram ? Phase::DroppedPixels : Phase::Pixels;
  if (uses_two_lanes()) spi()->use_two_lanes(packing.depth == 18 ? 9 : 8);
  if (packing.depth == 12 && spi() == nullptr &&
      (straps_.is_type_two || setup().bus == Bus::I8080Bits9)) {
    checker().report(rules::pixel_format, at, "this bus does not offer 12 bits a pixel");
  }
  if (registers_[TWO_LANES] && spi() != nullptr && !uses_two_lanes()) {
    checker().report(rules::no_effect, at,
                     "SPI2EN asks for two lanes, which only 3-line SPI with IM3 = 0 has");
  }
  if (registers_[ENDIAN] && (packing.depth != 16 || count_bits(straps_.lines.pixels) > 9)) {
    checker().report(rules::no_effect, at,
                     "RAMCTRL has ENDIAN set, which needs 16-bit pixels on 8 or 9 data lines");
  }
}

}  // namespace lcdsim::st7789v
