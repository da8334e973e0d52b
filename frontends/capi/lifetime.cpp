// Opening a display, and closing it.

#include <sstream>

#include <lcdsim/frontends/files/text.hpp>
#include <lcdsim/models/core/plugin.hpp>

#include "attach.hpp"
#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

thread_local std::string latest_error;

/// Gives `set_other` the settings that are about the display, and not the run.
template <class SetOther>
Settings parse_settings(const char* text, SetOther&& set_other) {
  constexpr Named<bool> flags[] = {{"true", true}, {"false", false}};
  Settings settings;
  std::istringstream pairs(text != nullptr ? text : "");
  for (std::string pair; pairs >> pair;) {
    const auto equals = pair.find('=');
    const std::string key = pair.substr(0, equals),
                      value = equals != std::string::npos ? pair.substr(equals + 1) : "true";
    const auto* const output = std::find_if(std::begin(output_names), std::end(output_names),
                                            [&](auto& each) { return each.name == key; });
    if (output != std::end(output_names)) {
      if (equals == std::string::npos || value.empty())
        throw InputError("{0} needs a file's name, as in {0}=FILE", key);
      settings.outputs[output->value] = value;
    } else if (key == "call-cost") {
      settings.call_cost = parse_time(value);
    } else if (key == "history") {
      settings.history_budget = static_cast<std::size_t>(parse_integer(value, 0, 4096)) << 20;
    } else if (key == "live" || key == "pause-on-error") {
      (key == "live" ? settings.live : settings.pauses_on_error) =
          find_named(flags, value, "value").value;
    } else {
      set_other(key, value);
    }
  }
  settings.live = settings.live || settings.pauses_on_error;
  if (settings.live && settings.history_budget == 0U)
    throw InputError("live needs the history, which is off");
  return settings;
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
    display.outputs.write();
    return true;
  } catch (const std::exception& problem) {
    remember_failure(nullptr, "lcdsim_close", message_of(problem).c_str());
    fmt::print(stderr, "lcdsim: error: {}\n", printable(message_of(problem)));
    return false;
  }
}

/// A driver's main loop has no other end.
[[noreturn]] void end_program(lcdsim_display& display) {
  const bool written = write_outputs(display);
  const Outcome& outcome = display.session.outcome;
  fmt::print("{}", terminal_report(outcome, TerminalStyle::for_standard_output()));
  std::exit(!written ? 2 : outcome.passed() ? 0 : 1);
}

}  // namespace

void lcdsim::capi::remember_failure(lcdsim_display* display, const char* function,
                                    const char* problem) noexcept {
  latest_error = std::string(function) + ": " + problem;
  if (display == nullptr) return;
  const Time now = display->session.has_host() ? display->driver().now() : 0_ps;
  display->session.fail({{{}, 0, function}, now, "a call failed", "LCDSIM_OK", problem});
}

lcdsim_display::lcdsim_display(const Settings& settings)
    : outputs(settings.outputs,
              settings.history_budget.value_or(settings.live ? History::default_budget
                                                             : History::small_budget),
              session),
      window(settings.live ? viewer::open() : nullptr),
      call_cost(settings.call_cost) {}

lcdsim_display::lcdsim_display(const Setup& setup, const Settings& settings)
    : lcdsim_display(settings) {
  device = make_device(setup);
  device->observe(&session);
  session.connect(outputs.connect(link.emplace(*device)));
  const Port& port = device->port();
  driver().set(port.pins - port.needed, port.ties(port.pins - port.needed));
  if (port.bus.protocol == Protocol::I2c) host().set_clock(100_kHz);
  host().set_pace({Pace::Kind::Gap});
  start(settings);
}

lcdsim_display::lcdsim_display(Tappable& source, const Settings& settings)
    : lcdsim_display(settings) {
  const Tappable::Route direct = source.route();
  if (direct.observer != nullptr) {
    session.add(*direct.observer);
    session.tracer = [direct](Time at) { return direct.observer->origin_at(at); };
  }
  session.watch(source);
  session.slice = slice_of_a_module;
  source.reroute({&outputs.connect(*direct.link), &session});
  detach = [&source, direct] { source.reroute(direct); };
  start(settings);
}

lcdsim_display::~lcdsim_display() {
  if (detach) detach();
}

void lcdsim_display::start(const Settings& settings) {
  session.outcome.name = session.peek().setup().display().name;
  if (!window) return;
  window->follow(session, *outputs.history(),
                 {settings.pauses_on_error, {}, [this] { end_program(*this); }});
}

Host& lcdsim_display::host() {
  if (!session.has_host()) throw InputError("the SystemC module's pins drive this display");
  return session.host();
}

const char* lcdsim_error() { return latest_error.c_str(); }

lcdsim_display* lcdsim_open(const char* name, const char* settings) {
  return opened(__func__, [&] {
    Setup setup(not_null(name, "name"));
    setup.caller = Caller::CApi;
    const Settings rest =
        parse_settings(settings, [&](auto& key, auto& value) { setup.set(key, value); });
    return std::make_unique<lcdsim_display>(setup, rest);
  });
}

lcdsim_display* lcdsim_attach(Tappable* source, const char* built_with, const char* settings) {
  return opened(__func__, [&] {
    if (built_with != version())
      throw InputError("the models are lcdsim {}, and the library is {}", built_with, version());
    return std::make_unique<lcdsim_display>(
        *source, parse_settings(settings, [](auto& key, auto& /*value*/) {
          throw InputError("{} is no setting of a monitor; the module's Setup has the display's",
                           quote(key));
        }));
  });
}

bool lcdsim_keep_pace(lcdsim_display* display) {
  return guarded(display, __func__, false, [](auto& self) {
    if (self.session.pacer == nullptr) return false;
    self.session.keep_pace(self.session.peek().now());
    return true;
  });
}

lcdsim_status lcdsim_view(lcdsim_display* display) {
  // A machine without a screen says nothing about the driver, so the verdict is left alone.
  try {
    History* const history = not_null(display, "display")->outputs.history();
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

void lcdsim_close(lcdsim_display* display) {
  if (display == nullptr) return;
  if (display->outputs.has_files()) write_outputs(*display);
  if (display->window) lcdsim_view(display);
  delete display;
}
