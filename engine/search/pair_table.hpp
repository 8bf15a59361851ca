#pragma once

#include <bit>
#include <cstdint>

#include "engine/run/reserved_vector.hpp"

namespace catchment {

/// A hash table keyed by two 32-bit numbers, not both 0, for inner loops. It uses open addressing.
template <typename Value>
class PairTable {
 public:
  PairTable(const Run& run, const char* purpose) : run_(run), purpose_(purpose), slots_(run, purpose, 64) {}

  /// The value for the pair, value-initialised if it is new. The next call may move it.
  Value& at(std::uint32_t first, std::uint32_t second) {
    const std::uint64_t key = (std::uint64_t{first} << 32U) | second;
    Slot& slot = slot_of(key);
    return slot.key == key ? slot.value : insert(key);
  }

  /// The value for the pair, or null if it has none.
  Value* find(std::uint32_t first, std::uint32_t second) {
    Slot& slot = slot_of((std::uint64_t{first} << 32U) | second);
    return slot.key != 0 ? &slot.value : nullptr;
  }

  /// Calls `visit(first, second, value)` for each entry, in no particular order.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (const Slot& slot : slots_.items()) {
      if (slot.key == 0) continue;
      visit(static_cast<std::uint32_t>(slot.key >> 32U), static_cast<std::uint32_t>(slot.key), slot.value);
    }
  }

 private:
  struct Slot {
    std::uint64_t key = 0;  // 0 is free.
    Value value{};
  };

  Slot& slot_of(std::uint64_t key) {
    std::size_t index = (key * 0x9e3779b97f4a7c15U) >> shift_;
    while (slots_[index].key != key && slots_[index].key != 0) index = (index + 1) & (SIZE_MAX >> shift_);
    return slots_[index];
  }

  [[gnu::noinline]] Value& insert(std::uint64_t key) {
    if (3 * ++used_ > slots_.size()) {
      ReservedVector<Slot> other(run_, purpose_, 2 * slots_.size());
      std::swap(other, slots_);
      --shift_;
      for (const Slot& slot : other.items()) {
        if (slot.key != 0) slot_of(slot.key) = slot;
      }
    }
    Slot& slot = slot_of(key);
    slot.key = key;
    return slot.value;
  }

  Run run_;
  const char* purpose_;
  ReservedVector<Slot> slots_;
  unsigned shift_ = 64 - std::countr_zero(slots_.size());
  std::size_t used_ = 0;
};

}  // namespace catchment
