#include "wiring.hpp"

#include "search.hpp"

namespace lcdsim::wiring {
namespace {

// Scores. A start-up of a few commands is convincing, and a line of text more makes it certain.
constexpr double convincing = 12, certain = 40;
/// A wiring that scores this much less than the best is out.
constexpr double decisive = 2;
constexpr std::size_t max_listed = 4;

std::vector<Fit> fits_for(const Search& search) {
  const Bus bus = search.setup().bus;
  if (bus.protocol == Protocol::I2c) return fit_i2c(search);
  if (search.setup().adapter() != nullptr) return fit_shift_register(search);
  if (search.setup().family().vocabulary == nullptr) return {};
  return bus.is_parallel() ? fit_parallel(search) : fit_spi(search);
}

/// Without the pins that could as well be tied.
Map essentials(Map map) {
  for (const Pin pin : {Pin::CS, Pin::RW, Pin::RD, Pin::RESET}) map.erase(pin);
  return map;
}

}  // namespace

Solution work_out(const Trace& trace, const Setup& setup, const Known& known) {
  const Search search(trace, setup, known);
  std::vector<Fit> fits = fits_for(search);
  keep_best(fits, fits.size());
  Solution solution;
  if (fits.empty() || fits.front().score < convincing) return solution;

  for (Fit& fit : fits) {
    if (fit.score < fits.front().score - decisive) break;
    fit.map.insert(known.wired.begin(), known.wired.end());
    const auto is_alike = [&](const Map& other) {
      return essentials(other) == essentials(fit.map);
    };
    if (std::none_of(solution.fits.begin(), solution.fits.end(), is_alike))
      solution.fits.push_back(fit.map);
  }
  solution.undecidable = search.port().needed - known.tied;
  for (const auto& [pin, channel] : solution.fits.front())
    solution.undecidable = solution.undecidable - pin;
  solution.is_certain = fits.front().score >= certain;
  solution.resets = fits.front().resets;
  return solution;
}

Solution complete(const Trace& trace, const Setup& setup, const Known& known) {
  const auto clock = known.wired.find(setup.bus.is_parallel() ? Pin::WR : Pin::SCL);
  const auto& samples = trace.samples;
  std::vector<std::size_t> rises;
  for (std::size_t index = 0; clock != known.wired.end() && index + 1 < samples.size(); ++index) {
    if (has(samples[index].low & ~samples[index + 1].low, clock->second)) rises.push_back(index);
  }
  Fit fit{known.wired};
  if (!rises.empty()) Search(trace, setup, known).add_reset(fit, rises);
  return {{fit.map}, {}, true, fit.resets};
}

std::string as_options(const Map& map, const Trace& trace, const Known& known) {
  Names controls, data;
  for (const auto& [pin, channel] : map) {
    if (known.wired.count(pin) > 0) continue;
    const std::string& name = trace.channels[channel];
    const bool needs_quotes = name.find_first_of(" []()$*?;&|<>") != std::string::npos;
    (db0_17.pins().has(pin) ? data : controls)
        .push_back(
            fmt::format("--pin {}={}", to_string(pin), needs_quotes ? "'" + name + "'" : name));
  }
  controls.insert(controls.end(), data.begin(), data.end());
  return joined(controls, " ");
}

std::string explain_resets(const Solution& solution, const Trace& trace) {
  Names options;
  for (const Channel channel : solution.resets)
    options.push_back(as_options({{Pin::RESET, channel}}, trace, {}));
  return "RESET was not checked, since several lines could be it; give " + listed(options, "or");
}

std::string explain(const Solution& solution, const Trace& trace, const Known& known) {
  if (solution.fits.empty()) return "no wiring matches the traffic";
  if (solution.fits.size() == 1) {
    return fmt::format("the traffic fits {}, but does not show {}",
                       as_options(solution.fits.front(), trace, known),
                       to_string(solution.undecidable, "and"));
  }
  PinSet open;
  std::string list;
  for (std::size_t index = 0; index < std::min(solution.fits.size(), max_listed); ++index) {
    list += "\n  " + as_options(solution.fits[index], trace, known);
    for (const auto& [pin, channel] : essentials(solution.fits[index])) {
      const auto first = solution.fits.front().find(pin);
      if (first == solution.fits.front().end() || first->second != channel) open |= pin;
    }
  }
  return fmt::format("several wirings fit the traffic, which differ in {}; choose one:{}",
                     to_string(open, "and"), list);
}

}  // namespace lcdsim::wiring
