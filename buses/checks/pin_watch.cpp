#include "pin_watch.hpp"

#include <lcdsim/buses/core/names.hpp>

#include "bus_rules.hpp"

namespace lcdsim {
namespace {

/// More than a host makes while it sets its pins up.
constexpr int edges_of_traffic = 8;

}  // namespace

PinWatch::PinWatch(PinSet pins, PinSet needed)
    : needed_(needed),
      selects_(pins & chip_selects),
      clocks_((needed & (Pin::E | Pin::E1 | Pin::E2 | Pin::WR | Pin::SCL)) | (pins & Pin::RD)),
      controls_(clocks_ | selects_ | (pins & (Pin::RESET | Pin::CL))),
      never_defined_(controls_) {}

void PinWatch::follow_start_up(const Wires& wires) {
  ever_driven_ |= wires.host().driven() - wires.host().unknown();
  ever_moved_ |= wires.changed();
  if (wires.changed().any_of(clocks_) && !had_transfer_) {
    int& edges = !selects_.empty() && (selects_ - wires.ones()).empty() ? edges_deselected_
                                                                        : edges_selected_;
    edges = std::min(edges + 1, edges_of_traffic);
  }
  ever_low_ |= wires.host().low - wires.host().high;
  never_defined_ = wires.undefined() & (wires.first() ? controls_ : never_defined_);
}

void PinWatch::follow_floating(const Wires& wires, Checker& checker) {
  const PinSet undefined = wires.undefined() & controls_;
  const bool deselected = !selects_.empty() && (selects_ - (wires.ones() - undefined)).empty();
  const PinSet floating = deselected ? undefined - clocks_ : undefined;
  const PinSet fresh = floating - std::exchange(floating_, floating) - never_defined_;
  if (!fresh.empty() && !wires.first()) report(fresh, "after it had been driven", wires, checker);
  if (floating.any_of(selects_) && wires.changed().any_of(clocks_) &&
      ++edges_unselected_ == edges_of_traffic) {
    report(floating & selects_, "while the bus was running", wires, checker);
  }
}

void PinWatch::conclude(const Wires& wires, Checker& checker) const {
  const PinSet all_along = floating_ & never_defined_;
  if (!all_along.empty() && !had_transfer_) report(all_along, "for the whole run", wires, checker);
}

void PinWatch::report(PinSet pins, std::string_view when, const Wires& wires,
                      Checker& checker) const {
  checker.describe(
      {wires.wiring().chip, bus_rules::undefined_level}, wires.now(), [&](Finding& finding) {
        finding.pins = pins;
        finding.title = "control line without a level";
        finding.message =
            fmt::format("{} {} {}", to_string(pins, "and"),
                        wires.host().unknown().any_of(pins) ? "was X" : "floated", when);
      });
}

void PinWatch::explain_silence(const Wires& wires, Finding& finding) const {
  // Open-drain lines are never driven on an idle bus.
  const PinSet open_drain = wires.wiring().pulled_up & (Pin::SCL | Pin::SDA);
  const PinSet undriven = (needed_ | selects_) - ever_driven_ - open_drain;
  const PinSet held = wires.wiring().idle_high & (Pin::RESET | Pin::VDD);
  const std::pair<PinSet, std::string_view> symptoms[] = {
      {undriven, "never became an output"},
      {ever_moved_.any_of(clocks_) && edges_deselected_ == edges_of_traffic
           ? PinSet()
           : needed_ - undriven - ever_moved_,
       "never moved"},
      {(selects_ - undriven - ever_low_), "never went low"},
      {edges_deselected_ == edges_of_traffic && edges_selected_ < edges_of_traffic
           ? selects_ & ever_low_
           : PinSet(),
       "was high while the clock ran, but is active low"},
      {held - wires.ones(), "is low"},
  };
  Names parts;
  for (const auto& [pins, symptom] : symptoms) {
    if (!pins.empty()) parts.push_back(fmt::format("{} {}", to_string(pins, "and"), symptom));
    finding.pins |= pins;
  }
  finding.message = parts.empty() ? "the pins moved, but made no whole transfer for this display"
                                  : joined(parts, "; ");
}

}  // namespace lcdsim
