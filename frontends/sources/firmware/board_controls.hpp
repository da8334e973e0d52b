#pragma once

#include <functional>

#include "mcu.hpp"

namespace lcdsim::firmware {

/// Works a circuit's inputs by the names that users give them.
class BoardControls final : public Controls {
 public:
  /// Applies the request's inputs. `note` takes advice.
  BoardControls(const Request& request, const Board* board, const Glass& glass, Circuit& circuit,
                Mcu& mcu, std::function<void(const std::string&)> note);

  Inventory inventory() const override;
  Stimulus set(std::string_view pin, const Stimulus& stimulus) override;
  Stimulus pressed(std::string_view pin) override;
  void send(std::string_view bytes) override;
  void touch(std::optional<Point> dot) override;
  void set_registers(std::uint8_t address, std::uint8_t first,
                     const std::vector<std::uint32_t>& values) override;
  void reset() override;
  void cycle_power(Time off_for) override;

 private:
  const Button* button(std::string_view name) const { return Button::find(buttons_, name); }
  McuPin pin_named(std::string_view name) const;

  const Board* board_;
  Glass glass_;
  Circuit& circuit_;
  Mcu& mcu_;
  std::function<void(const std::string&)> note_;
  std::vector<Button> buttons_;
};

}  // namespace lcdsim::firmware
