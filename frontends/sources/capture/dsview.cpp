#include <algorithm>

#include <endian.h>

#include "formats.hpp"
#include "tracks.hpp"

namespace lcdsim::capture {
namespace {

/// A bit for each sample, the lowest first, in a series of blocks.
class BitTrack final : public Track {
 public:
  BitTrack(const Archive& archive, const Names& blocks, std::uint64_t samples)
      : archive_(archive), blocks_(blocks), samples_(samples) {}

  std::optional<Run> next() override {
    if (first_ + at_ >= samples_ || (at_ == filled_ && !refill())) return std::nullopt;
    const auto from_here = [&] { return le64toh(words_[at_ / 64]) >> at_ % 64; };
    const bool is_high = (from_here() & 1) != 0;
    for (std::uint64_t other = 0; other == 0 && at_ < filled_;) {
      other = from_here() ^ (is_high ? UINT64_MAX >> at_ % 64 : 0);
      at_ += other == 0 ? 64 - at_ % 64 : __builtin_ctzll(other);
    }
    at_ = std::min(at_, filled_);
    return Run{is_high, std::min(first_ + at_, samples_)};
  }

 private:
  bool refill() {
    first_ += filled_;
    at_ = filled_ = 0;
    while (!block_ || (filled_ = 8 * block_->read(reinterpret_cast<char*>(words_.data()),
                                                  sizeof words_)) == 0) {
      if (next_block_ == blocks_.size()) return false;
      block_ = archive_.open(blocks_[next_block_++]);
    }
    return true;
  }

  const Archive& archive_;
  const Names& blocks_;
  std::uint64_t samples_;
  std::size_t next_block_ = 0;
  std::unique_ptr<ByteStream> block_;
  std::array<std::uint64_t, 4096> words_{};
  std::uint64_t first_ = 0, at_ = 0, filled_ = 0;  ///< the first sample in words_, and two from it
};

/// A session of DreamSourceLab's DSView: a zip of an INI file and each channel's blocks.
class DsViewReader final : public TrackReader {
 public:
  DsViewReader(Archive archive, const Hints& hints);

 private:
  std::unique_ptr<Track> open_track(const Channel& channel) const override {
    return std::make_unique<BitTrack>(archive_, blocks_[channel.signal], samples_);
  }
  void find_blocks(const std::string& channel, std::size_t probe);

  Archive archive_;
  std::vector<Names> blocks_;
  std::uint64_t samples_ = 0;
};

DsViewReader::DsViewReader(Archive archive, const Hints& hints) : archive_(std::move(archive)) {
  name = archive_.name();
  auto header = archive_.settings_in("header");
  if (const auto mode = header.find("device mode"); mode != header.end() && mode->second != "0")
    throw InputError("{}: holds {}", name, only_volts);
  if (header["version"] != "2" && header["version"] != "3") {
    throw InputError(
        "{}: is a DSView session of version {}, which is not read; in DSView, choose "
        "File, Export and then VCD or CSV",
        name, quote(header["version"]));
  }
  const SampleClock clock = clock_for(name, hints, header["samplerate"]);
  set_clock(clock);
  try {
    samples_ = parse_integer(header["total samples"], 1, 8 * Input::largest_size);
  } catch (const InputError& problem) {
    throw InputError("{}: the header's total samples: {}", name, problem.what());
  }
  clock.time_of(samples_);
  for (std::size_t probe = 0; probe < max_tracks; ++probe) {
    const auto channel = header.find(fmt::format("probe{}", probe));
    if (channel != header.end()) find_blocks(channel->second, probe);
  }
  if (channels.empty()) throw InputError("{}: has no logic samples", name);

  Names all;
  const std::uint64_t stated = samples_;
  for (const Names& blocks : blocks_) {
    samples_ = std::min(samples_, 8 * archive_.size_of(blocks));
    all.insert(all.end(), blocks.begin(), blocks.end());
  }
  archive_.size_of(all);
  if (samples_ < stated / 64 * 64) {
    warnings.push_back(fmt::format("{} lacks a block; it was replayed up to {}", name,
                                   timestamp(clock.time_of(samples_))));
  }
}

void DsViewReader::find_blocks(const std::string& channel, std::size_t probe) {
  Names blocks;
  const auto next = [&] { return fmt::format("L-{}/{}", probe, blocks.size()); };
  while (archive_.has(next())) blocks.push_back(next());
  if (blocks.empty()) return;  // it was switched off
  channels.push_back({channel, {}, blocks_.size()});
  blocks_.push_back(std::move(blocks));
}

}  // namespace

std::unique_ptr<Reader> open_dsview(Archive archive, const Hints& hints) {
  return std::make_unique<DsViewReader>(std::move(archive), hints);
}

}  // namespace lcdsim::capture
