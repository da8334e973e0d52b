// Saleae does not document .sal files. What differs from the one known layout is refused.

#include <cstring>

#include "formats.hpp"
#include "tracks.hpp"

namespace lcdsim::capture {
namespace {

InputError unknown_layout(const Archive& archive, const std::string& how) {
  return InputError(
      "{}: is a Saleae capture that lcdsim cannot read, as {}; in Logic 2, choose File, Export "
      "Data and then CSV, and replay digital.csv",
      archive.name(), how);
}

/// A header, and then chunks: each has its first sample, its end, its first level and the lengths
/// of its runs.
class RunTrack final : public Track {
 public:
  RunTrack(const Archive& archive, const std::string& entry);
  std::optional<Run> next() override;

  Frequency rate() const { return rate_; }
  std::optional<std::uint64_t> first_sample() const { return first_sample_; }
  /// Counts the samples from this one, which is not after the first.
  void start_at(std::uint64_t origin) { origin_ = origin; }

 private:
  std::uint8_t byte();
  std::uint64_t number(int bytes);
  void expect(bool holds, std::string_view what) const {
    if (!holds) throw unknown_layout(archive_, fmt::format("{} has {}", quote(entry_), what));
  }
  void begin_chunk();
  std::uint64_t run_length();

  const Archive& archive_;
  std::string entry_;
  std::unique_ptr<ByteStream> source_;
  std::array<char, 16384> buffer_{};
  std::size_t taken_ = 0, filled_ = 0;
  Frequency rate_;
  std::optional<std::uint64_t> first_sample_;
  std::uint64_t origin_ = 0, sample_ = 0, chunk_end_ = 0, chunks_left_ = 0, bytes_left_ = 0;
  bool is_high_ = false;
};

std::uint8_t RunTrack::byte() {
  if (taken_ == filled_) {
    taken_ = 0;
    filled_ = source_->read(buffer_.data(), buffer_.size());
    expect(filled_ > 0, "an early end");
  }
  return buffer_[taken_++];
}

std::uint64_t RunTrack::number(int bytes) {
  std::uint64_t value = 0;
  for (int index = 0; index < bytes; ++index) value |= std::uint64_t{byte()} << 8 * index;
  return value;
}

RunTrack::RunTrack(const Archive& archive, const std::string& entry)
    : archive_(archive), entry_(entry), source_(archive.open(entry)) {
  for (const unsigned char letter : std::string_view("<SALEAE>"))
    expect(byte() == letter, "no signature");
  const std::uint64_t version = number(4);
  expect(version == 2, fmt::format("version {}, not 2", version));
  expect(number(4) == 100 && number(1) == 1, "another type of data");
  const std::uint64_t bits = number(8);
  std::memcpy(&rate_.hertz, &bits, sizeof bits);
  expect(rate_.hertz >= 1 && rate_.hertz <= 1e12, "no sample rate");
  number(8);  // the date in milliseconds,
  number(8);  // and a fraction of one
  expect(number(2) == 0, "options that are not known");
  chunks_left_ = number(8);
  if (chunks_left_ > 0) begin_chunk();
}

void RunTrack::begin_chunk() {
  --chunks_left_;
  const std::uint64_t first = number(8);
  expect(!first_sample_ || first == chunk_end_, "a gap between its chunks");
  first_sample_ = first_sample_.value_or(first);
  sample_ = first;
  chunk_end_ = number(8);
  const std::uint64_t level = number(2);
  bytes_left_ = number(8);
  expect(level <= 1 && chunk_end_ >= first, "a chunk that makes no sense");
  is_high_ = level == 1;
}

/// One less is stored, from its high end: six bits in the first byte and seven in each other, under
/// a bit that says "more".
std::uint64_t RunTrack::run_length() {
  std::uint64_t value = 0;
  for (int bits = 6;; bits = 7) {
    expect(bytes_left_-- > 0 && value >> 56 == 0, "a run without an end");
    const unsigned next = byte(), more = 1U << bits;
    expect(next < 2 * more, "a run that makes no sense");
    value = value << bits | (next & (more - 1));
    if (next < more) return value + 1;
  }
}

std::optional<Track::Run> RunTrack::next() {
  while (bytes_left_ == 0) {
    expect(sample_ == chunk_end_, "runs that do not fill their chunk");
    if (chunks_left_ == 0) return std::nullopt;
    begin_chunk();
  }
  const std::uint64_t length = run_length();
  expect(length <= chunk_end_ - sample_, "a run that is longer than its chunk");
  sample_ += length;
  return Run{std::exchange(is_high_, !is_high_), sample_ - origin_};
}

/// A capture of Logic 2: a zip of meta.json and a file for each channel.
class SaleaeReader final : public TrackReader {
 public:
  SaleaeReader(Archive archive, const Hints& hints);

 private:
  std::unique_ptr<Track> open_track(const Channel& channel) const override {
    auto track = std::make_unique<RunTrack>(archive_, entries_[channel.signal]);
    track->start_at(origin_);
    return track;
  }

  Archive archive_;
  Names entries_;
  std::uint64_t origin_ = UINT64_MAX;
};

SaleaeReader::SaleaeReader(Archive archive, const Hints& hints) : archive_(std::move(archive)) {
  name = archive_.name();
  const auto digital = saleae_channels(archive_.text_of("meta.json"));
  if (!digital) throw unknown_layout(archive_, "its meta.json has another layout");
  if (digital->size() > max_tracks)
    throw InputError("{}: has more than {} channels", name, max_tracks);
  for (const SaleaeChannel& channel : *digital) {
    channels.push_back({channel.name, {}, entries_.size()});
    entries_.push_back(channel.entry);
  }
  if (entries_.empty()) throw InputError("{}: holds {}", name, only_volts);
  archive_.size_of(entries_);
  const Frequency rate = RunTrack(archive_, entries_[0]).rate();
  for (const std::string& entry : entries_) {
    const RunTrack track(archive_, entry);
    if (track.rate().hertz != rate.hertz)
      throw unknown_layout(archive_, "its channels differ in their sample rates");
    origin_ = std::min(origin_, track.first_sample().value_or(UINT64_MAX));
  }
  set_clock({name, hints.sample_rate.value_or(rate)});
}

}  // namespace

std::unique_ptr<Reader> open_saleae(Archive archive, const Hints& hints) {
  return std::make_unique<SaleaeReader>(std::move(archive), hints);
}

}  // namespace lcdsim::capture
