#pragma once

#include <array>
#include <cstdint>
#include <cstring>

namespace catchment {

/// Mixes two words by folding their 128-bit product, so that every bit of the result depends on both.
inline std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  __extension__ using Wide = unsigned __int128;
  const Wide product = Wide{a ^ 0x9e3779b97f4a7c15U} * (b ^ 0xd1b54a32d192ed03U);
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
}

/// Hashes a multiple of 16 bytes. The products are independent, so that the processor overlaps them.
inline std::uint64_t hash_bytes(const void* data, std::size_t bytes) {
  std::uint64_t sum = 0;
  std::uint64_t salt = 0;
  for (std::size_t at = 0; at < bytes; at += 16, salt += 0xa0761d6478bd642fU) {
    std::array<std::uint64_t, 2> pair{};
    std::memcpy(pair.data(), static_cast<const char*>(data) + at, sizeof pair);
    sum += mix(pair[0] ^ salt, pair[1] + salt);
  }
  return mix(sum, bytes);
}

/// Hashes a sequence of integers, for unordered containers.
struct SequenceHash {
  template <typename Sequence>
  std::size_t operator()(const Sequence& sequence) const {
    std::uint64_t hash = sequence.size();
    for (const auto item : sequence) hash = mix(hash, static_cast<std::uint64_t>(item));
    return hash;
  }
};

/// For unordered containers of a type with a hash() of its own.
struct MemberHash {
  template <typename Value>
  std::size_t operator()(const Value& value) const {
    return value.hash();
  }
};

}  // namespace catchment
