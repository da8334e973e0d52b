#include "snapshot.hpp"

#include <numeric>

namespace lcdsim::history {
namespace {

constexpr std::size_t block_size = 16'384;
/// An allowance for a model's registers, meters and findings.
constexpr std::size_t bytes_of_the_rest = 32'768;

template <class Visit>
void for_each_array(const LargeArrays& arrays, Visit&& visit) {
  for (auto* words : arrays.words) visit(*words);
  for (auto* times : arrays.times) visit(*times);
}

}  // namespace

Snapshot Snapshot::Series::take(const Device& device) {
  Snapshot snapshot;
  snapshot.rest_ = device.clone();
  const LargeArrays arrays = snapshot.rest_->large_arrays();
  // Neighbours are written at even intervals, so their differences repeat.
  for (auto* times : arrays.times)
    std::adjacent_difference(times->begin(), times->end(), times->begin());

  const auto add_block = [&](std::string_view bytes) {
    if (latest_.size() == snapshot.blocks_.size()) latest_.emplace_back();
    Block& latest = latest_[snapshot.blocks_.size()];
    auto stored = latest.stored.lock();
    if (!stored || latest.bytes != bytes) {
      latest.stored = stored = std::make_shared<const Compressed>(bytes);
      latest.bytes = bytes;
    }
    snapshot.blocks_.push_back(std::move(stored));
  };
  for_each_array(arrays, [&](auto& array) {
    const std::string_view bytes(reinterpret_cast<const char*>(array.data()),
                                 array.size() * sizeof array[0]);
    for (std::size_t at = 0; at < bytes.size(); at += block_size)
      add_block(bytes.substr(at, block_size));
    snapshot.lengths_.push_back(std::exchange(array, {}).size());
  });
  return snapshot;
}

std::unique_ptr<Device> Snapshot::restore() const {
  std::unique_ptr<Device> device = rest_->clone();
  const LargeArrays arrays = device->large_arrays();
  auto length = lengths_.begin();
  auto block = blocks_.begin();
  for_each_array(arrays, [&](auto& array) {
    array.resize(*length++);
    for (std::size_t at = 0; at < array.size() * sizeof array[0]; at += block_size)
      (*block++)->expand(reinterpret_cast<char*>(array.data()) + at);
  });
  for (auto* times : arrays.times) std::partial_sum(times->begin(), times->end(), times->begin());
  return device;
}

std::size_t Snapshot::own_bytes() const {
  std::size_t bytes = bytes_of_the_rest;
  for (const auto& block : blocks_) bytes += block.use_count() == 1 ? block->size_in_bytes() : 0;
  return bytes;
}

}  // namespace lcdsim::history
