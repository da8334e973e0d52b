#pragma once

#include <lcdsim/frontends/bench/pin_names.hpp>

namespace lcdsim::firmware {

struct Request {
  std::string path;
  std::string mcu;  ///< if empty, the board's or the one that the ELF names
  std::string board;
  std::optional<Frequency> clock;
  std::vector<Assignment> pins;
};

}  // namespace lcdsim::firmware
