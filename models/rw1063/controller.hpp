#pragma once

#include <lcdsim/models/character/controller.hpp>

#include "family.hpp"

namespace lcdsim::rw1063 {

/// The RW1063: the character core with SPI and I2C ports.
/// Not modelled: rows 9 and 10 of the tall font, which its datasheet does not draw.
class Controller final : public character::Controller {
 public:
  explicit Controller(const Setup& setup);
  std::unique_ptr<Device> clone() const override { return std::make_unique<Controller>(*this); }

 private:
  void accepted(const Word& word) override;
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
};

}  // namespace lcdsim::rw1063
