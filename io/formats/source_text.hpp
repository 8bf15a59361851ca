#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace catchment::formats {

// The sizes past which a model file is refused with a LimitError. docs/formats.md states them.

/// For a file that is read, unpacked from an archive, or written.
inline constexpr std::size_t kMostFileBytes = std::size_t{256} << 20U;
inline constexpr std::size_t kDeepestNesting = 1'000'000;
/// Boolean variables, so a multi-valued one counts once for each of its bits.
inline constexpr std::size_t kMostVariables = 100'000;
inline constexpr std::size_t kLongestName = 1'000;
inline constexpr unsigned kHighestLevel = 64;
/// Operations in all rules together.
inline constexpr std::size_t kMostGates = 20'000'000;
/// Pairs of values that meet in all the arithmetic of rates or target functions.
inline constexpr std::size_t kMostCases = 10'000'000;

/// The decoded text of a model file. Readers pass parts of it around, and a part tells its own place.
class SourceText {
 public:
  SourceText(std::string_view bytes, std::string name);
  SourceText(const SourceText&) = delete;
  SourceText& operator=(const SourceText&) = delete;

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  /// Overwrites `part` with spaces, so that all else keeps its place.
  void blank(std::string_view part);

  /// These take time in proportion to the text, so they are for messages only.
  std::size_t line(std::string_view part) const;
  /// "FILE, line L, column C".
  std::string place(std::string_view part) const;
  /// Throws the InputError that gives the place of `part`, then `message`.
  [[noreturn]] void refuse(std::string_view part, std::string_view message) const;
  /// As refuse: "expected WANTED, but found" what starts `part`.
  [[noreturn]] void expected(std::string_view part, std::string_view wanted,
                             std::string_view cure = {}) const;

 private:
  std::string_view before(std::string_view part) const;

  std::string name_;
  std::string text_;
};

/// Blanks out the comments that start with `#` or `//`, and those within `/*` and `*/`, unless they stand in
/// double quotes. `visit` first sees each comment, and each string with its quotes.
void blank_comments(SourceText& source, const std::function<void(std::string_view part)>& visit = {});

}  // namespace catchment::formats
