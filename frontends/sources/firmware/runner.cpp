#include "runner.hpp"

#include <lcdsim/frontends/core/session/progress.hpp>
#include <lcdsim/models/core/mcu_rules.hpp>

#include "board_controls.hpp"
#include "cold_start.hpp"
#include "display_load.hpp"
#include "wiring_finder.hpp"

namespace lcdsim::firmware {
namespace {

/// How much is simulated between looks at the wall clock and at Ctrl-C.
constexpr Time slice = 50_ms;

const Platform& platform_for(Span<const Platform*> platforms, const Program& program,
                             const Request& request) {
  Names known;
  for (const Platform* platform : platforms) {
    if (program.machine != 0 ? program.machine == platform->elf_machine
                             : is_asked_for(*platform, request))
      return *platform;
    known.emplace_back(platform->name);
  }
  if (program.machine == 0) return *platforms[0];
  throw InputError(
      "{}: is an ELF file for another processor (machine {}), not for an {}; run such a driver on "
      "the host with the C API",
      program.name, program.machine, listed(known, "or"));
}

class Runner final : public Observer {
 public:
  Runner(Span<const Platform*> platforms, const Request& request, Session& session)
      : session_(session),
        request_(request),
        program_(load_program(request.path)),
        platform_(platform_for(platforms, program_, request)),
        target_(platform_.target(
            request,
            request.board.empty() ? nullptr : &find_named(platform_.boards, request.board, "board"),
            program_)),
        harness_(complete_harness()),
        load_(session.host(), harness_,
              [this](Time at) {
                if (mcu_) mcu_->note_edge(at);
              }),
        circuit_(load_, harness_, target_.board, supply_of(target_, setup()), session.mcu_checker(),
                 session.outcome.serial),
        mcu_(platform_.make(target_, program_, circuit_)),
        controls_(request, target_.board, setup().glass(), circuit_, *mcu_,
                  [&session](auto& text) { session.note_once("input", text); }) {
    session.outcome.note_ties(harness_.ties);
    for (const auto& [pin, own] : harness_.wires)
      session.outcome.wiring[pin] = to_string(existing(own));
    for (const McuPin terminal : harness_.panel.terminals) existing(terminal);
  }

  const Request& request() const { return request_; }
  Mcu& mcu() { return *mcu_; }
  Controls& controls() { return controls_; }

  void conclude(Checker& checker) {
    check_cold_start(checker);
    const auto awaited = mcu_->awaited();
    if (!awaited) return;
    checker.describe({checker.chip(), mcu_rules::spinning}, circuit_.now(), [&](Finding& finding) {
      finding.message = awaited->first;
      finding.origin = awaited->second;
    });
  }

  /// Looks for a better wiring if the display got nothing, or what may be nonsense.
  void suggest_wiring() {
    const Outcome& outcome = session_.outcome;
    const auto& findings = outcome.verdict.findings;
    const bool is_odd = std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
      return finding.kind != Kind::Timing && !starts_with(finding.rule, "mcu.");
    });
    const bool is_asked = request_.probe_for > 0_ps || !outcome.passed();
    if (!is_odd || !is_asked || outcome.interrupted || std::exchange(wiring_is_settled_, true))
      return;
    const WiringFinder finder(platform_, target_, program_, request_, setup(), harness_, false,
                              circuit_.now());
    const auto& fits = finder.solution().fits;
    if (fits.empty() || fits.size() > 2) return;
    // Whichever way round two chips are, the other pins must agree.
    const PinSet essential = setup().port().needed - Pin::E1 - Pin::E2;
    const auto wires = finder.wires();
    const auto agrees = [&](const auto& wire) {
      return !(essential | db0_7.pins()).has(wire.first) || is_wired(wire);
    };
    if (!std::all_of(wires.begin(), wires.end(), agrees))
      session_.note_once("wiring", "the traffic makes more sense with " + finder.as_options());
  }

  void run_until(Time end) {
    Driver& driver = session_.host().driver();
    if (end > longest_run) driver.wait_until(end);
    while (driver.now() < end && !stop_requested()) {
      const bool is_idle = mcu_->halted() || !mcu_->crash().empty();
      run_slice(std::min(
          {end, is_idle ? end : driver.now() + slice, session_.end_of_slice(driver.now())}));
      session_.keep_pace(driver.now());
      if (session_.pacer == nullptr) progress_.show(driver.now(), end);
    }
    progress_.hide();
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
                    program_.name, program_.elf.empty() ? "run the ELF file, and " : "",
                    platform_.debug_flag));
  }

 private:
  const Setup& setup() const { return session_.host().setup(); }

  /// Unless the user has said how long the display had power.
  void check_cold_start(Checker& checker) {
    if (setup().is_powered_for_given || platform_.start_up == default_powered_for) return;
    // After that, the display has had power for as long as this run takes it to have.
    const Time until = std::min(circuit_.now(), default_powered_for - platform_.start_up);
    if (std::exchange(tried_cold_until_, until) != until)
      cold_findings_ =
          try_cold_start(platform_, target_, program_, request_, harness_, setup(), until);
    const Verdict warm = session_.peek().verdict();
    const auto first =
        std::find_if(cold_findings_.begin(), cold_findings_.end(), [&](const Finding& cold) {
          return cold.kind == Kind::Busy && cold.effect == Effect::Lost &&
                 cold.severity != Severity::Note && warm.finding(cold.rule) == nullptr;
        });
    if (first == cold_findings_.end()) return;
    checker.describe({checker.chip(), mcu_rules::cold_start}, first->at, [&](Finding& finding) {
      finding.message = fmt::format("if the display gets its power together with the {}, {}",
                                    platform_.name, first->message);
      finding.origin = first->origin;
    });
  }

  bool is_wired(const std::pair<Pin, McuPin>& wire) const {
    return std::count(harness_.wires.begin(), harness_.wires.end(), wire) > 0;
  }

  McuPin existing(McuPin pin) const {
    if (pin && !mcu_->has(pin))
      throw InputError("the {} has no pin {}", target_.mcu, to_string(pin));
    return pin;
  }

  Harness complete_harness() {
    const Port port = setup().port();
    std::vector<Assignment> pins = request_.pins;
    Harness given(pins, port, target_.board, target_.serial);
    const auto lacking = [&](const std::string& more) {
      return InputError("the {} bus needs {} wired{}", port.bus.name,
                        lcdsim::to_string(given.missing), more);
    };
    const auto say_where = [&] {
      return fmt::format("; say where, as in --pin {}=PB4",
                         lcdsim::to_string(given.missing.list().back()));
    };
    if (request_.probe_for == 0_ps || (port.needed - given.given).empty()) {
      if (!given.missing.empty()) throw lacking(say_where());
      return given;
    }

    const WiringFinder finder(platform_, target_, program_, request_, setup(), given, true,
                              request_.probe_for);
    if (!finder.solution().is_unique()) {
      if (given.missing.empty()) return given;
      throw lacking(fmt::format(", and {}{}{}", finder.explanation(),
                                finder.solution().fits.size() > 1 ? "" : say_where(),
                                finder.hints()));
    }
    if (finder.solution().resets.size() > 1) session_.note_once("reset", finder.resets());
    for (const auto& [pin, own] : finder.wires())
      pins.push_back({lcdsim::to_string(pin), to_string(own)});
    Harness found(pins, port, target_.board, target_.serial);
    if (!std::is_permutation(found.wires.begin(), found.wires.end(), given.wires.begin(),
                             given.wires.end())) {
      session_.note_once("worked out",
                         "the wiring was detected from the traffic: " + finder.as_options());
    }
    request_.pins = pins;
    wiring_is_settled_ = given.given.empty();
    return found;
  }

  void run_slice(Time end) {
    if (mcu_->crash().empty()) {
      mcu_->run_until(end);
      if (!mcu_->crash().empty()) report_crash();
    }
    session_.host().driver().wait_until(end);
  }

  void report_crash() {
    const Origin places = mcu_->origin_at(forever);
    Names trail;
    for (const auto& place : places) trail.push_back(to_string(place));
    const SourceLine file{program_.name, 0, {}};
    session_.fail({file, session_.host().driver().now(), "the CPU crashed", "it to keep running",
                   fmt::format("{}, at {}", mcu_->crash(), joined(trail, ", called from "))});
  }

  Session& session_;
  Request request_;
  Program program_;
  const Platform& platform_;
  Target target_;
  bool wiring_is_settled_ = false;
  Harness harness_;
  DisplayLoad load_;
  Circuit circuit_;
  std::unique_ptr<Mcu> mcu_;
  BoardControls controls_;
  Progress progress_;
  Time tried_cold_until_{};
  std::vector<Finding> cold_findings_;
};

}  // namespace

bool is_asked_for(const Platform& platform, const Request& request) {
  const auto is_its_board = [&](const Board& board) {
    return same_name(board.name, request.board);
  };
  return starts_with(lower_case(request.mcu), lower_case(platform.name)) ||
         std::any_of(platform.boards.begin(), platform.boards.end(), is_its_board);
}

Request start(Span<const Platform*> platforms, const Request& request, Session& session) {
  const auto runner = std::make_shared<Runner>(platforms, request, session);
  session.run_until = [runner](Time end) { runner->run_until(end); };
  session.tracer = [runner](Time at) { return runner->mcu().origin_at(at); };
  session.estimator = [runner](Time from, Time to) { return runner->mcu().leeway(from, to); };
  session.conclude_source = [runner](Checker& checker) { runner->conclude(checker); };
  session.advise = [runner] { runner->suggest_wiring(); };
  session.controls = &runner->controls();
  session.add(*runner);
  return runner->request();
}

}  // namespace lcdsim::firmware
