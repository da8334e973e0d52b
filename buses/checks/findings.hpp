#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lcdsim/buses/core/pins.hpp>

#include "rule.hpp"

namespace lcdsim {

/// A place in a scenario or in firmware. Any part may be unknown.
struct SourceLine {
  std::string file;
  int line = 0;
  std::string function;
  bool in_library = false;  ///< and so not the user's own code
};
/// The place that caused something, then its callers.
using Origin = std::vector<SourceLine>;

struct Measurement {
  Time measured;
  Time limit;
  bool is_maximum = false;

  /// Negative when the limit is broken.
  Time slack() const { return is_maximum ? limit - measured : measured - limit; }
  // Each with enough digits to tell it from the other.
  std::string text() const { return to_string(measured, limit); }
  std::string limit_text() const { return to_string(limit, measured); }
};

/// All breaches of one rule: their count, and the details of the worst.
struct Finding {
  std::string rule;
  Kind kind = Kind::Advice;
  Severity severity = Severity::Note;
  std::uint64_t count = 0;
  Time at{};
  std::optional<Measurement> measurement;  ///< of the interval that ends at `at`
  bool undecided = false;                  ///< the capture is too coarse to tell
  std::string title;
  std::string message;
  std::string fix;
  Origin origin;
  Origin began;  ///< where the measured interval started, if that is known
  Effect effect = Effect::None;
  Time since{}, until{};  ///< from when the fault first had an effect, to its last breach
  PinSet pins;            ///< that the message is about, where their wiring matters
  bool waived = false;
  std::string part_of;    ///< the rule of another finding, which names the cause that both have
  std::string follows;    ///< the rule of an earlier finding, which probably led to this one
  Time leeway{};          ///< as from Observer::leeway(), if that would cure it
  bool is_brief = false;  ///< as in Rule
};

/// How close a run came to one limit.
struct Margin {
  std::string rule;
  Measurement worst;
  std::uint64_t count = 0;
};

/// A command with all that belongs to it, or any other event on the bus, in one line.
struct Summary {
  Time began, ended;
  std::string text;
};

struct BusTransfer;

/// Follows a run as it happens: logs, waveforms, the viewer.
class Observer {
 public:
  virtual ~Observer() = default;
  /// Whether to call on_wires(), which rules out the fast paths.
  virtual bool wants_wires() const { return false; }
  virtual bool wants_traffic() const { return false; }
  virtual bool wants_summaries() const { return false; }
  virtual bool wants_transfers() const { return false; }
  /// When to call on_wires() next, even if no wire moves.
  virtual Time next_sample() const { return forever; }
  /// The levels that host and display make together.
  virtual void on_wires(Time /*at*/, const Levels& /*levels*/) {}
  virtual void on_traffic(Time /*at*/, const std::string& /*description*/) {}
  /// The same traffic in fewer lines. A command's comes once the next command has ended it.
  virtual void on_summary(const Summary& /*summary*/) {}
  virtual void on_transfer(const BusTransfer& /*transfer*/) {}
  /// Called for the first hundred breaches of a rule, and after that for each new worst.
  virtual void on_finding(const Finding& /*finding*/) {}
  /// What the host is executing, if this observer knows.
  virtual Origin origin() const { return {}; }
  /// What moved the pins at a time in the recent past. Empty if that is no longer known.
  virtual Origin origin_at(Time /*at*/) const { return origin(); }
  /// How much longer a recent interval may be on the real host, whose speed is only estimated.
  virtual Time leeway(Time /*from*/, Time /*to*/) const { return {}; }

 private:
  friend class Observers;
  /// Lets a list see that an observer on it has been destroyed. A copy is on no list.
  struct Life {
    Life() = default;
    Life(const Life& /*other*/) {}
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it changes nothing
    Life& operator=(const Life& /*other*/) { return *this; }

    std::shared_ptr<bool> token;
  };
  Life life_;
};

}  // namespace lcdsim
