#include "state.hpp"

#include <random>

namespace lcdsim {

std::vector<std::uint32_t> noise(std::size_t count, std::uint32_t seed, int bits) {
  std::mt19937 generator(seed);
  std::vector<std::uint32_t> values(count);
  for (auto& value : values) value = static_cast<std::uint32_t>(generator() >> (32 - bits));
  return values;
}

void fill_with_noise(Cell* cells, std::size_t count, std::uint32_t seed, int bits) {
  for (const std::uint32_t value : noise(count, seed, bits)) (cells++)->value = value;
}

}  // namespace lcdsim
