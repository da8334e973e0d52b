// What can be looked at in an ST7789V, and what only shows at the end of a run.

#include "controller.hpp"
#include "gamma.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {

Limits Controller::bus_limits() const {
  return std::visit([](const auto& receiver) { return receiver.meters().limits(); }, receiver_);
}

std::vector<Limits> Controller::limits() const {
  return {bus_limits(), rgb_.meters(false).limits(), rgb_.meters(true).limits(),
          waits_.meters().limits()};
}

std::vector<float> Controller::shown_greys() const {
  if (!registers_.modes.awake || !registers_.modes.on || setup().option("gamma") == "off")
    return {};
  return greys(registers_, straps_.is_v2, panel_.glass().finish->is_normally_white);
}

Picture Controller::picture(Moment moment) const {
  Picture result;
  result.dots = panel_.dots(moment);
  result.gamma = panel_.scan().path().gamma;
  light(result);
  result.greys = shown_greys();
  return result;
}

ScanState Controller::scan_at(Time at) const {
  const bool reads_ram = phase_ == Phase::Reply && readback_.from_ram();
  const Pointer& pointer = reads_ram ? readback_.pointer() : writer_.pointer();
  ScanState state;
  state.line = panel_.scan().line_at(at);
  state.next_change = panel_.scan().next_line_change(at);
  state.ram_x = pointer.x();
  state.ram_y = pointer.y();
  return state;
}

std::vector<Field> Controller::fields() const {
  const Registers::Modes& modes = registers_.modes;
  const auto value = [&](auto field) { return static_cast<std::uint32_t>(registers_[field]); };
  return {
      {"busy", now() < busy_until(), 1, true},
      {"command", command_ != nullptr ? command_->opcode : 0U, 8},
      {"SLPOUT", modes.awake},
      {"DISPON", modes.on},
      {"INVON", modes.inverted},
      {"IDMON", modes.idle},
      {"PTLON", modes.partial},
      {"TEON", modes.tearing_effect},
      {"MADCTL", registers_.byte(MADCTL), 8},
      {"COLMOD", registers_.byte(COLMOD), 8},
      {"GAMSET", registers_.byte(GAMSET), 8},
      {"XS", value(XS), 16},
      {"XE", value(XE), 16},
      {"YS", value(YS), 16},
      {"YE", value(YE), 16},
      {"PSL", value(PSL), 9},
      {"PEL", value(PEL), 9},
      {"TFA", value(TFA), 9},
      {"VSA", value(VSA), 9},
      {"BFA", value(BFA), 9},
      {"VSP", value(VSP), 9},
      {"RAMCTRL", value(Wide{RAMCTRL, 0}), 16},
      {"BPA", value(BPA), 7},
      {"FPA", value(FPA), 7},
      {"FRCTRL2", registers_.byte(FRCTRL2), 8},
      {"LCMCTRL", registers_.byte(LCMCTRL), 8},
  };
}

std::vector<Memory> Controller::memories() const {
  std::vector<Memory> list;
  list.push_back(panel_.memory());
  if (const auto address = writer_.pointer().run(1).address) list.back().counter = *address;
  return list;
}

Memory Controller::part_of_memory(Location first, std::size_t count) const {
  return first.memory == 0 ? panel_.memory(first.address, count) : Memory();
}

bool Controller::poke(Location cell, std::uint32_t value) {
  panel_.poke(static_cast<int>(cell.address), value, now());
  return true;
}

void Controller::conclude(Checker& checker, std::vector<Figure>& figures) const {
  std::visit([&](const auto& receiver) { receiver.meters().add_margins(checker); }, receiver_);
  for (const bool six_bits : {false, true}) rgb_.meters(six_bits).add_margins(checker);
  waits_.conclude(checker);
  voltages_.conclude(now(), checker);
  const Throughput& throughput = panel_.throughput();
  checks_.conclude(registers_, throughput.drawn_at(), now(), checker);
  if (phase_ == Phase::Pixels)
    writer_.count().judge(writer_.unpacker(), throughput.last(), wires().high(Pin::CS), checker);
  panel_.judge_coverage(registers_, writer_.count().hint(), now(), checker);
  if (throughput.pixels() == 0) return;
  if (const Names stored = registers_.unmodelled_settings(); !stored.empty()) {
    checker.report(rules::not_modelled, now(), "{} {} stored, but not modelled", listed(stored),
                   stored.size() == 1 ? "is" : "are");
  }
  if (const auto shown = shown_greys(); !shown.empty()) {
    constexpr int middle = grey_levels / 2;
    figures.push_back({"middle_grey", shown[middle],
                       fmt::format("the gamma tables show grey {} as {:.0f} in pictures (--set "
                                   "gamma=off leaves them out)",
                                   middle, shown[middle])});
  }
  throughput.add_figures(panel_.glass(), panel_.scan().path(), figures);
}

}  // namespace lcdsim::st7789v
