#include "touch_panel.hpp"

namespace lcdsim::board {
namespace {

enum Node : std::uint8_t { XL, XR, YU, YD, on_x_plate, on_y_plate, node_count };

// The module's sheet gives none of these. They are usual for a panel of its size.
constexpr double x_plate_ohms = 300, y_plate_ohms = 500, contact_ohms = 400;
constexpr double leak_siemens = 1e-9;

}  // namespace

std::array<Voltage, TouchPanel::terminal_count> TouchPanel::solve(
    const std::array<Source, terminal_count>& sources) const {
  // Kirchhoff's current law at each node; the last column is the current from the sources.
  double matrix[node_count][node_count + 1] = {};
  const auto join = [&](Node a, Node b, double ohms) {
    for (const auto& [from, to] : {std::pair{a, b}, {b, a}}) {
      matrix[from][from] += 1 / ohms;
      matrix[from][to] -= 1 / ohms;
    }
  };
  const auto [x, y] = touched.value_or(std::pair(0.5, 0.5));
  join(XL, on_x_plate, x * x_plate_ohms);
  join(on_x_plate, XR, (1 - x) * x_plate_ohms);
  join(YU, on_y_plate, y * y_plate_ohms);
  join(on_y_plate, YD, (1 - y) * y_plate_ohms);
  if (touched) join(on_x_plate, on_y_plate, contact_ohms);
  for (std::size_t terminal = 0; terminal < terminal_count; ++terminal) {
    matrix[terminal][terminal] += sources[terminal].siemens + leak_siemens;
    matrix[terminal][node_count] = sources[terminal].volts * sources[terminal].siemens;
  }

  for (int pivot = 0; pivot < node_count; ++pivot) {
    for (int row = 0; row < node_count; ++row) {
      const double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
      for (int column = 0; column <= node_count; ++column)
        matrix[row][column] -= factor * matrix[pivot][column];
    }
  }
  std::array<Voltage, terminal_count> voltages;
  for (std::size_t terminal = 0; terminal < terminal_count; ++terminal)
    voltages[terminal] = {matrix[terminal][node_count] / matrix[terminal][terminal]};
  return voltages;
}

}  // namespace lcdsim::board
