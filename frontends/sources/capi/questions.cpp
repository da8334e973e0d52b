// Asking a display questions.

#include <cmath>

#include <lcdsim/models/core/rewording.hpp>

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

/// Gives a C program a list, and returns its length.
template <class T>
std::size_t hand_over(lcdsim_display& display, std::vector<T> items, const T** list) {
  const std::size_t count = items.size();
  if (list != nullptr) *list = display.answers.keep(std::move(items), count * sizeof(T))->data();
  return count;
}

const Image& dots_of(lcdsim_display& display) {
  if (std::exchange(display.has_current_dots, display.wires.has_value())) return *display.dots;
  const Image dots = display.session.look().dots();
  if (!display.dots || !(*display.dots == dots)) {
    display.answers.keep(std::exchange(display.dots, std::make_shared<Image>(dots)),
                         dots.pixels.size() * sizeof(Rgb));
  }
  return *display.dots;
}

void check_is_own(const lcdsim_display& display) {
  if (!display.device) throw InputError("the SystemC module's pins drive this display");
}

}  // namespace

lcdsim_finding lcdsim_display::exported(const Finding& finding) {
  const Measurement measurement = finding.measurement.value_or(Measurement{});
  const lcdsim_finding result{
      answers.text(finding.rule),
      to_string(finding.kind).data(),
      lookup<lcdsim_severity>(finding.severity, {{Severity::Note, LCDSIM_NOTE},
                                                 {Severity::Warning, LCDSIM_WARNING},
                                                 {Severity::Error, LCDSIM_FAULT}}),
      finding.count,
      in_ns(finding.at),
      in_ns(measurement.measured),
      in_ns(measurement.limit),
      answers.text(finding.message),
      answers.text(finding.fix)};
  findings_by_message[result.message] = finding;
  if (finding.origin.empty()) return result;
  const auto [places, is_new] = origins.try_emplace({result.message, result.time_ns});
  for (const SourceLine& place : is_new ? finding.origin : Origin())
    places->second.push_back({answers.text(place.file), place.line, answers.text(place.function)});
  return result;
}

void lcdsim_display::on_finding(const Finding& finding) {
  if (!on_breach || finding.waived || finding.undecided) return;
  reword(untold_.emplace_back(finding), device->setup().caller);
}

void lcdsim_display::tell_untold() {
  // One at a time, as a callback may cause more.
  while (!untold_transfers_.empty()) {
    const auto [kind, value, began, ended, lost, is_nibble, chip] = untold_transfers_.front();
    untold_transfers_.pop_front();
    for (const auto& callback : std::vector(transfer_callbacks))
      callback({static_cast<lcdsim_transfer_kind>(kind), value, in_ns(began), in_ns(ended), lost,
                is_nibble, chip});
  }
  for (const Finding& finding : std::exchange(untold_, {})) {
    if (const auto callback = on_breach) callback(exported(finding));
  }
}

lcdsim_status lcdsim_on_finding(lcdsim_display* display,
                                void (*callback)(const lcdsim_finding* finding, void* context),
                                void* context) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    check_is_own(self);
    self.on_breach = nullptr;
    if (callback != nullptr)
      self.on_breach = [=](const lcdsim_finding& finding) { callback(&finding, context); };
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_on_transfer(lcdsim_display* display,
                                 void (*callback)(const lcdsim_bus_transfer* transfer,
                                                  void* context),
                                 void* context) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    check_is_own(self);
    if (callback == nullptr) {
      self.transfer_callbacks.clear();
    } else {
      self.transfer_callbacks.push_back(
          [=](const auto& transfer) { callback(&transfer, context); });
    }
    self.device->observe(&self.session);
    return LCDSIM_OK;
  });
}

const char* lcdsim_protocol(lcdsim_display* display) {
  return guarded<const char*>(display, __func__, "", [](auto& self) {
    return lookup<const char*>(self.session.peek().port().bus.protocol, {{Protocol::M6800, "6800"},
                                                                         {Protocol::I8080, "8080"},
                                                                         {Protocol::Spi, "spi"},
                                                                         {Protocol::I2c, "i2c"}});
  });
}

void lcdsim_note(lcdsim_display* display, const char* text) {
  guarded(display, __func__, false, [&](auto& self) {
    self.session.note_once(self.answers.text(not_null(text, "text")), text);
    return true;
  });
}

bool lcdsim_passed(lcdsim_display* display) {
  return guarded(display, __func__, false,
                 [](auto& self) { return self.session.conclude().passed(); });
}

int lcdsim_errors(lcdsim_display* display) {
  return guarded<int>(display, __func__, LCDSIM_ERROR, [](auto& self) {
    return static_cast<int>(self.session.conclude().count(Severity::Error));
  });
}

const char* lcdsim_report(lcdsim_display* display) {
  return guarded<const char*>(display, __func__, "", [](auto& self) {
    const std::string report = report::terminal_report(self.session.conclude(), {});
    return self.answers.keep(report, report.size())->c_str();
  });
}

const char* lcdsim_text(lcdsim_display* display, int row) {
  return guarded<const char*>(display, __func__, nullptr, [&](auto& self) {
    const Names rows = self.session.look().text();
    if (row < 0 || row >= static_cast<int>(rows.size()))
      throw InputError("there is no row {}; the display has {} rows of text", row, rows.size());
    return self.answers.text(rows[row]);
  });
}

lcdsim_status lcdsim_ram(lcdsim_display* display, const char* ram, size_t address, uint32_t* values,
                         size_t count) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    const Device& device = self.session.look();
    std::vector<Memory> parts;
    for (Memory part; !(part = device.part_of_memory({parts.size(), address}, count)).name.empty();)
      parts.push_back(std::move(part));
    const Memory& memory = find_named(parts, not_null(ram, "ram"), "RAM");
    for (std::size_t index = 0; index < count; ++index) {
      if (index >= memory.cells.size() || !memory.cells[index])
        throw InputError("{} has no address {:#04x}", memory.name, address + index);
      not_null(values, "values")[index] = memory.cells[index]->value;
    }
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_register(lcdsim_display* display, const char* name, uint32_t* value) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    const auto fields = self.session.look().fields();
    *not_null(value, "value") = find_named(fields, not_null(name, "name"), "register").value;
    return LCDSIM_OK;
  });
}

const uint8_t* lcdsim_dots(lcdsim_display* display, int* width, int* height) {
  return guarded<const uint8_t*>(display, __func__, nullptr, [&](auto& self) {
    const Image& dots = dots_of(self);
    if (width != nullptr) *width = dots.width;
    if (height != nullptr) *height = dots.height;
    return reinterpret_cast<const uint8_t*>(dots.pixels.data());
  });
}

int32_t lcdsim_dot(lcdsim_display* display, int x, int y) {
  return guarded<int32_t>(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    const Image& dots = dots_of(self);
    if (x < 0 || x >= dots.width || y < 0 || y >= dots.height)
      throw InputError("there is no dot {},{}; the display has {}x{}", x, y, dots.width,
                       dots.height);
    const auto [red, green, blue] = dots.at(x, y);
    return red << 16 | green << 8 | blue;
  });
}

size_t lcdsim_findings(lcdsim_display* display, const lcdsim_finding** list) {
  return guarded(display, __func__, std::size_t{0}, [&](auto& self) {
    std::vector<lcdsim_finding> findings;
    for (const Finding& finding : self.session.verdict().findings)
      findings.push_back(self.exported(finding));
    return hand_over(self, std::move(findings), list);
  });
}

size_t lcdsim_origin(lcdsim_display* display, const lcdsim_finding* finding,
                     const lcdsim_place** list) {
  return guarded(display, __func__, std::size_t{0}, [&](auto& self) {
    const auto& places = self.origins[{not_null(finding, "finding")->message, finding->time_ns}];
    if (list != nullptr) *list = places.data();
    return places.size();
  });
}

const char* lcdsim_describe(lcdsim_display* display, const lcdsim_finding* finding) {
  return guarded(display, __func__, "", [&](auto& self) {
    const auto known = self.findings_by_message.find(not_null(finding, "finding")->message);
    if (known == self.findings_by_message.end())
      throw InputError("the finding is another display's");
    Finding whole = known->second;
    whole.at = std::llround(finding->time_ns * 1000) * 1_ps;
    whole.count = finding->count;
    const std::string text = to_string(whole);
    return self.answers.keep(text, text.size())->c_str();
  });
}

size_t lcdsim_margins(lcdsim_display* display, const lcdsim_margin** list) {
  return guarded(display, __func__, std::size_t{0}, [&](auto& self) {
    std::vector<lcdsim_margin> margins;
    for (const auto& [rule, worst, count] : self.session.verdict().margins)
      margins.push_back(
          {self.answers.text(rule), in_ns(worst.measured), in_ns(worst.limit), count});
    return hand_over(self, std::move(margins), list);
  });
}

lcdsim_status lcdsim_save(lcdsim_display* display, const char* format, const char* path) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    save(report::output_named(not_null(format, "format")), not_null(path, "path"), self.session,
         self.outputs.history());
    return LCDSIM_OK;
  });
}
