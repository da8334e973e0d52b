#include "state.hpp"

#include <random>

namespace lcdsim {

void fill_with_noise(Cell* cells, std::size_t count, std::uint32_t seed, int bits) {
  std::mt19937 noise(seed);
  for (std::size_t index = 0; index < count; ++index) {
    cells[index].value = static_cast<std::uint32_t>(noise() >> (32 - bits));
  }
}

}  // namespace lcdsim
