#pragma once

#include <lcdsim/models/core/registry.hpp>

namespace lcdsim {

/// The controllers and backpacks that displays are looked up in by name. Add a family of your own
/// before any other thread uses lcdsim.
Registry& catalogue();

inline const std::vector<Display>& displays() { return catalogue().displays(); }
inline const std::vector<const Family*>& families() { return catalogue().families(); }
inline const std::vector<RuleEntry>& rulebook() { return catalogue().rules(); }

inline const Display& find_display(std::string_view name) { return catalogue().find_display(name); }

inline const RuleEntry& find_rule(std::string_view name, const Family* within = nullptr) {
  return catalogue().find_rule(name, within);
}

}  // namespace lcdsim
