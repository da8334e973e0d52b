#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include <lcdsim/frontends/bench/session.hpp>
#include <lcdsim/frontends/files/text.hpp>
#include <zip.h>

#include "reader.hpp"

namespace lcdsim::capture {
namespace {

constexpr std::size_t largest_in_memory = std::size_t{1} << 30;
constexpr std::size_t largest_metadata = std::size_t{1} << 20;
constexpr int widest_sample = 8;

using ZipFile = std::unique_ptr<zip_file_t, int (*)(zip_file_t*)>;

/// A sigrok session: a zip of an INI file and chunks of samples.
class SigrokReader final : public Reader {
 public:
  SigrokReader(Input input, const std::string& path, const Hints& hints);
  void read(const std::vector<PinSet>& routes, EdgeSink& sink) override;

 private:
  void open_archive(Input& input, const std::string& path);
  ZipFile open_entry(const std::string& entry) const;
  std::map<std::string, std::string> read_metadata() const;
  void find_chunks(const std::string& stem);
  std::size_t next_change(std::string_view samples, std::size_t from) const;
  Time time_of(std::uint64_t sample) const {
    return Time(std::llround(static_cast<long double>(sample) * 1e12L / sample_rate_.hertz));
  }

  std::string bytes_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  Names chunks_;
  Frequency sample_rate_;
  std::size_t unit_ = 1;
  std::uint64_t used_ = 0, last_ = 0;  ///< the bits of a sample that reach pins, and their values
};

void SigrokReader::open_archive(Input& input, const std::string& path) {
  if (path != "-") archive_.reset(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
  if (archive_) return;
  // A zip is read from its end, so one from a pipe or inside gzip has to be held whole.
  bytes_ = input.rest(largest_in_memory);
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  throw InputError("{}: the zip is damaged or cut off; 'zip -FF' may rescue its first chunks",
                   name);
}

ZipFile SigrokReader::open_entry(const std::string& entry) const {
  ZipFile file(zip_fopen(archive_.get(), entry.c_str(), 0), zip_fclose);
  if (file) return file;
  throw InputError("{}: {} cannot be read: {}", name, entry, zip_strerror(archive_.get()));
}

std::map<std::string, std::string> SigrokReader::read_metadata() const {
  zip_stat_t status;
  if (zip_stat(archive_.get(), "metadata", 0, &status) != 0)
    throw InputError("{}: is a zip, but not a sigrok session; export it as VCD or CSV", name);
  std::string text(std::min<std::uint64_t>(status.size, largest_metadata) + 1, '\0');
  const zip_int64_t size = zip_fread(open_entry("metadata").get(), text.data(), text.size());
  if (size < 0 || static_cast<std::size_t>(size) == text.size())
    throw InputError("{}: the metadata is damaged", name);
  text.resize(size);
  std::map<std::string, std::string> values;
  for (const auto& line : split(as_utf8(text), '\n')) {
    const auto equals = line.find('=');
    if (equals == std::string::npos) continue;
    values.emplace(trimmed(line.substr(0, equals)), trimmed(line.substr(equals + 1)));
  }
  return values;
}

void SigrokReader::find_chunks(const std::string& stem) {
  std::uint64_t total = 0;
  const auto add = [&](const std::string& entry) {
    zip_stat_t status;
    if (zip_stat(archive_.get(), entry.c_str(), 0, &status) != 0) return false;
    total += std::min(status.size, Input::largest_size + 1);
    if (total > Input::largest_size)
      throw InputError("{}: unpacks to more than {} GiB", name, Input::largest_size >> 30);
    chunks_.push_back(entry);
    return true;
  };
  if (!add(stem)) {
    while (add(fmt::format("{}-{}", stem, chunks_.size() + 1))) {
    }
  }
  if (total < unit_) throw InputError("{}: has no logic samples", name);
  if (zip_name_locate(archive_.get(), fmt::format("{}-{}", stem, chunks_.size() + 2).c_str(), 0) >=
      0) {
    warnings.push_back(
        fmt::format("{} lacks chunk {}; it was replayed up to there", name, chunks_.size() + 1));
  }
}

SigrokReader::SigrokReader(Input input, const std::string& path, const Hints& hints) {
  name = input.name();
  open_archive(input, path);
  auto metadata = read_metadata();
  if (!hints.sample_rate && metadata.count("samplerate") == 0) {
    throw InputError("{}: states no sample rate; give it with --sample-rate", name);
  }
  try {
    sample_rate_ = hints.sample_rate ? *hints.sample_rate : parse_frequency(metadata["samplerate"]);
    unit_ = parse_integer(metadata["unitsize"], 1, widest_sample);
  } catch (const InputError& problem) {
    throw InputError("{}: the metadata's samplerate or unitsize: {}", name, problem.what());
  }
  resolution = resolution_of(sample_rate_);
  for (std::size_t bit = 0; bit < 8 * unit_; ++bit) {
    const auto probe = metadata.find(fmt::format("probe{}", bit + 1));
    if (probe != metadata.end()) channels.push_back({probe->second, {}, bit});
  }
  find_chunks(metadata["capturefile"]);
}

/// The offset of the first sample from `from` on that differs from the last, or else the size.
std::size_t SigrokReader::next_change(std::string_view samples, std::size_t from) const {
  const auto differs = [&](std::size_t at) {
    std::uint64_t value = 0;
    for (std::size_t byte = 0; byte < unit_; ++byte) {
      value |= std::uint64_t{static_cast<unsigned char>(samples[at + byte])} << 8 * byte;
    }
    return (value & used_) != last_;
  };
  while (from < samples.size() && !differs(from)) {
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
  PinSet pins;
  for (std::size_t index = 0; index < channels.size(); ++index) {
    if (routes[index].empty()) continue;
    wired.emplace_back(channels[index].signal, routes[index]);
    used_ |= std::uint64_t{1} << channels[index].signal;
    pins |= routes[index];
  }
  Levels levels = Levels::driving(pins, {});
  sink.put(0_ps, levels);

  std::string buffer(unit_ << 16, '\0');
  std::uint64_t first_sample = 0;
  std::size_t held = 0;  // bytes of a sample that a chunk ended in
  const double max_samples = std::min(in_seconds(longest_run) * sample_rate_.hertz,
                                      static_cast<double>(Input::largest_size));
  for (const auto& chunk : chunks_) {
    const ZipFile file = open_entry(chunk);
    while (!stop_requested()) {
      const zip_int64_t size = zip_fread(file.get(), &buffer[held], buffer.size() - held);
      if (size < 0)
        throw InputError("{}: {} is damaged: {}", name, chunk, zip_file_strerror(file.get()));
      if (size == 0) break;
      held += size;
      const std::string_view samples(buffer.data(), held - held % unit_);
      const std::uint64_t count = samples.size() / unit_;
      if (static_cast<double>(first_sample + count) > max_samples) {
        throw InputError("{}: is longer than the longest run, 10 days or {} GiB", name,
                         Input::largest_size >> 30);
      }
      for (std::size_t at = 0; (at = next_change(samples, at)) < samples.size(); at += unit_) {
        last_ = 0;
        PinSet ones;
        for (const auto& [bit, route] : wired) {
          if ((samples[at + bit / 8] >> bit % 8 & 1) == 0) continue;
          last_ |= std::uint64_t{1} << bit;
          ones |= route;
        }
        sink.put(time_of(first_sample + at / unit_), levels = Levels::driving(pins, ones));
      }
      first_sample += count;
      std::memmove(buffer.data(), buffer.data() + samples.size(), held %= unit_);
    }
  }
  sink.put(time_of(first_sample), levels);
}

}  // namespace

std::unique_ptr<Reader> open_sigrok(Input input, const std::string& path, const Hints& hints) {
  return std::make_unique<SigrokReader>(std::move(input), path, hints);
}

}  // namespace lcdsim::capture
