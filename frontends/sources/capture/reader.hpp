#pragma once

#include <array>
#include <functional>

#include <lcdsim/buses/core/link.hpp>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/files/input.hpp>

#include "comparators.hpp"

namespace lcdsim::capture {

constexpr std::size_t max_channels = 100'000;

/// One line of a capture. A vector has one for each bit, named as in "data[3]".
struct Channel {
  std::string name;
  std::string scope;       ///< "top.lcd", in a VCD
  std::size_t signal = 0;  ///< the same for channels that are aliases of each other
  bool toggles = false;    ///< known after the capture is read, and only if it feeds no pin
};

/// A declaration of channels, as HDL tools write it.
struct Vector {
  std::string name;
  int left, right;  ///< the indices of its highest and its lowest bit

  /// "data [7:0]" and "data[0:7]" number their bits; any other name has `width` bits from 0.
  static Vector parse(std::string_view text, int width);
  std::int64_t width() const { return std::abs(std::int64_t{left} - right) + 1; }
  std::string name_of(int bit) const;
};

/// Gathers a capture's levels into edges, one for each instant, and sends them on in batches.
class EdgeSink {
 public:
  EdgeSink(Link& link, Time offset, const Levels& ties)
      : link_(link), offset_(offset), ties_(ties) {}

  /// Turns volts into levels. A capture that has_volts needs it.
  Comparators* comparators = nullptr;
  /// Called before the first batch.
  std::function<void()> on_start;
  /// Called after each batch.
  std::function<void(Span<Edge>)> on_sent;
  /// Called where a part of the capture is missing, so that the next levels are not edges.
  std::function<void(Time resumes_at)> on_gap;

  /// The levels from `at` on, which must not be before the last call's.
  void put(Time at, const Levels& levels) {
    if (count_ > 0 && at == last_at_) {
      batch_[count_ - 1].levels = levels | ties_;
      return;
    }
    if (count_ == batch_.size()) flush();
    batch_[count_++] = {offset_ + (last_at_ = at), levels | ties_};
  }
  void flush();
  void gap_until(Time at);
  Time end() const { return offset_ + last_at_; }

 private:
  Link& link_;
  Time offset_, last_at_{};
  Levels ties_;
  std::array<Edge, 768> batch_;
  std::size_t count_ = 0;
};

/// What a user says about a capture, where the file does not.
struct Hints {
  std::optional<Frequency> sample_rate;
  std::optional<Time> time_unit;
};

/// A capture file whose header has been read. Bad input throws InputError.
class Reader {
 public:
  virtual ~Reader() = default;

  /// Streams the capture. `routes` holds the pins of each channel. Stops early on request_stop().
  virtual void read(const std::vector<PinSet>& routes, EdgeSink& sink) = 0;

  std::string name;
  std::vector<Channel> channels;
  Time resolution{};
  Time tick{};                      ///< the unit of times that are taken as exact
  bool has_volts = false;           ///< in any channel
  bool is_decoded = false;          ///< as in Recording
  std::optional<Time> powered_for;  ///< which lcdsim's own waveforms state
  Names notes, warnings;

 protected:
  void warn_of_cut(Time at);
};

/// Tells the format from the content.
std::unique_ptr<Reader> open(const std::string& path, const Hints& hints);

/// A sampling period, rounded up to cover the rounding of the times themselves.
Time resolution_of(Frequency sample_rate);

/// The times of a capture that only counts its samples.
struct SampleClock {
  std::string file;
  Frequency rate;

  /// Throws InputError past the longest run.
  Time time_of(std::uint64_t sample) const;
};
/// At the user's rate, or else the file's. Throws InputError if there is neither.
SampleClock clock_for(const std::string& file, const Hints& hints, std::string_view stated);

}  // namespace lcdsim::capture
