#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "wiring_finder.hpp"

namespace lcdsim::firmware {
namespace {

/// How much is simulated between looks at the wall clock and at Ctrl-C.
constexpr Time slice = 50_ms;

/// Runs the firmware up to `until` with a display that got its power together with the chip.
/// Returns the display's findings.
std::vector<Finding> try_cold_start(const Firmware& firmware, const PinMap& map, Setup setup,
                                    Time until) {
  setup.powered_for = firmware.platform.corners.start_up;
  setup.needs_traffic = false;
  const std::unique_ptr<Device> device = make_device(setup);
  DirectLink link(*device);
  Session session;
  device->observe(&session);
  session.connect(link);
  const auto cold = std::make_shared<DisplayCircuit>(firmware, map, session);
  session.attach(cold);
  cold->circuit.mcu->run_until(until);
  return session.look().verdict().findings;
}

class Runner final : public Source, public Observer {
 public:
  Runner(const Request& request, Session& session)
      : session_(session),
        firmware_(request),
        map_(complete_map()),
        wired_(firmware_, map_, session) {
    wired_.circuit.controls.on_advice = [&session](auto& text) {
      session.note_once("input", text);
    };
    session.outcome.note_wiring(map_, board::Naming().add_ports());
    if (const auto supply = firmware_.supply()) session.host_supply = {*supply};
  }

  const std::vector<Assignment>& detected() const { return detected_; }

  Time run_until(Time end) override {
    const Time now = wired_.load.now();
    if (now >= end || !mcu_.crash().empty()) return end;
    if (!mcu_.halted()) end = std::min(end, now + slice);
    mcu_.run_until(end);
    if (!mcu_.crash().empty()) report_crash();
    return end;
  }

  using Observer::origin_at;
  Origin origin_at(Time at) override { return wired_.origin_at(at); }
  Time timing_tolerance(Time from, Time to) override { return mcu_.timing_tolerance(from, to); }
  Controls* controls() override { return &wired_.circuit.controls; }

  void add_closing_findings(Checker& checker) override {
    check_cold_start(checker);
    wired_.locator.report_spin(mcu_, wired_.load.now(), checker);
  }

  /// Looks for a better wiring if the display got nothing, or what may be nonsense.
  void advise() override {
    const Outcome& outcome = session_.outcome;
    const auto& findings = outcome.verdict.findings;
    const bool is_odd = std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
      return finding.kind != Kind::Timing && !starts_with(finding.rule, "mcu.");
    });
    const bool is_asked = firmware_.request.probe_for > 0_ps || !outcome.passed();
    if (!is_odd || !is_asked || outcome.interrupted || std::exchange(wiring_is_settled_, true))
      return;
    const WiringFinder finder(firmware_, setup(), map_, false, wired_.load.now());
    const auto& fits = finder.solution().fits;
    if (fits.empty() || fits.size() > 2) return;
    // Whichever way round two chips are, the other pins must agree.
    const PinSet essential = setup().port().needed - Pin::E1 - Pin::E2;
    const auto wires = finder.wires();
    const auto agrees = [&](const auto& wire) {
      return !(essential | db0_7.pins()).has(wire.first) || map_.is_wired(wire.first, wire.second);
    };
    if (!std::all_of(wires.begin(), wires.end(), agrees))
      session_.note_once("wiring", "the traffic makes more sense with " + finder.as_options());
  }

  /// Says how to get source lines, if a finding could have had some.
  void on_finding(const Finding& finding) override {
    const Origin& places = finding.origin;
    if (places.empty() ||
        std::any_of(places.begin(), places.end(), [](auto& place) { return place.line > 0; }))
      return;
    session_.note_once(
        "dwarf",
        fmt::format("{} has no DWARF line table for this code; for source lines, {}build with {}",
                    firmware_.program.name,
                    firmware_.program.machine == 0 ? "run the ELF file, and " : "",
                    firmware_.platform.debug_flag));
  }

 private:
  const Setup& setup() const { return session_.host().setup(); }

  /// Unless the user has said how long the display had power.
  void check_cold_start(Checker& checker) {
    if (setup().is_powered_for_given || firmware_.platform.corners.start_up == default_powered_for)
      return;
    // After that, the display has had power for as long as this run takes it to have.
    const Time until =
        std::min(wired_.load.now(), default_powered_for - firmware_.platform.corners.start_up);
    if (std::exchange(tried_cold_until_, until) != until)
      cold_findings_ = try_cold_start(firmware_, map_, setup(), until);
    const Verdict warm = session_.peek().verdict();
    const auto first =
        std::find_if(cold_findings_.begin(), cold_findings_.end(), [&](const Finding& cold) {
          return cold.kind == Kind::Busy && cold.effect == Effect::Lost &&
                 cold.severity != Severity::Note && warm.finding(cold.rule) == nullptr;
        });
    if (first == cold_findings_.end()) return;
    checker.describe({checker.chip(), mcu_rules::cold_start}, first->at, [&](Finding& finding) {
      finding.message = fmt::format("if the display gets its power together with the {}, {}",
                                    firmware_.platform.name, first->message);
      finding.origin = first->origin;
    });
  }

  PinMap map_of(const std::vector<Assignment>& pins) const {
    PinMap map(pins, setup().port(), firmware_.pinout);
    map.wire_by_default(Pin::SDO, map.pinout.serial.miso);
    return map;
  }

  PinMap complete_map() {
    const Port port = setup().port();
    std::vector<Assignment> pins = firmware_.request.pins;
    PinMap given = map_of(pins);
    const auto lacking = [&](const std::string& more) {
      return InputError("the {} bus needs {} wired{}", port.bus.name,
                        lcdsim::to_string(given.missing()), more);
    };
    const auto say_where = [&] {
      return fmt::format("; say where, as in --pin {}=PB4",
                         lcdsim::to_string(given.missing().list().back()));
    };
    if (firmware_.request.probe_for == 0_ps || (port.needed - given.given).empty()) {
      if (!given.missing().empty()) throw lacking(say_where());
      return given;
    }

    const WiringFinder finder(firmware_, setup(), given, true, firmware_.request.probe_for);
    if (!finder.solution().is_unique()) {
      if (given.missing().empty()) return given;
      throw lacking(fmt::format(", and {}{}{}", finder.explanation(),
                                finder.solution().fits.size() > 1 ? "" : say_where(),
                                finder.hints()));
    }
    if (finder.solution().resets.size() > 1) session_.note_once("reset", finder.resets());
    for (const auto& [pin, own] : finder.wires())
      detected_.push_back({lcdsim::to_string(pin), to_string(own)});
    pins.insert(pins.end(), detected_.begin(), detected_.end());
    PinMap found = map_of(pins);
    if (!std::is_permutation(found.wires.begin(), found.wires.end(), given.wires.begin(),
                             given.wires.end())) {
      session_.note_once("worked out",
                         "the wiring was detected from the traffic: " + finder.as_options());
    }
    wiring_is_settled_ = given.given.empty();
    return found;
  }

  void report_crash() {
    const SourceLine file{firmware_.program.name, 0, {}};
    session_.fail({file, session_.host().driver().now(), "the CPU crashed", "it to keep running",
                   wired_.locator.describe_crash(mcu_)});
  }

  Session& session_;
  const Firmware firmware_;
  std::vector<Assignment> detected_;
  bool wiring_is_settled_ = false;
  const PinMap map_;
  DisplayCircuit wired_;
  mcu::Mcu& mcu_ = *wired_.circuit.mcu;
  Time tried_cold_until_{};
  std::vector<Finding> cold_findings_;
};

}  // namespace

std::vector<Assignment> attach(const Request& request, Session& session) {
  const auto runner = std::make_shared<Runner>(request, session);
  session.attach(runner);
  session.add(*runner);
  return runner->detected();
}

}  // namespace lcdsim::firmware
