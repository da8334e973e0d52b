#pragma once

#include <lcdsim/models/character/controller.hpp>

#include "family.hpp"

namespace lcdsim::st7066u {

/// The ST7066U, and the HD44780U as its variant.
/// Not modelled: the supply's rise time, the extension drivers, and what a poll returns sooner
/// than 80 us after an instruction on parts that need that pause.
class Controller final : public character::Controller {
 public:
  explicit Controller(const Setup& setup);
  std::unique_ptr<Device> clone() const override { return std::make_unique<Controller>(*this); }

 private:
  void accepted(const Word& word) override;
};

}  // namespace lcdsim::st7066u
