#pragma once

#include <array>
#include <variant>

#include <lcdsim/models/core/pin_target.hpp>

#include "compressed.hpp"

namespace lcdsim::history {

/// A display's input for a stretch of time. An edge takes about a byte until the tape is closed,
/// and about a bit after that.
class Tape {
 public:
  class Writer;
  class Reader;

  /// Compresses it; nothing more can be written.
  void close();
  std::size_t size_in_bytes() const { return open_ ? open_->size() : closed_->size_in_bytes(); }

 private:
  /// What an edge changes, and how long after the one before. A bus repeats a few of these for
  /// ever, so each is spelt out once and after that named by one byte.
  struct Step {
    Time delay = never;
    Levels flipped = {};           ///< but for the data lines that just toggle
    std::uint64_t data_bytes = 0;  ///< that follow each use of the step, and name those
  };
  /// A byte below these is the number of a step.
  enum Code : std::uint8_t { new_step = 252, burst, recording, dimming };

  std::shared_ptr<std::string> open_ = std::make_shared<std::string>();
  std::optional<Compressed> closed_;
};

class Tape::Writer {
 public:
  explicit Writer(Tape& tape) : bytes_(tape.open_) {}

  void add(Span<Edge> edges);
  void add(const Burst& burst);
  void add(const Recording& recording);
  void add(Dimming dimming);

 private:
  static constexpr int hash_bits = 12;

  template <class Value>
  void put(const Value& value);
  void define(const Step& step, std::uint8_t& number);

  std::shared_ptr<std::string> bytes_;
  std::vector<Step> steps_ = std::vector<Step>(new_step);
  std::array<std::uint8_t, 1 << hash_bits> step_by_hash_{};
  std::size_t steps_defined_ = 0;
  Edge last_{};
};

/// It also gets what is written to an open tape after it was made.
class Tape::Reader {
 public:
  using Input = std::variant<Span<Edge>, Burst, Recording, Dimming>;

  explicit Reader(const Tape& tape);
  /// Valid until the next call. Nothing at the end.
  std::optional<Input> next();

 private:
  template <class Value>
  Value take();
  Span<Edge> take_edges();
  Burst take_burst();

  std::shared_ptr<const std::string> bytes_;
  std::size_t offset_ = 0, steps_defined_ = 0;
  std::vector<Step> steps_ = std::vector<Step>(new_step);
  Edge last_{};
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> words_;
};

}  // namespace lcdsim::history
