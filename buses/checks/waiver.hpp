#pragma once

#include "findings.hpp"

namespace lcdsim {

/// A rule that the user accepts breaches of: everywhere, or below one file or function.
struct Waiver {
  std::string rule;
  std::string place;  ///< FILE, FILE:LINE or FUNCTION, which may be a glob; empty for everywhere

  /// From "RULE" or "RULE@PLACE".
  static Waiver parse(std::string_view text);
  bool covers(const Origin& origin) const;
};

}  // namespace lcdsim
