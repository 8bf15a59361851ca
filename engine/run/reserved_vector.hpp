#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/run/run.hpp"

namespace catchment {

/// A vector whose capacity is charged to the run's memory budget.
template <typename T>
class ReservedVector {
 public:
  ReservedVector(const Run& run, const char* purpose, std::size_t size = 0, const T& value = {})
      : reservation_(run, purpose, size * sizeof(T)), items_(size, value) {}

  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  T& operator[](std::size_t index) { return items_[index]; }
  const T& operator[](std::size_t index) const { return items_[index]; }
  T& back() { return items_.back(); }
  std::span<T> items() { return items_; }
  std::span<const T> items() const { return items_; }

  void push_back(const T& item) {
    if (items_.size() == items_.capacity()) grow();
    items_.push_back(item);
  }
  void pop_back() { items_.pop_back(); }
  void truncate(std::size_t size) {
    items_.erase(items_.begin() + static_cast<std::ptrdiff_t>(size), items_.end());
  }

 private:
  void grow() {
    const std::uint64_t before = reservation_.bytes();
    const std::size_t capacity = std::max<std::size_t>(16, 2 * items_.size());
    reservation_.grow(capacity * sizeof(T));
    items_.reserve(capacity);
    reservation_.shrink(before);
  }

  Reservation reservation_;
  std::vector<T> items_;
};

}  // namespace catchment
