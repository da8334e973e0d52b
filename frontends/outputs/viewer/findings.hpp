#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/outputs/history/history.hpp>

namespace lcdsim::viewer {

/// A run's findings and failures as the viewer lists them.
class Findings {
 public:
  struct Group {
    std::uint64_t count;
    std::vector<std::size_t> breaches;  ///< indices; a rule that was often broken has only some
    std::size_t reported;               ///< the one that the report describes
  };

  void update(const Session& session, const Verdict& verdict, const history::History& history);

  /// Single breaches, in the order of time.
  const std::vector<Finding>& breaches() const { return breaches_; }
  /// One for each rule, the errors first.
  const std::vector<Group>& groups() const { return groups_; }
  std::optional<std::size_t> index_of(const Finding& breach) const;

 private:
  std::vector<Finding> breaches_;
  std::vector<Group> groups_;
  /// Since when the verdict has had a rule that only the end of a run decides.
  std::map<std::string, Time> foreseen_since_;
};

/// The user's own line behind a finding, as "main.c:12: lcd_clear();". Empty if it cannot be read.
std::string source_text(const Finding& finding);

}  // namespace lcdsim::viewer
