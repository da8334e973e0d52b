#include "inspector.hpp"

#include <lcdsim/models/core/opcode.hpp>

namespace lcdsim::viewer {

std::optional<Location> latest_write(const std::vector<Memory>& memories) {
  std::optional<Location> latest;
  Time when = never;
  int writes_then = 0;
  for (std::size_t memory = 0; memory < memories.size(); ++memory) {
    const auto& cells = memories[memory].cells;
    for (std::size_t address = 0; address < cells.size(); ++address) {
      if (!cells[address] || cells[address]->written < when || cells[address]->written == never)
        continue;
      writes_then = cells[address]->written == when ? writes_then + 1 : 1;
      when = cells[address]->written;
      latest = {memory, address};
    }
  }
  // Clear Display writes every cell at once; a pair of chips, two.
  return writes_then <= 2 ? latest : std::nullopt;
}

int dots_in_a_cell(const Memory& memory) {
  return memory.contents == Contents::Rgb666 ? 1 : memory.bits;
}

Image image_of(const Memory& memory) {
  const int dots = dots_in_a_cell(memory);
  Image image(memory.row_length, static_cast<int>(memory.cells.size()) / memory.row_length * dots);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::uint32_t value = memory.cells[y / dots * image.width + x].value_or(Cell()).value;
      image.at(x, y) = memory.contents == Contents::Rgb666 ? from_rgb666(value)
                       : bit(value, y % dots)              ? Rgb{205, 212, 222}
                                                           : Rgb{34, 38, 47};
    }
  }
  return image;
}

std::string describe(const std::vector<Memory>& memories, Location location) {
  const Memory& memory = memories[location.memory];
  const Cell& cell = memory.cells[location.address].value();
  const auto row = location.address / memory.row_length,
             column = location.address % memory.row_length;
  const std::string written =
      cell.written == never ? "never written" : "written at " + timestamp(cell.written);
  if (memory.contents == Contents::Rgb666) {
    return fmt::format("column {}, row {} = R {} G {} B {}\n{}", column, row, cell.value >> 12,
                       cell.value >> 6 & 63, cell.value & 63, written);
  }
  const auto address = memory.contents == Contents::DotColumns
                           ? fmt::format("page {}, column {:02X}h", row, column)
                           : fmt::format("{:02X}h", location.address);
  return fmt::format("{} {} = {:02X}h\n{}", memory.name, address, cell.value, written);
}

}  // namespace lcdsim::viewer
