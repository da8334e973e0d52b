#pragma once

#include <algorithm>

#include <fmt/core.h>

#include "waiver.hpp"

namespace lcdsim {

/// A rule of one chip.
struct ChipRule {
  std::string_view chip;
  const Rule& rule;
};

enum class Judgement : std::uint8_t { Met, Undecided, Broken };

/// Collects the findings and margins of one display, in memory that is bounded by its rules.
class Checker {
 public:
  explicit Checker(std::string_view chip) : chip_(chip) {}

  /// The sampling period of the times to be judged, or zero if they are exact.
  Time resolution() const { return resolution_; }
  void set_resolution(Time resolution) { resolution_ = resolution; }
  /// False if the edges were made up from a table of decoded bytes.
  bool judges_bit_timing() const { return judges_bit_timing_; }
  void set_judges_bit_timing(bool judges) { judges_bit_timing_ = judges; }
  /// The end of the last gap in the input, or never. Bus timing that began by then is not judged.
  Time resumed_at() const { return resumed_at_; }
  void resume_at(Time at) { resumed_at_ = at; }
  Judgement judge(const Measurement& measurement) const;

  /// Records a breach. The message is formatted only if someone will read it.
  template <class... Args>
  void report(const Rule& rule, Time at, fmt::format_string<Args...> format, Args&&... args) {
    report(ChipRule{chip_, rule}, at, format, std::forward<Args>(args)...);
  }
  template <class... Args>
  void report(ChipRule rule, Time at, fmt::format_string<Args...> format, Args&&... args) {
    describe(rule, at, [&](Finding& finding) {
      finding.message = fmt::vformat(format, fmt::make_format_args(args...));
    });
  }

  /// The same, for a finding that needs more than its message filled in.
  template <class Describe>
  void describe(ChipRule rule, Time at, Describe&& fill_in, std::uint64_t times = 1) {
    if (auto finding = count(rule, at, std::nullopt, times)) {
      fill_in(*finding);
      file(std::move(*finding));
    }
  }

  /// Judges an interval that ends at `at`, and records `times` breaches if it is not shown to be
  /// legal. `fill_in` writes the finding's message and may replace its fix.
  template <class Describe>
  Judgement check(ChipRule rule, Time at, const Measurement& measurement, std::uint64_t times,
                  Describe&& fill_in) {
    const Judgement judgement = judge(measurement);
    if (judgement == Judgement::Met) return judgement;
    if (auto finding = count(rule, at, measurement, times)) {
      fill_in(*finding);
      file(std::move(*finding));
    }
    return judgement;
  }

  /// Checks a wait that a rule asks for, and keeps its margin. True unless it was too short.
  template <class Describe>
  bool waited(const Rule& rule, Time at, const Measurement& wait, Describe&& fill_in) {
    add_margin(chip_, rule.name, wait, 1);
    return check({chip_, rule}, at, wait, 1, fill_in) != Judgement::Broken;
  }

  /// Keeps the source lines of an event that can only be judged much later, for a breach of the
  /// rule that is then reported at `at`. Looking them up is slow.
  void remember(std::string_view rule, Time at, Time began = never);
  /// The finding of a rule so far, unless it is waived; or null.
  Finding* finding(std::string_view chip, std::string_view rule);
  /// Takes over a finding of another chip's checker.
  void adopt(const Finding& other) {
    const auto same = [&](const Finding& own) {
      return own.waived == other.waived && own.rule == other.rule;
    };
    if (std::none_of(findings_.begin(), findings_.end(), same)) findings_.push_back(other);
  }
  void adopt(const Margin& margin) { margins_.push_back(margin); }
  void waive(Waiver waiver) { waivers_.push_back(std::move(waiver)); }

  void add_margin(std::string_view chip, std::string_view name, const Measurement& worst,
                  std::uint64_t count);

  /// Adds a line to the decoded traffic. `line` is called only if someone reads it.
  template <class Describe>
  void log(Time at, Describe&& line) const {
    log_detail(at, line);
    summarise([&] { return Summary{at, at, line()}; });
  }
  /// The same for a transfer that is only a part of something, which summarise() then gets.
  template <class Describe>
  void log_detail(Time at, Describe&& line) const {
    if (observer_.wants_traffic) observer_.pointer->on_traffic(at, line());
  }
  template <class Describe>
  void summarise(Describe&& summary) const {
    if (observer_.wants_summaries) observer_.pointer->on_summary(summary());
  }
  bool tells_transfers() const { return observer_.wants_transfers; }
  void tell(const BusTransfer& transfer) const {
    if (tells_transfers()) observer_.pointer->on_transfer(transfer);
  }

  std::string_view chip() const { return chip_; }
  void observe(Observer* observer);
  bool shows_wires() const { return observer_.wants_wires; }
  Observer* observer() const { return observer_.pointer; }

  const std::vector<Finding>& findings() const { return findings_; }
  const std::vector<Margin>& margins() const { return margins_; }

 private:
  /// A copy of a checker is a snapshot, and must not speak to the original's observer.
  struct Subscription {
    Observer* pointer = nullptr;
    bool wants_wires = false, wants_traffic = false, wants_summaries = false,
         wants_transfers = false;

    Subscription() = default;
    Subscription(const Subscription& /*other*/) {}
    Subscription& operator=(const Subscription&) = delete;
  };

  struct Remembered {
    std::string_view rule;
    Time at;
    Origin origin, began;
    Time leeway;
  };

  const Remembered* remembered(std::string_view rule, Time at) const;
  Origin origin_of(std::string_view rule, Time at) const;
  Origin beginning_of(std::string_view rule, Time at, Time began) const;
  Time leeway_that_cures(std::string_view rule, const Measurement& measurement, Time at) const;
  bool is_waived(ChipRule rule, Time at) const;
  std::optional<Finding> count(ChipRule rule, Time at, std::optional<Measurement> measurement,
                               std::uint64_t times);
  void file(Finding finding);

  std::string_view chip_;
  Time resolution_{}, resumed_at_ = never;
  bool judges_bit_timing_ = true;
  Subscription observer_;
  std::vector<Waiver> waivers_;
  std::vector<Remembered> remembered_;
  std::vector<Finding> findings_;
  std::vector<Margin> margins_;
};

}  // namespace lcdsim
