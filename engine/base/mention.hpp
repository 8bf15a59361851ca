#pragma once

// Messages name options and questions by their identifiers, such as "max_steps", since the program, the
// package and the library each spell them differently. A mention is a few fields between control characters,
// so it can be formatted into any text. The front end replaces it before the text is shown.

#include <string>
#include <string_view>

namespace catchment {

inline constexpr char kMentionStart = '\x01';
inline constexpr char kMentionSeparator = '\x02';
inline constexpr char kMentionEnd = '\x03';

/// Names a question, and perhaps an option to ask it with.
inline std::string mention_question(std::string_view question, std::string_view option = {},
                                    std::string_view value = {}) {
  std::string text(1, kMentionStart);
  text.append(question).append(1, kMentionSeparator).append(option).append(1, kMentionSeparator);
  return text.append(value).append(1, kMentionEnd);
}

/// Names an option, and perhaps a value for it. The values of a switch are "true" and "false", and the items
/// of a list are joined by commas.
inline std::string mention(std::string_view option, std::string_view value = {}) {
  return mention_question({}, option, value);
}

}  // namespace catchment
