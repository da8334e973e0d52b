#include "rewording.hpp"

#include <algorithm>

namespace lcdsim {

std::string reworded(std::string text, Caller caller) {
  if (caller == Caller::Program) return text;
  for (const std::string name : {"osc", "limits", "powered-for", "overclock", "set"}) {
    const std::string flag = "--" + name + " ";
    for (auto at = text.find(flag); at != std::string::npos; at = text.find(flag)) {
      const auto start = at + flag.size(),
                 end = std::min(text.find_first_of(" ),;", start), text.size());
      std::string value = text.substr(start, end - start);
      if (name != "set") value.insert(0, name + "=");
      const auto equals = value.find('=');
      text.replace(at, end - at,
                   caller != Caller::Library
                       ? "the setting " + value
                       : fmt::format("Setup::set(\"{}\", \"{}\")", value.substr(0, equals),
                                     value.substr(equals + 1)));
    }
  }
  return text;
}

void reword(Finding& finding, Caller caller) {
  finding.message = reworded(finding.message, caller);
  finding.fix = reworded(finding.fix, caller);
  const bool is_too_soon = finding.measurement && !finding.measurement->is_maximum;
  if (caller != Caller::CApi || !is_too_soon) return;
  constexpr Named<std::string_view> calls[] = {{"the SPI clock", "lcdsim_spi_configure()"},
                                               {"the I2C clock", "lcdsim_i2c_configure()"}};
  for (const auto& [clock, call] : calls) {
    if (!starts_with(finding.title, clock)) continue;
    finding.fix += fmt::format(". {} sets the clock", call);
    return;
  }
  // Lines that moved at once had no loop between them, and a longer time has had a real delay.
  if (finding.measurement->measured == Time{} || finding.measurement->measured >= 100_us) return;
  finding.fix +=
      ". A counting loop takes no time here: only delays such as lcdsim_delay_us() do, and the "
      "setting call-cost for each call";
}

}  // namespace lcdsim
