#pragma once

#include <lcdsim/buses/checks/limits.hpp>
#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

/// A short scenario that breaks a rule. `lcdsim explain` prints it, and a test runs it.
struct Example {
  std::string_view rule;  ///< without the chip's name
  Names steps;
  Names settings = {};
  std::string_view display = {};  ///< if not the family's first
};

/// Of several for one rule, the first counts.
using Examples = std::vector<Example>;

inline void operator+=(Examples& examples, const Examples& more) {
  examples.insert(examples.end(), more.begin(), more.end());
}

/// One for each rule of a timing table: `before`, an override just past the limit, and `traffic`.
Examples timing_examples(const Limits& limits, const Names& settings, const Names& before,
                         const Names& traffic);

/// For the rules that every display breaks alike.
Examples common_examples();
/// For module_rules(). With `settings`, the steps in `read` read the display.
Examples module_examples(const Names& settings, const Names& read);
Examples contrast_pin_examples();
/// For the rules on the load of an I2C bus.
Examples i2c_load_examples(std::string_view bus);

std::string to_yaml(const Example& example, std::string_view usual_display);

}  // namespace lcdsim
