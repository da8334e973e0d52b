#pragma once

#include <optional>
#include <string>
#include <vector>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim {

/// A register or flag, under its datasheet's name.
struct Field {
  std::string name;
  std::uint32_t value;
  int bits = 1;
  bool is_busy_flag = false;  ///< which follows HostTiming::busy_until()
};

/// A RAM cell, which remembers when it was written.
struct Cell {
  std::uint32_t value = 0;
  Time written = never;
};

/// What the cells of a RAM hold.
enum class Contents : std::uint8_t {
  Numbers,
  Characters,
  DotColumns,  ///< a byte is eight dots, with bit 0 on top
  Rgb666,
};

/// A copy of one RAM, by the addresses that a driver uses.
struct Memory {
  std::string name;
  int bits;
  int row_length;                          ///< cells in a row, as the datasheet draws it
  std::vector<std::optional<Cell>> cells;  ///< empty where an address does not exist
  std::optional<std::size_t> counter;      ///< if the address counter points into this RAM
  Contents contents = Contents::Numbers;
};

/// The cell behind a dot: indices into Device::memories() and its cells.
struct Location {
  std::size_t memory;
  std::size_t address;
};

/// Where a model keeps most of its bytes, so that a snapshot can store them compressed.
struct LargeArrays {
  std::vector<std::vector<std::uint32_t>*> words;
  std::vector<std::vector<Time>*> times;
};

/// For RAM that no reset clears. A seed gives the same noise on every platform.
std::vector<std::uint32_t> noise(std::size_t count, std::uint32_t seed, int bits);
void fill_with_noise(Cell* cells, std::size_t count, std::uint32_t seed, int bits);

}  // namespace lcdsim
