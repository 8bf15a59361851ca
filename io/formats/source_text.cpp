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

}  // namespace catchment::formats
