#include "reader.hpp"

#include <cmath>

namespace lcdsim::capture {

void EdgeSink::flush() {
  if (count_ > 0) link_.send(Span<Edge>(batch_.data(), std::exchange(count_, 0)));
  if (on_sent) on_sent();
}

Time resolution_of(Frequency sample_rate) {
  const double period = 1e12 / sample_rate.hertz;
  const bool is_whole = std::abs(period - std::round(period)) < 1e-6;
  return Time(std::llround(is_whole ? period : std::ceil(period) + 1));
}

std::unique_ptr<Reader> open(const std::string& path, const Hints& hints) {
  if (hints.time_unit && (*hints.time_unit < 1_ps || *hints.time_unit > 1000_s))
    throw InputError("the time unit {} is outside 1 ps to 1000 s", to_string(*hints.time_unit));
  Input input(path);
  const std::string_view start = input.start();
  if (trimmed(start).empty()) throw InputError("{}: is empty", input.name());
  if (starts_with(start, "PK\3\4")) return open_sigrok(std::move(input), path, hints);
  if (start.find('\0') != std::string_view::npos) {
    throw InputError("{}: is not a capture that lcdsim reads; export it as VCD, CSV or sigrok .sr",
                     input.name());
  }
  for (const char* keyword :
       {"$timescale", "$scope", "$var", "$enddefinitions", "$date", "$version"}) {
    if (start.find(keyword) != std::string_view::npos) return open_vcd(std::move(input), hints);
  }
  return open_csv(std::move(input), hints);
}

}  // namespace lcdsim::capture
