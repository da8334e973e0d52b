#pragma once

#include <cstddef>
#include <iterator>
#include <utility>

namespace lcdsim {

/// A read-only view of adjacent elements, standing in for C++20's std::span.
template <class T>
class Span {
 public:
  constexpr Span() = default;
  constexpr Span(const T* data, std::size_t size) : data_(data), size_(size) {}
  template <class Range, class = decltype(std::data(std::declval<const Range&>()))>
  constexpr Span(const Range& range) : Span(std::data(range), std::size(range)) {}

  constexpr const T* data() const { return data_; }
  constexpr const T* begin() const { return data_; }
  constexpr const T* end() const { return data_ + size_; }
  constexpr std::size_t size() const { return size_; }
  constexpr bool empty() const { return size_ == 0; }
  constexpr const T& operator[](std::size_t index) const { return data_[index]; }
  constexpr const T& back() const { return data_[size_ - 1]; }
  constexpr Span first(std::size_t count) const { return {data_, count}; }
  constexpr Span from(std::size_t index) const { return {data_ + index, size_ - index}; }

 private:
  const T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace lcdsim
