// Opening a display, and closing it.

#include <atomic>
#include <mutex>

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/outputs/report/github.hpp>
#include <lcdsim/models/core/plugin.hpp>

#include "attach.hpp"
#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

thread_local std::string latest_error;

/// The open displays whose reports are printed if the program exits.
std::vector<lcdsim_display*> to_report;
std::mutex to_report_mutex;
/// The exit status that the reports so far call for.
std::atomic<int> worst_status;

/// The display of another simulator that has the window; or null.
const lcdsim_display* live_model = nullptr;

/// The SystemC testbench that drives a watched module.
class Testbench final : public Source {
 public:
  explicit Testbench(const Observer& module) : module_(module) {}
  Origin origin_at(Time at) override { return module_.origin_at(at); }
  Time timing_tolerance(Time from, Time to) override { return module_.leeway(from, to); }

 private:
  const Observer& module_;
};

void forget_report(lcdsim_display* display) {
  const std::lock_guard lock(to_report_mutex);
  to_report.erase(std::remove(to_report.begin(), to_report.end(), display), to_report.end());
}

template <class Make>
lcdsim_display* opened(const char* function, Make&& make) {
  try {
    return make().release();
  } catch (const std::exception& problem) {
    remember_failure(nullptr, function, message_of(problem).c_str());
    return nullptr;
  }
}

/// For callers that cannot be told of a failure.
bool write_outputs(lcdsim_display& display) noexcept {
  try {
    if (display.wires) display.wires->close_instant();
    display.outputs.write();
    return true;
  } catch (const std::exception& problem) {
    remember_failure(nullptr, "lcdsim_close", message_of(problem).c_str());
    std::fprintf(stderr, "lcdsim: error: %s\n", printable(message_of(problem)).c_str());
    return false;
  }
}

void hook_exit();

/// Writes the outputs and prints the report, whose failure becomes that of the program.
void conclude(lcdsim_display& display) {
  const Call call(&display);
  forget_report(&display);
  if (display.timeline) display.timeline->activate(display);
  const bool written = write_outputs(display);
  const Outcome& outcome = display.session.outcome;
  worst_status = std::max(worst_status.load(), !written ? 2 : outcome.passed() ? 0 : 1);
  hook_exit();
  if (outcome.device == nullptr) return;
  std::string report = display.wires ? printable(outcome.name) + ":\n" : "";
  report += report::terminal_report(outcome, report::TerminalStyle::for_standard_output());
  std::fputs((report::github::as_plain_text(report) + report::github::annotations(outcome)).c_str(),
             stdout);
}

void hook_exit() {
  static std::once_flag once;
  std::call_once(once, std::atexit, [] {
    for (lcdsim_display* each : std::vector(to_report)) conclude(*each);
    std::fflush(nullptr);
    if (worst_status != 0) std::_Exit(worst_status);
  });
}

void report_at_exit(lcdsim_display& display) {
  hook_exit();
  const std::lock_guard lock(to_report_mutex);
  to_report.push_back(&display);
}

std::unique_ptr<lcdsim_display> open_on(std::shared_ptr<Timeline> timeline, const char* name,
                                        const char* settings) {
  Setup setup(not_null(name, "name"));
  setup.caller = Caller::CApi;
  const Settings all = Settings().add(settings).add_environment();
  all.apply_to(setup);
  return std::make_unique<lcdsim_display>(setup, all, std::move(timeline));
}

/// Throws InputError for a setting that only a program's own time gives a meaning to.
void check_leaves_time_alone(const Settings& settings) {
  if (settings.duration || settings.time_limit)
    throw InputError("the simulator ends the run, so for and time-limit are no settings here");
  if (settings.call_cost || settings.code_time)
    throw InputError(
        "the simulator keeps the time, so call-cost and code-time are no settings here");
}

}  // namespace

void lcdsim::capi::end_program(Timeline& timeline) {
  timeline.spin_watch.stop();
  for (lcdsim_display* display : timeline.displays()) conclude(*display);
  for (lcdsim_display* display : timeline.displays()) {
    if (display->window && timeline.now() >= timeline.limit().at) lcdsim_view(display);
  }
  std::exit(worst_status);
}

void lcdsim::capi::remember_failure(lcdsim_display* display, const char* function,
                                    const char* problem) noexcept {
  latest_error = std::string(function) + ": " + problem;
  if (display == nullptr) return;
  const Time now = display->session.has_host() ? display->driver().now()
                   : display->wires            ? display->wires->now()
                                               : 0_ps;
  SourceLine place{{}, 0, function};
  if (const Origin origin = CallStack::here().origin(); !origin.empty() && origin[0].line > 0)
    place = {origin[0].file, origin[0].line, function};
  display->session.fail({place, now, "a call failed", "LCDSIM_OK", problem});
}

lcdsim_display::lcdsim_display(const Settings& settings)
    : own_files(settings.outputs),
      outputs(own_files.paths(), settings.vcd_scan,
              settings.history_budget.value_or(settings.is_live() ? history::History::default_budget
                                                                  : history::History::small_budget),
              session),
      prints_report(settings.prints_report) {
  if (!settings.is_live()) return;
  if (settings.history_budget == 0U) throw InputError("live needs the history, which is off");
  window = viewer::open();
}

lcdsim_display::lcdsim_display(const Setup& setup, const Settings& settings,
                               std::shared_ptr<Timeline> its_timeline)
    : lcdsim_display(settings) {
  device = make_device(setup);
  session.add(*this);
  device->observe(&session);
  session.connect(bus.emplace(outputs.connect(link.emplace(*device))));
  const Port& port = device->port();
  driver().set(port.pins - port.needed, port.ties(port.pins - port.needed));
  if (port.bus.protocol == Protocol::I2c) host().set_clock(100_kHz);
  host().set_pace({Pace::Kind::Gap});
  if (settings.board_supply) session.host_supply = {*settings.board_supply};
  start(settings);

  timeline = std::move(its_timeline);
  timeline->add(*this);
  session.attach(timeline);
  timeline->code_time = settings.code_time.value_or(timeline->code_time);
  timeline->call_cost = settings.call_cost.value_or(timeline->call_cost);
  const Time duration = settings.duration.value_or(forever),
             limit = settings.time_limit.value_or(forever);
  if (std::min(duration, limit) != forever)
    timeline->set_limit({std::min(duration, limit), limit < duration});
  if (prints_report) report_at_exit(*this);
}

lcdsim_display::lcdsim_display(const Setup& setup, const Settings& settings,
                               const std::string& instance)
    : lcdsim_display(settings) {
  device = make_device(setup);
  session.add(*this);
  device->observe(&session);
  session.watch(
      wires.emplace(*device, Tappable::Route{&outputs.connect(link.emplace(*device)), &session}));
  session.set_slice(slice_of_a_module);
  if (settings.board_supply) session.host_supply = {*settings.board_supply};
  session.outcome.name = instance;
  start(settings);
  if (prints_report) report_at_exit(*this);
}

lcdsim_display::lcdsim_display(Tappable& source, const Settings& settings)
    : lcdsim_display(settings) {
  const Tappable::Route direct = source.route();
  if (direct.observer != nullptr) {
    session.add(*direct.observer);
    session.attach(std::make_shared<Testbench>(*direct.observer));
  }
  session.watch(source);
  session.set_slice(slice_of_a_module);
  source.reroute({&outputs.connect(*direct.link), &session});
  detach = [&source, direct] { source.reroute(direct); };
  start(settings);
}

lcdsim_display::~lcdsim_display() {
  if (live_model == this) live_model = nullptr;
  if (detach) detach();
  if (timeline) timeline->remove(*this);
}

void lcdsim_display::start(const Settings& settings) {
  if (session.outcome.name.empty()) session.outcome.name = session.peek().setup().display().name;
  for (const std::string& note : own_files.notes()) session.outcome.input_notes.push_back(note);
  if (!window) return;
  window->follow(session, *outputs.history(), {settings.pauses_on_error, {}, [this] {
                                                 if (timeline) end_program(*timeline);
                                                 conclude(*this);
                                                 std::exit(worst_status);
                                               }});
}

Host& lcdsim_display::host() {
  if (!session.has_host())
    throw InputError("the {} pins drive this display", wires ? "simulator's" : "SystemC module's");
  return session.host();
}

const char* lcdsim_error() { return latest_error.c_str(); }

lcdsim_display* lcdsim_open(const char* name, const char* settings) {
  return opened(__func__, [&] { return open_on(std::make_shared<Timeline>(), name, settings); });
}

lcdsim_display* lcdsim_open_beside(lcdsim_display* other, const char* name, const char* settings) {
  const Call call(other);
  return opened(__func__, [&] {
    timeline_of(*not_null(other, "other"));
    return open_on(other->timeline, name, settings);
  });
}

lcdsim_display* lcdsim_open_model(const char* instance, const char* family, const char* name,
                                  const char* settings) {
  return opened(__func__, [&] {
    Setup setup(not_null(name, "name"));
    if (family != nullptr && setup.family().name != family)
      throw InputError("{} is not a display of the {} family", setup.display().name, family);
    setup.caller = Caller::Simulator;
    Settings all;
    check_leaves_time_alone(all.add(settings));
    all.add_environment().apply_to(setup);
    // LCDSIM_SETTINGS=live asks each display of a bench for the one window that there is.
    const bool lacks_window = all.is_live() && live_model != nullptr;
    if (lacks_window) all.live = all.pauses_on_error = false;
    auto model = std::make_unique<lcdsim_display>(setup, all, not_null(instance, "instance"));
    if (model->window) live_model = model.get();
    if (lacks_window) {
      model->session.note_once(
          "window", "the viewer shows one display, which is " + live_model->session.outcome.name);
    }
    if (all.duration || all.time_limit || all.call_cost || all.code_time) {
      model->session.note_once(
          "environment",
          "the simulator keeps the time, so the times in LCDSIM_SETTINGS have no effect");
    }
    return model;
  });
}

lcdsim_display* lcdsim_attach(Tappable* source, const char* built_with, const char* settings) {
  return opened(__func__, [&] {
    if (built_with != version())
      throw InputError("the models are lcdsim {}, and the library is {}", built_with, version());
    Settings all;
    if (!all.add(settings).of_the_display.empty()) {
      throw InputError("{} is no setting of a monitor; the module's Setup has the display's",
                       quote(all.of_the_display[0].name));
    }
    if (all.duration || all.time_limit)
      throw InputError("a monitor has no time limit; give one to sc_start()");
    auto monitor = std::make_unique<lcdsim_display>(*source, all.add_environment());
    if (!all.of_the_display.empty() || all.duration || all.time_limit) {
      monitor->session.note_once(
          "environment",
          "a monitor takes neither the display's settings nor a time limit from LCDSIM_SETTINGS");
    }
    return monitor;
  });
}

bool lcdsim_keep_pace(lcdsim_display* display) {
  return guarded(display, __func__, false, [](auto& self) {
    if (!self.session.is_live()) return false;
    self.session.keep_pace(self.session.peek().now());
    return true;
  });
}

lcdsim_status lcdsim_view(lcdsim_display* display) {
  // A machine without a screen says nothing about the driver, so the verdict is left alone.
  const Call call(display);
  try {
    if (display != nullptr && display->timeline) display->timeline->activate(*display);
    history::History* const history = not_null(display, "display")->outputs.history();
    if (history == nullptr) throw InputError("the viewer needs the history, which is off");
    if (const auto live = std::move(display->window)) {
      live->hold({});
    } else {
      viewer::open()->show(display->session, *history);
    }
    return LCDSIM_OK;
  } catch (const std::exception& problem) {
    remember_failure(nullptr, __func__, message_of(problem).c_str());
    return LCDSIM_ERROR;
  }
}

void lcdsim_finish(lcdsim_display* display) {
  if (display == nullptr || std::exchange(display->is_finished, true)) return;
  const Call call(display);
  if (display->timeline) display->timeline->activate(*display);
  if (display->prints_report) {
    conclude(*display);
  } else if (display->outputs.has_files()) {
    write_outputs(*display);
  }
  std::fflush(stdout);
  if (display->window) lcdsim_view(display);
}

void lcdsim_close(lcdsim_display* display) {
  if (display == nullptr) return;
  const std::shared_ptr<Timeline> timeline = display->timeline;  // which the mark of the call is on
  const Call call(display);
  lcdsim_finish(display);
  if (timeline) timeline->activate(*display);
  delete display;
}
