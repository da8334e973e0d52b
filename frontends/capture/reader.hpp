#pragma once

#include <array>
#include <functional>

#include <lcdsim/buses/core/link.hpp>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/files/input.hpp>

namespace lcdsim::capture {

constexpr std::size_t max_channels = 100'000;

/// One line of a capture. A vector has one for each bit, named as in "data[3]".
struct Channel {
  std::string name;
  std::string scope;       ///< "top.lcd", in a VCD
  std::size_t signal = 0;  ///< the same for channels that are aliases of each other
};

/// Gathers a capture's levels into edges, one for each instant, and sends them on in batches.
class EdgeSink {
 public:
  EdgeSink(Link& link, Time offset, const Levels& ties)
      : link_(link), offset_(offset), ties_(ties) {}

  /// Called after each batch.
  std::function<void()> on_sent;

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
  std::optional<Time> powered_for;  ///< which lcdsim's own waveforms state
  Names notes, warnings;
};

/// Tells the format from the content.
std::unique_ptr<Reader> open(const std::string& path, const Hints& hints);

std::unique_ptr<Reader> open_vcd(Input input, const Hints& hints);
std::unique_ptr<Reader> open_csv(Input input, const Hints& hints);
std::unique_ptr<Reader> open_sigrok(Input input, const std::string& path, const Hints& hints);

/// A sampling period, rounded up to cover the rounding of the times themselves.
Time resolution_of(Frequency sample_rate);

}  // namespace lcdsim::capture
