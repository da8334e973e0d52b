#include <algorithm>
#include <cstring>

#include <lcdsim/frontends/core/files/stop.hpp>

#include "formats.hpp"

namespace lcdsim::capture {
namespace {

constexpr int widest_sample = 8;

/// A sigrok session: a zip of an INI file and chunks of samples.
class SigrokReader final : public Reader {
 public:
  SigrokReader(Archive archive, const Hints& hints);
  void read(const std::vector<PinSet>& routes, EdgeSink& sink) override;

 private:
  void find_chunks(const std::string& stem);
  std::uint64_t sample_at(std::string_view samples, std::size_t at) const;
  std::size_t next_change(std::string_view samples, std::size_t from) const;

  Archive archive_;
  Names chunks_;
  SampleClock clock_;
  std::size_t unit_ = 1;
  std::uint64_t watched_ = 0;  ///< the bits of a sample whose next change matters
  std::uint64_t last_ = 0;
};

void SigrokReader::find_chunks(const std::string& stem) {
  const auto chunk = [&](std::size_t number) { return fmt::format("{}-{}", stem, number); };
  while (archive_.has(chunk(chunks_.size() + 1))) chunks_.push_back(chunk(chunks_.size() + 1));
  if (archive_.has(stem)) chunks_ = {stem};
  const std::uint64_t samples = archive_.size_of(chunks_) / unit_;
  if (samples == 0) throw InputError("{}: has no logic samples", name);
  clock_.time_of(samples);
  if (archive_.has(chunk(chunks_.size() + 2))) {
    warnings.push_back(
        fmt::format("{} lacks chunk {}; it was replayed up to there", name, chunks_.size() + 1));
  }
}

SigrokReader::SigrokReader(Archive archive, const Hints& hints) : archive_(std::move(archive)) {
  name = archive_.name();
  auto metadata = archive_.settings_in("metadata");
  clock_ = clock_for(name, hints, metadata["samplerate"]);
  try {
    unit_ = parse_integer(metadata["unitsize"], 1, widest_sample);
  } catch (const InputError& problem) {
    throw InputError("{}: the metadata's unitsize: {}", name, problem.what());
  }
  resolution = resolution_of(clock_.rate);
  for (std::size_t bit = 0; bit < 8 * unit_; ++bit) {
    const auto probe = metadata.find(fmt::format("probe{}", bit + 1));
    if (probe != metadata.end()) channels.push_back({probe->second, {}, bit});
  }
  find_chunks(metadata["capturefile"]);
}

inline std::uint64_t SigrokReader::sample_at(std::string_view samples, std::size_t at) const {
  std::uint64_t value = 0;
  for (std::size_t byte = 0; byte < unit_; ++byte)
    value |= std::uint64_t{static_cast<unsigned char>(samples[at + byte])} << 8 * byte;
  return value;
}

/// The offset of the first sample from `from` on that differs from the last, or else the size.
std::size_t SigrokReader::next_change(std::string_view samples, std::size_t from) const {
  while (from < samples.size() && ((sample_at(samples, from) ^ last_) & watched_) == 0) {
    // A run of equal samples is equal to itself moved by one, which memcmp finds fast.
    std::size_t stride = 16 * unit_;
    while (from + unit_ + stride <= samples.size() &&
           std::memcmp(&samples[from], &samples[from + unit_], stride) == 0) {
      from += stride;
      stride = std::min(2 * stride, 4096 * unit_);
    }
    from += unit_;
  }
  return from;
}

void SigrokReader::read(const std::vector<PinSet>& routes, EdgeSink& sink) {
  std::vector<std::pair<std::size_t, PinSet>> wired;
  std::uint64_t used = 0;
  PinSet pins;
  for (std::size_t index = 0; index < channels.size(); ++index) {
    const std::size_t bit = channels[index].signal;
    watched_ |= std::uint64_t{1} << bit;
    if (routes[index].empty()) continue;
    wired.emplace_back(bit, routes[index]);
    used |= std::uint64_t{1} << bit;
    pins |= routes[index];
  }
  Levels levels = Levels::driving(pins, {});
  sink.put(0_ps, levels);
  const auto take = [&](std::uint64_t number, std::uint64_t sample) {
    const std::uint64_t changed = sample ^ std::exchange(last_, sample);
    // One change of an unused channel is all there is to know about it.
    if (number > 0) watched_ &= used | ~changed;
    if ((changed & used) == 0) return;
    PinSet ones;
    for (const auto& [bit, route] : wired) ones |= (sample >> bit & 1) != 0 ? route : PinSet();
    sink.put(clock_.time_of(number), levels = Levels::driving(pins, ones));
  };

  std::string buffer(unit_ << 16, '\0');
  std::uint64_t first_sample = 0;
  std::size_t held = 0;  // bytes of a sample that a chunk ended in
  for (const auto& chunk : chunks_) {
    const std::unique_ptr<ByteStream> file = archive_.open(chunk);
    while (!stop_requested()) {
      const std::size_t size = file->read(&buffer[held], buffer.size() - held);
      if (size == 0) break;
      held += size;
      const std::string_view samples(buffer.data(), held - held % unit_);
      for (std::size_t at = 0; (at = next_change(samples, at)) < samples.size(); at += unit_)
        take(first_sample + at / unit_, sample_at(samples, at));
      first_sample += samples.size() / unit_;
      std::memmove(buffer.data(), buffer.data() + samples.size(), held %= unit_);
    }
  }
  sink.put(clock_.time_of(first_sample), levels);
  for (Channel& channel : channels) channel.toggles = (watched_ >> channel.signal & 1) == 0;
}

}  // namespace

std::unique_ptr<Reader> open_sigrok(Archive archive, const Hints& hints) {
  return std::make_unique<SigrokReader>(std::move(archive), hints);
}

}  // namespace lcdsim::capture
