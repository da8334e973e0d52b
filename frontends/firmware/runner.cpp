#include "runner.hpp"

#include <chrono>

#include <unistd.h>

namespace lcdsim::firmware {
namespace {

/// How much is simulated between looks at the wall clock and at Ctrl-C.
constexpr Time slice = 50_ms;

/// A line on the terminal that appears once a run has taken a while.
class Progress {
 public:
  void show(Time now, Time end) {
    const auto wall = std::chrono::steady_clock::now();
    if (wall < next_ || isatty(STDERR_FILENO) == 0) return;
    next_ = wall + std::chrono::milliseconds(200);
    shown_ = true;
    fmt::print(stderr, "\rsimulated {:.1f} of {:.1f} s; Ctrl-C stops and reports\033[K",
               in_seconds(now), in_seconds(end));
  }
  void hide() {
    if (std::exchange(shown_, false)) fmt::print(stderr, "\r\033[K");
  }

 private:
  std::chrono::steady_clock::time_point next_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(1);
  bool shown_ = false;
};

const Platform& platform_for(Span<const Platform*> platforms, const Program& program) {
  Names known;
  for (const Platform* platform : platforms) {
    if (program.machine == 0 || program.machine == platform->elf_machine) return *platform;
    known.emplace_back(platform->name);
  }
  throw InputError(
      "{}: is an ELF file for another processor (machine {}), not for an {}; run such a driver on "
      "the host with the C API",
      program.name, program.machine, listed(known, "or"));
}

class Runner final : public Observer {
 public:
  Runner(Span<const Platform*> platforms, const Request& request, Session& session)
      : session_(session), program_(load_program(request.path)) {
    const Platform& platform = platform_for(platforms, program_);
    const Board* board =
        request.board.empty() ? nullptr : &find_named(platform.boards, request.board, "board");
    mcu_ = platform.make(request, board, program_, session);
  }

  Mcu& mcu() { return *mcu_; }

  void run_until(Time end) {
    Driver& driver = session_.host().driver();
    if (end > longest_run) driver.wait_until(end);
    while (driver.now() < end && mcu_->crash().empty() && !stop_requested()) {
      mcu_->run_until(mcu_->halted() ? end : std::min(end, driver.now() + slice));
      if (!mcu_->crash().empty()) report_crash();
      progress_.show(driver.now(), end);
    }
    progress_.hide();
    if (!stop_requested()) driver.wait_until(end);
  }

  /// Says how to get source lines, if a finding could have had some.
  void on_finding(const Finding& finding) override {
    const Origin& places = finding.origin;
    if (places.empty() ||
        std::any_of(places.begin(), places.end(), [](auto& place) { return place.line > 0; }))
      return;
    session_.note_once(
        "dwarf", fmt::format("{} has no DWARF line table; for source lines, {}build with -gdwarf-2",
                             program_.name, program_.elf.empty() ? "run the ELF file, and " : ""));
  }

 private:
  void report_crash() {
    const Origin places = mcu_->origin_at(forever);
    Names trail;
    for (const auto& place : places) trail.push_back(to_string(place));
    const SourceLine file{program_.name, 0, {}};
    session_.fail({file, session_.host().driver().now(), "the CPU crashed", "it to keep running",
                   fmt::format("{}, at {}", mcu_->crash(), joined(trail, ", called from "))});
  }

  Session& session_;
  Program program_;
  std::unique_ptr<Mcu> mcu_;
  Progress progress_;
};

}  // namespace

void start(Span<const Platform*> platforms, const Request& request, Session& session) {
  const auto runner = std::make_shared<Runner>(platforms, request, session);
  session.run_until = [runner](Time end) { runner->run_until(end); };
  session.tracer = [runner](Time at) { return runner->mcu().origin_at(at); };
  session.add(*runner);
}

}  // namespace lcdsim::firmware
