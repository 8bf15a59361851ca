#pragma once

#include "engine/explicit/row_program.hpp"
#include "engine/explicit/word_bits.hpp"
#include "engine/run/reserved_vector.hpp"
#include "engine/sets/bitmap.hpp"

namespace catchment {

/// Numbers the members of a Bitmap, which must outlive it, from 0 in increasing order.
class Ranks {
 public:
  Ranks(const Run& run, const Bitmap& set)
      : words_(set.words()), before_(run, "numbering states", words_.size()) {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      before_[word] = size_;
      if (words_[word] != 0) size_ += count_bits(words_[word]);
    }
  }

  std::size_t size() const { return size_; }
  std::uint32_t operator[](StateNumber member) const {
    return before_[member / 64] + count_bits(words_[member / 64] & ((std::uint64_t{1} << (member % 64)) - 1));
  }

 private:
  std::span<const std::uint64_t> words_;
  ReservedVector<std::uint32_t> before_;
  std::size_t size_ = 0;
};

}  // namespace catchment
