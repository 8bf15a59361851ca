#pragma once

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

// ASCII classes and small string helpers that do not depend on the locale.
namespace catchment::formats {

inline constexpr std::string_view kBlanks = " \t\n";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_word_character(char c) {
  return is_digit(c) || c == '_' || (to_lower(c) >= 'a' && to_lower(c) <= 'z');
}
constexpr bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// Whether `word` is one of the lower-case `choices`, in any case.
inline bool is_word(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::any_of(choices.begin(), choices.end(), [&](std::string_view choice) {
    return std::equal(word.begin(), word.end(), choice.begin(), choice.end(),
                      [](char a, char b) { return to_lower(a) == b; });
  });
}

// The results of these are parts of `text` even when empty, so they still tell a place in the file.
inline std::string_view skipped(std::string_view text, std::string_view set = kBlanks) {
  return text.substr(std::min(text.find_first_not_of(set), text.size()));
}
inline std::string_view trimmed(std::string_view text, std::string_view set = kBlanks) {
  text = skipped(text, set);
  return text.substr(0, text.find_last_not_of(set) + 1);
}

/// Removes from `text` the word that starts it, with any `extra` characters in it, and the blanks after it.
inline std::string_view take_word(std::string_view& text, std::string_view extra = {}) {
  std::size_t size = 0;
  while (size < text.size() && (is_word_character(text[size]) || is_among(text[size], extra))) ++size;
  const std::string_view word = text.substr(0, size);
  text = skipped(text.substr(size));
  return word;
}

/// Removes `symbol` and the blanks after it, if `text` starts with it.
inline bool take_symbol(std::string_view& text, std::string_view symbol) {
  if (!text.starts_with(symbol)) return false;
  text = skipped(text.substr(symbol.size()));
  return true;
}

/// Removes from `text` all up to the first `separator`, and that too.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

/// Removes the first line from `text`, and gives it without its `#` comment and outer blanks.
inline std::string_view take_line(std::string_view& text) {
  std::string_view line = take_until(text, '\n');
  return trimmed(take_until(line, '#'));
}

inline std::optional<unsigned> whole_number(std::string_view text) {
  unsigned value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace catchment::formats
