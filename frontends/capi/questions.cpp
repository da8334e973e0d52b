// Asking a display questions.

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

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
    const Names rows = self.session.look().text();
    if (row < 0 || row >= static_cast<int>(rows.size()))
      throw InputError("there is no row {}; the display has {} rows of text", row, rows.size());
    return (self.text = rows[row]).c_str();
  });
}

lcdsim_status lcdsim_ram(lcdsim_display* display, const char* ram, size_t address, uint32_t* values,
                         size_t count) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    const auto memories = self.session.look().memories();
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
    const auto fields = self.session.look().fields();
    *not_null(value, "value") = find_named(fields, not_null(name, "name"), "register").value;
    return LCDSIM_OK;
  });
}

const uint8_t* lcdsim_dots(lcdsim_display* display, int* width, int* height) {
  return guarded<const uint8_t*>(display, __func__, nullptr, [&](auto& self) {
    self.dots = self.session.look().dots();
    if (width != nullptr) *width = self.dots.width;
    if (height != nullptr) *height = self.dots.height;
    return reinterpret_cast<const uint8_t*>(self.dots.pixels.data());
  });
}

size_t lcdsim_findings(lcdsim_display* display, const lcdsim_finding** list) {
  return guarded(display, __func__, std::size_t{0}, [&](auto& self) {
    self.verdict = self.session.look().verdict();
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
    self.verdict = self.session.look().verdict();
    self.margins.clear();
    for (const auto& [rule, worst, count] : self.verdict.margins) {
      self.margins.push_back({rule.c_str(), in_ns(worst.measured), in_ns(worst.limit), count});
    }
    if (list != nullptr) *list = self.margins.data();
    return self.margins.size();
  });
}

lcdsim_status lcdsim_save(lcdsim_display* display, const char* format, const char* path) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    save(find_named(output_names, not_null(format, "format"), "format").value,
         not_null(path, "path"), self.session, self.outputs.history());
    return LCDSIM_OK;
  });
}
