#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/base/count.hpp"
#include "engine/model/expression.hpp"

// A record is a line of words: how a job and its finished units travel, and are stored. Stored records must
// open in every later release, so a change to what any writer here produces needs a new kRecordFormat.
namespace catchment {

inline constexpr int kRecordFormat = 1;

/// CRC-64/XZ, as 16 hexadecimal digits.
std::string checksum(std::string_view text);

class RecordWriter {
 public:
  RecordWriter& number(std::uint64_t value) { return word(std::to_string(value)); }
  RecordWriter& count(const Count& value) { return word(value.to_string()); }
  RecordWriter& state(const State& value) { return word(state_text(value)); }
  RecordWriter& text(std::string_view value) { return number(value.size()).word(value); }
  RecordWriter& indices(std::span<const std::uint32_t> values);
  RecordWriter& expression(const Expression& value);
  std::string take() { return std::move(record_); }

 private:
  RecordWriter& word(std::string_view value);
  std::string record_;
};

/// Reads what a RecordWriter wrote, in the same order. Throws InputError for anything else.
class RecordReader {
 public:
  explicit RecordReader(std::string_view record) : rest_(record) {}

  /// A number below `bound`.
  std::uint32_t index(std::size_t bound);
  bool flag() { return index(2) != 0; }
  /// The number of items that follow, each of at least one word.
  std::size_t length() { return index(rest_.size() + 1); }
  Count count() { return Count::parse(word()); }
  State state(std::size_t variables);
  std::string text();
  std::vector<std::uint32_t> indices(std::size_t bound, std::size_t least_length = 0);
  Expression expression(std::size_t variables);

 private:
  std::string_view word();
  std::string_view rest_;
};

}  // namespace catchment
