#pragma once

#include "rulebook.hpp"

namespace lcdsim {

/// Controllers and adapters, with their displays and rules by name. The parts must outlive it.
/// What is not there throws InputError.
class Registry {
 public:
  Registry(std::initializer_list<const Family*> families,
           std::initializer_list<const Adapter*> adapters);
  Registry(const Registry&) = delete;
  Registry& operator=(const Registry&) = delete;

  /// Invalidates references to displays and rules.
  void add(const Family& family);

  const std::vector<const Family*>& families() const { return families_; }
  const std::vector<const Adapter*>& adapters() const { return adapters_; }
  /// The families, the adapters, and the microcontroller.
  std::vector<const Part*> parts() const;
  const std::vector<Display>& displays() const { return displays_; }
  const std::vector<RuleEntry>& rules() const { return rules_; }

  /// By name or part number, in any letter case.
  const Display& find_display(std::string_view name) const;
  /// Accepts "st7066u.busy", a variant's "hd44780.busy", and within a family "busy".
  const RuleEntry& find_rule(std::string_view name, const Family* within = nullptr) const;
  /// Every rule of a family and its adapters that a name or a glob such as "pcf8574.*" stands for.
  std::vector<const RuleEntry*> find_rules(std::string_view pattern, const Family& family) const;

 private:
  void add_rules(const Part& part, const Family& family);
  std::string under_family_name(std::string_view rule) const;

  std::vector<const Family*> families_;
  std::vector<const Adapter*> adapters_;
  std::vector<Display> displays_;
  std::vector<RuleEntry> rules_;
};

}  // namespace lcdsim
