#include "reader.hpp"

#include <charconv>
#include <cmath>

namespace lcdsim::capture {

Vector Vector::parse(std::string_view text, int width) {
  Vector vector{std::string(text), width - 1, 0};
  const auto bracket = text.rfind('['), colon = text.rfind(':');
  if (bracket == std::string_view::npos) return vector;
  if (colon != std::string_view::npos && colon > bracket) {
    std::from_chars(text.data() + bracket + 1, text.data() + colon, vector.left);
    std::from_chars(text.data() + colon + 1, text.data() + text.size(), vector.right);
    vector.name = trimmed(text.substr(0, bracket));
  } else if (bracket > 0 && text[bracket - 1] == ' ') {
    vector.name.erase(bracket - 1, 1);  // "data [3]" is one bit of a vector
  }
  return vector;
}

std::string Vector::name_of(int bit) const {
  if (left == 0 && right == 0) return name;
  return fmt::format("{}[{}]", name, std::int64_t{right} + (left >= right ? bit : -bit));
}

void Reader::warn_of_cut(Time at) {
  warnings.push_back(fmt::format("{} is cut off; it was replayed up to {}", name, timestamp(at)));
}

void EdgeSink::flush() {
  const Span<Edge> edges(batch_.data(), std::exchange(count_, 0));
  if (on_start) std::exchange(on_start, nullptr)();
  if (!edges.empty()) link_.send(edges);
  if (on_sent) on_sent(edges);
}

void EdgeSink::gap_until(Time at) {
  flush();
  if (on_gap) on_gap(offset_ + at);
}

Time resolution_of(Frequency sample_rate) {
  const double period = 1e12 / sample_rate.hertz;
  const bool is_whole = std::abs(period - std::round(period)) < 1e-6;
  return Time(std::llround(is_whole ? period : std::ceil(period) + 1));
}

Time SampleClock::time_of(std::uint64_t sample) const {
  const long double picoseconds = static_cast<long double>(sample) * 1e12L / rate.hertz;
  if (picoseconds > static_cast<long double>(longest_run.count()))
    throw InputError("{}: is longer than the longest run, 10 days", file);
  return Time(std::llround(picoseconds));
}

SampleClock clock_for(const std::string& file, const Hints& hints, std::string_view stated) {
  if (hints.sample_rate) return {file, *hints.sample_rate};
  if (stated.empty())
    throw InputError("{}: states no sample rate; give it with --sample-rate", file);
  try {
    return {file, parse_frequency(stated)};
  } catch (const InputError& problem) {
    throw InputError("{}: its sample rate: {}", file, problem.what());
  }
}

}  // namespace lcdsim::capture
