#pragma once

#include <deque>
#include <memory>
#include <set>
#include <string>

namespace lcdsim::capi {

/// What the pointers that a C program was given point into.
class Answers {
 public:
  /// Short texts repeat, and are kept for good.
  const char* text(std::string value) { return texts_.insert(std::move(value)).first->c_str(); }

  /// Kept until 64 MiB of later answers have come.
  template <class T>
  std::shared_ptr<T> keep(T value, std::size_t size) {
    constexpr std::size_t budget = std::size_t{64} << 20, overhead = 64;
    for (; total_ > budget; kept_.pop_front()) total_ -= kept_.front().second;
    auto pointer = std::make_shared<T>(std::move(value));
    total_ += kept_.emplace_back(pointer, size + overhead).second;
    return pointer;
  }

 private:
  std::set<std::string> texts_;
  std::deque<std::pair<std::shared_ptr<void>, std::size_t>> kept_;
  std::size_t total_ = 0;
};

}  // namespace lcdsim::capi
