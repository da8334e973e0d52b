#pragma once

#include <lcdsim/models/core/family.hpp>
#include <lcdsim/models/core/glass.hpp>

namespace lcdsim {

struct SupplyRange {
  Voltage min, max;

  bool has(Voltage supply) const { return supply.volts >= min.volts && supply.volts <= max.volts; }
};

/// A module: a controller on a piece of glass.
struct Display {
  std::string name;
  std::string_view part_number;
  const Family* family;
  std::string_view chip;  ///< the family's name, or that of a variant
  Voltage supply;
  Glass glass;
  std::optional<SupplyRange> module_supply = {};  ///< where the module has a sheet of its own
};

const std::vector<Display>& displays();
const std::vector<const Family*>& families();
Span<Finish> finishes();

/// By name or part number, in any letter case. Throws InputError.
const Display& find_display(std::string_view name);

}  // namespace lcdsim
