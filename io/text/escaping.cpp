#include "io/text/escaping.hpp"

#include <algorithm>

#include "io/text/encoding.hpp"

namespace catchment {

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view character = text.substr(0, formats::character_size(text));
    const bool kept = !character.empty() && !formats::is_control(character);
    result += kept ? character : formats::kUnknownCharacter;
    text.remove_prefix(kept ? character.size() : 1);
  }
  return result;
}

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      default:
        result += c;
    }
  }
  return result;
}

std::string joined_text(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) {
    if (&item != items.data()) text += separator;
    text += item;
  }
  return text;
}

}  // namespace catchment
