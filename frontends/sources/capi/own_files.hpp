#pragma once

#include <lcdsim/frontends/outputs/report/outputs.hpp>

namespace lcdsim::capi {

/// Gives a display's outputs names that no other display of the program has: r.json, r-2.json.
/// A name is free again once its display is closed, unless LCDSIM_SETTINGS gives it to all.
class OwnFiles {
 public:
  explicit OwnFiles(report::OutputPaths wanted);
  ~OwnFiles();
  OwnFiles(const OwnFiles&) = delete;
  OwnFiles& operator=(const OwnFiles&) = delete;

  const report::OutputPaths& paths() const { return paths_; }
  /// One for each name that was changed.
  const Names& notes() const { return notes_; }

 private:
  report::OutputPaths paths_;
  Names notes_, to_free_;
};

}  // namespace lcdsim::capi
