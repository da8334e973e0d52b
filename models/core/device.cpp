#include "device.hpp"

#include <algorithm>
#include <cmath>

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "causes.hpp"
#include "levels.hpp"
#include "module_checks.hpp"
#include "rewording.hpp"
#include "slopes.hpp"

namespace lcdsim {

Memory Inspectable::part_of_memory(Location first, std::size_t count) const {
  std::vector<Memory> all = memories();
  if (first.memory >= all.size()) return {};
  auto& cells = all[first.memory].cells;
  cells.erase(cells.begin(),
              cells.begin() + static_cast<std::ptrdiff_t>(std::min(first.address, cells.size())));
  cells.resize(std::min(count, cells.size()));
  return std::move(all[first.memory]);
}

void Device::light(Picture& picture) const {
  picture.backlight = backlight();
  // In whole percent, so that a timer's jitter does not keep the picture moving.
  picture.brightness = std::round(100 * backlight_duty().value_or(1)) / 100;
}

Figure Device::backlight_figure() const {
  const double duty = backlight() ? backlight_duty().value_or(1) : 0;
  const std::string state = duty == 0   ? "off"
                            : duty == 1 ? "on"
                                        : fmt::format("dimmed to {:.3g} %", 100 * duty);
  const bool is_in_vain = duty < 1 && !setup_.glass().finish->has_backlight;
  return {"backlight", duty,
          "the backlight is " + state + (is_in_vain ? ", but this module has none" : "")};
}

void Device::judge_run(Checker& checker, Verdict& verdict) const {
  watch().conclude(wires(), checker);
  judge_module(*this, checker);
  judge_stated_level(*this, checker);
  judge_i2c_load(*this, checker);
  if (powered() && port().pins.has(Pin::BL) && (!backlight() || backlight_duty()))
    verdict.figures.push_back(backlight_figure());
  if (watch().had_transfer()) return;
  Finding silence;
  watch().explain_silence(wires(), silence);
  explain_silence(silence);
  verdict.silence = silence.message;
  if (!setup_.needs_traffic) return;
  checker.describe({checker.chip(), bus_rules::no_traffic}, now(), [&](Finding& finding) {
    finding.message = silence.message;
    finding.pins = silence.pins;
    if (!silence.fix.empty()) finding.fix = silence.fix;
  });
}

Verdict Device::verdict() const {
  if (held_edge() != forever) {
    const auto later = clone();
    later->release_held_edges();
    return later->verdict();
  }
  Verdict verdict;
  Checker closing = checker();
  conclude(closing, verdict.figures);
  judge_run(closing, verdict);
  for (Finding finding : closing.findings()) {
    reword(finding, setup_.caller);
    (finding.waived ? verdict.waived : verdict.findings).push_back(std::move(finding));
  }
  arrange_by_cause(verdict.findings, setup_.family().consequences);
  for (Figure& figure : verdict.figures) figure.sentence = reworded(figure.sentence, setup_.caller);
  verdict.margins = closing.margins();
  verdict.strict = setup_.strict;
  return verdict;
}

std::unique_ptr<Device> make_device(const Setup& setup) {
  const std::vector<Bus> buses = setup.buses();
  if (std::count(buses.begin(), buses.end(), setup.bus) == 0) {
    throw InputError("{} has no bus {}", setup.display().name, quote(setup.bus.name));
  }
  return setup.front().make(setup);
}

}  // namespace lcdsim
