#include "io/text/spelling.hpp"

#include <algorithm>

#include "io/text/characters.hpp"

namespace catchment {

std::string spelt(std::string_view text, Spelling spelling) {
  std::string result;
  for (std::size_t end = 0; (end = text.find(kMentionEnd)) != std::string_view::npos;
       text.remove_prefix(end + 1)) {
    const std::size_t start = text.rfind(kMentionStart, end);
    std::string_view fields = text.substr(start + 1, end - start - 1);
    // A user's text may hold the same control characters, and then stays as it is.
    if (start == std::string_view::npos || std::ranges::count(fields, kMentionSeparator) != 2) {
      result += text.substr(0, end + 1);
      continue;
    }
    const std::string_view question = formats::take_until(fields, kMentionSeparator);
    const std::string_view option = formats::take_until(fields, kMentionSeparator);
    result.append(text.substr(0, start)).append(spelling({question, option, fields}));
  }
  return result.append(text);
}

}  // namespace catchment
