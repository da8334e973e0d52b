#pragma once

#include <functional>

#include "board.hpp"

namespace lcdsim::board {

enum class ResetCause : std::uint8_t { Pin, PowerOn };

/// What a board's controls need of the processor on it.
class Processor {
 public:
  virtual ~Processor() = default;

  virtual bool has(Line line) const = 0;
  virtual void inputs_changed() = 0;
  /// Moves the board's time on until it starts its program again.
  virtual void reset(ResetCause cause) = 0;
};

/// Works a board's inputs by the names that users give them.
class BoardControls : public Controls {
 public:
  /// `glass` is the size of the display, in dots.
  BoardControls(Board& board, Processor& processor, Point glass)
      : board_(board), processor_(processor), glass_(glass) {}

  void apply(const Inputs& inputs);

  Inventory inventory() const override;
  Stimulus set(std::string_view pin, const Stimulus& stimulus) override;
  Stimulus pressed(std::string_view pin) override;
  void send(std::string_view bytes) override;
  void touch(std::optional<Point> dot) override;
  void set_registers(std::uint8_t address, std::uint8_t first,
                     const std::vector<std::uint32_t>& values) override;
  void reset() override;
  void cycle_power(Time off_for) override;

  std::function<void(const std::string&)> on_advice;

 private:
  void add_button(const std::string& name, const std::string& place);
  /// Null if none has that name.
  const Button* button(std::string_view name) const;
  Line line_named(const std::string& name) const;

  Board& board_;
  Processor& processor_;
  Point glass_;
  std::vector<Button> buttons_;
};

}  // namespace lcdsim::board
