// Opening a display, and asking it questions.

#include "display.hpp"

#include <sstream>

#include <lcdsim/frontends/report/outputs.hpp>
#include <lcdsim/frontends/viewer/viewer.hpp>

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

constexpr Time default_call_cost = 100_ns;
constexpr std::int64_t default_history_mib = 32;

thread_local std::string latest_error;

/// Plays the history again for a writer that follows a run.
template <class Writer>
void replay_into(Writer& writer, Player& player, const History& history) {
  player.seek(history.end(), &writer);
  writer.commit();
}

void save(lcdsim_display& display, Output kind, const std::string& path) {
  const Outcome& outcome = display.session.conclude();
  const History* history = display.history ? &*display.history : nullptr;
  const bool needs_history =
      kind == Output::Html || kind == Output::Record || kind == Output::Vcd || kind == Output::Log;
  if (needs_history && history == nullptr)
    throw InputError("this format needs the history, which is off");
  if (kind != Output::Vcd && kind != Output::Log)
    return write_file(path, contents_of(kind, outcome, history));

  Player player(*history);
  const Device& device = player.rewind();
  if (kind == Output::Log) {
    LogWriter writer(path);
    return replay_into(writer, player, *history);
  }
  VcdWriter writer(path);
  writer.follow(device);
  if (device.now() > 0_ps) writer.on_wires(device.now(), device.wire_levels());
  replay_into(writer, player, *history);
}

}  // namespace

void lcdsim::capi::remember_failure(lcdsim_display* display, const char* function,
                                    const char* problem) noexcept {
  latest_error = std::string(function) + ": " + problem;
  if (display == nullptr) return;
  const SourceLine place{{}, 0, function};
  display->session.fail({place, display->driver().now(), "a call failed", "LCDSIM_OK", problem});
}

lcdsim_display::lcdsim_display(const Setup& setup, std::size_t history_bytes)
    : device(make_device(setup)), link(*device), spi_period(1_us) {
  session.outcome.name = setup.display().name;
  if (history_bytes > 0) {
    session.add(history.emplace(history_bytes));
    history->connect(link);
  }
  device->observe(&session);
  session.connect(history ? static_cast<DisplayLink&>(*history) : link);
  const Port& port = device->port();
  driver().set(port.pins - port.needed, port.ties(port.pins - port.needed));
  if (port.bus.protocol == Protocol::I2c) host().set_clock(100_kHz);
  host().set_pace({Pace::Kind::Gap});
}

const char* lcdsim_error() { return latest_error.c_str(); }

lcdsim_display* lcdsim_open(const char* name, const char* settings) {
  try {
    Setup setup(not_null(name, "name"));
    setup.caller = Caller::CApi;
    Time call_cost = default_call_cost;
    std::int64_t history_mib = default_history_mib;
    std::istringstream pairs(settings != nullptr ? settings : "");
    for (std::string pair; pairs >> pair;) {
      const auto equals = pair.find('=');
      const std::string key = pair.substr(0, equals),
                        value = equals != std::string::npos ? pair.substr(equals + 1) : "true";
      if (key == "call-cost") {
        call_cost = parse_time(value);
      } else if (key == "history") {
        history_mib = parse_integer(value, 0, 4096);
      } else {
        setup.set(key, value);
      }
    }
    auto display =
        std::make_unique<lcdsim_display>(setup, static_cast<std::size_t>(history_mib) << 20);
    display->call_cost = call_cost;
    return display.release();
  } catch (const std::exception& problem) {
    remember_failure(nullptr, __func__, message_of(problem).c_str());
    return nullptr;
  }
}

void lcdsim_close(lcdsim_display* display) { delete display; }

bool lcdsim_passed(lcdsim_display* display) {
  return guarded(display, __func__, false,
                 [](auto& self) { return self.session.conclude().passed(); });
}

const char* lcdsim_report(lcdsim_display* display) {
  return guarded<const char*>(display, __func__, "", [](auto& self) {
    return (self.text = terminal_report(self.session.conclude(), {})).c_str();
  });
}

const char* lcdsim_text(lcdsim_display* display, int row) {
  return guarded<const char*>(display, __func__, nullptr, [&](auto& self) {
    const Names rows = self.host().look().text();
    if (row < 0 || row >= static_cast<int>(rows.size()))
      throw InputError("there is no row {}; the display has {} rows of text", row, rows.size());
    return (self.text = rows[row]).c_str();
  });
}

lcdsim_status lcdsim_ram(lcdsim_display* display, const char* ram, size_t address, uint32_t* values,
                         size_t count) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    const auto memories = self.host().look().memories();
    const Memory& memory = find_named(memories, not_null(ram, "ram"), "RAM");
    for (std::size_t index = 0; index < count; ++index, ++address) {
      if (address >= memory.cells.size() || !memory.cells[address])
        throw InputError("{} has no address {:#04x}", memory.name, address);
      not_null(values, "values")[index] = memory.cells[address]->value;
    }
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_register(lcdsim_display* display, const char* name, uint32_t* value) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    const auto fields = self.host().look().fields();
    *not_null(value, "value") = find_named(fields, not_null(name, "name"), "register").value;
    return LCDSIM_OK;
  });
}

const uint8_t* lcdsim_dots(lcdsim_display* display, int* width, int* height) {
  return guarded<const uint8_t*>(display, __func__, nullptr, [&](auto& self) {
    self.dots = self.host().look().dots();
    if (width != nullptr) *width = self.dots.width;
    if (height != nullptr) *height = self.dots.height;
    return reinterpret_cast<const uint8_t*>(self.dots.pixels.data());
  });
}

size_t lcdsim_findings(lcdsim_display* display, const lcdsim_finding** list) {
  return guarded(display, __func__, std::size_t{0}, [&](auto& self) {
    self.verdict = self.host().look().verdict();
    self.findings.clear();
    for (const Finding& finding : self.verdict.findings) {
      const Measurement measurement = finding.measurement.value_or(Measurement{});
      self.findings.push_back(
          {finding.rule.c_str(), to_string(finding.kind).data(),
           lookup<lcdsim_severity>(finding.severity, {{Severity::Note, LCDSIM_NOTE},
                                                      {Severity::Warning, LCDSIM_WARNING},
                                                      {Severity::Error, LCDSIM_FAULT}}),
           finding.count, in_ns(finding.at), in_ns(measurement.measured), in_ns(measurement.limit),
           finding.message.c_str(), finding.fix.c_str()});
    }
    if (list != nullptr) *list = self.findings.data();
    return self.findings.size();
  });
}

size_t lcdsim_margins(lcdsim_display* display, const lcdsim_margin** list) {
  return guarded(display, __func__, std::size_t{0}, [&](auto& self) {
    self.verdict = self.host().look().verdict();
    self.margins.clear();
    for (const auto& [rule, worst, count] : self.verdict.margins) {
      self.margins.push_back({rule.c_str(), in_ns(worst.measured), in_ns(worst.limit), count});
    }
    if (list != nullptr) *list = self.margins.data();
    return self.margins.size();
  });
}

lcdsim_status lcdsim_save(lcdsim_display* display, const char* format, const char* path) {
  static constexpr Named<Output> formats[] = {{"png", Output::Png},   {"dots", Output::Dots},
                                              {"json", Output::Json}, {"junit", Output::Junit},
                                              {"html", Output::Html}, {"vcd", Output::Vcd},
                                              {"log", Output::Log},   {"record", Output::Record}};
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    save(self, find_named(formats, not_null(format, "format"), "format").value,
         not_null(path, "path"));
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_view(lcdsim_display* display) {
  // A machine without a screen says nothing about the driver, so the verdict is left alone.
  try {
    if (!not_null(display, "display")->history)
      throw InputError("the viewer needs the history, which is off");
    viewer::show(display->session, *display->history);
    return LCDSIM_OK;
  } catch (const std::exception& problem) {
    remember_failure(nullptr, __func__, message_of(problem).c_str());
    return LCDSIM_ERROR;
  }
}
