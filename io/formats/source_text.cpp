#include "io/formats/source_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {

SourceText::SourceText(std::string_view bytes, std::string name)
    : name_(std::move(name)), text_(decode_text(bytes, name_)) {}

std::string_view SourceText::before(std::string_view part) const {
  return text().substr(0, static_cast<std::size_t>(part.data() - text_.data()));
}

void SourceText::blank(std::string_view part) {
  char* const start = text_.data() + before(part).size();
  std::replace_if(
      start, start + part.size(), [](char c) { return c != '\n'; }, ' ');
}

std::size_t SourceText::line(std::string_view part) const {
  const std::string_view earlier = before(part);
  return static_cast<std::size_t>(std::count(earlier.begin(), earlier.end(), '\n')) + 1;
}

std::string SourceText::place(std::string_view part) const {
  std::string_view earlier = before(part);
  earlier.remove_prefix(earlier.rfind('\n') + 1);
  return fmt::format("{}, line {}, column {}", name_, line(part), character_count(earlier) + 1);
}

void SourceText::refuse(std::string_view part, std::string_view message) const {
  throw InputError(fmt::format("{}: {}", place(part), message));
}

void SourceText::expected(std::string_view part, std::string_view wanted, std::string_view cure) const {
  refuse(part, fmt::format("expected {}, but found {}{}{}", wanted, shown_start(part),
                           cure.empty() ? "" : ". ", cure));
}

void blank_comments(SourceText& source, const std::function<void(std::string_view part)>& visit) {
  for (std::string_view text = source.text(); !text.empty();) {
    std::size_t size = 1;
    if (text[0] == '#' || text.starts_with("//")) {
      size = std::min(text.find('\n'), text.size());
    } else if (text.starts_with("/*")) {
      const std::size_t end = text.find("*/", 2);
      if (end == std::string_view::npos) source.refuse(text, "this comment is never closed; add '*/'");
      size = end + 2;
    } else if (text[0] == '"') {
      while (size < text.size() && text[size] != '"') size += text[size] == '\\' ? 2 : 1;
      if (size++ >= text.size())
        source.refuse(text, "this quote is never closed; add the other. Is the file cut short?");
    } else {
      text.remove_prefix(std::min(text.find_first_of("#/\"", 1), text.size()));
      continue;
    }
    if (visit) visit(text.substr(0, size));
    if (text[0] != '"') source.blank(text.substr(0, size));
    text.remove_prefix(size);
  }
}

}  // namespace catchment::formats
