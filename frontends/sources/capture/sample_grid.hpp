#pragma once

#include <optional>
#include <vector>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim::capture {

/// The instants at which an analyser took its samples, as far as a capture's times show them.
class SampleGrid {
 public:
  /// `times` rise, and were rounded to `digit`. The first and last may be where an export begins
  /// and ends, between two samples, and so do not count.
  SampleGrid(const std::vector<Time>& times, Time digit);

  /// The lowest rate that explains the times. That may be lower than the real one, but not higher,
  /// unless the samples are under four digits apart.
  Frequency infer_rate() const;
  /// By how much an interval may be off, if the samples came at `rate`.
  Time resolution_at(Frequency rate) const;
  /// For times that were made by adding up a rounded period: the true period against that one.
  /// Unless they are `known_to_drift`, times that fit the true period as well are left alone.
  std::optional<double> drift_at(Frequency rate, bool known_to_drift) const;

 private:
  /// A whole number of periods, give or take `error`. In picoseconds.
  struct Distance {
    double length, error;
  };
  /// The periods that explain the distances, and how many of those could have ruled them out.
  struct Fit {
    double shortest, longest;
    int witnesses;
  };

  std::optional<Fit> refine(Fit fit) const;
  std::optional<Fit> longest_fit() const;

  Time digit_;
  Time common_{};                    ///< divides every step from one time to the next
  std::size_t steps_ = 0;            ///< of different lengths
  std::vector<Distance> distances_;  ///< the shortest first
};

}  // namespace lcdsim::capture
