#include "io/syntax/formula_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment {
namespace {

// Published names hold '+', '-' and the like, as in Ca2+c and Bub2-Bfa1.
bool continues_a_word(std::string_view rest) {
  if (rest.empty() || rest.starts_with("->") || rest.starts_with("--")) return false;
  return formats::is_word_character(rest[0]) || static_cast<unsigned char>(rest[0]) >= 0x80U ||
         formats::is_among(rest[0], "+-./");
}

}  // namespace

FormulaTokens::FormulaTokens(std::string_view text, std::string_view source) : text_(text), source_(source) {
  if (text_.starts_with("\xef\xbb\xbf")) text_.remove_prefix(3);
  std::size_t end_of_last = 0;
  for (std::size_t at = 0; at < text_.size();) {
    const std::string_view rest = text_.substr(at);
    if (formats::is_among(rest[0], " \t\n\v\f\r")) {
      ++at;
    } else if (rest[0] == '#' || (rest.starts_with("--") && !rest.starts_with("-->"))) {
      at = std::min(text_.find('\n', at), text_.size());
    } else if (rest[0] == '"') {
      end_of_last = at = read_quoted(at);
    } else if (continues_a_word(rest)) {
      std::size_t length = 1;
      while (continues_a_word(rest.substr(length))) ++length;
      tokens_.push_back({FormulaToken::Kind::Word, std::string(rest.substr(0, length)), at});
      end_of_last = at += length;
    } else {
      end_of_last = at = read_symbol(at);
    }
  }
  tokens_.push_back({FormulaToken::Kind::End, "", end_of_last});
}

std::size_t FormulaTokens::read_quoted(std::size_t start) {
  std::string name;
  for (std::size_t at = start + 1; at < text_.size(); ++at) {
    if (text_[at] == '"') {
      tokens_.push_back({FormulaToken::Kind::Quoted, std::move(name), start});
      return at + 1;
    }
    if (text_[at] == '\\' && at + 1 < text_.size()) ++at;
    name += text_[at];
  }
  fail(start, "this quotation mark is never closed; add \" after the name");
}

std::size_t FormulaTokens::read_symbol(std::size_t start) {
  const std::string_view rest = text_.substr(start);
  for (const auto& [foreign, ours] : {std::pair{"&&", "&"},
                                      {"||", "|"},
                                      {"<=>", "<->"},
                                      {"=>", "->"},
                                      {"-->", "->"},
                                      {"~", "!"},
                                      {"^", "xor"}}) {
    if (rest.starts_with(foreign))
      fail(start, fmt::format("'{}' is not an operator; write '{}'", foreign, ours));
  }
  for (const std::string_view symbol :
       {"<->", "->", "<=", ">=", "!=", "==", "=", "<", ">", "!", "&", "|", "(", ")", "[", "]", ";", ":="}) {
    if (!rest.starts_with(symbol)) continue;
    tokens_.push_back({FormulaToken::Kind::Symbol, std::string(symbol == "==" ? "=" : symbol), start});
    return start + symbol.size();
  }
  fail(start, fmt::format("{} has no meaning in a formula. Join conditions with & or |, and put a name with "
                          "unusual characters in double quotes",
                          formats::shown_start(rest)));
}

void FormulaTokens::fail(std::size_t offset, std::string_view message) const {
  constexpr std::size_t kContext = 50;
  const std::string_view before = text_.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  const std::size_t line_end = std::min(text_.find('\n', offset), text_.size());
  std::string place = fmt::format("column {}", formats::character_count(before.substr(line_start)) + 1);
  if (text_.find('\n') != std::string_view::npos) {
    place = fmt::format("line {}, {}", std::count(before.begin(), before.end(), '\n') + 1, place);
  }
  std::size_t first = offset - std::min(offset - line_start, kContext);
  std::size_t last = std::min(line_end, offset + kContext);
  while (first < offset && formats::continues_a_character(text_[first])) ++first;
  while (last > offset && last < line_end && formats::continues_a_character(text_[last])) --last;
  std::string shown = (first > line_start ? "..." : "") + std::string(text_.substr(first, offset - first));
  const std::size_t indent = formats::character_count(shown);
  shown += std::string(text_.substr(offset, last - offset)) + (last < line_end ? "..." : "");
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  throw InputError(
      fmt::format("{}, {}: {}\n  {}\n  {}^", source_, place, message, shown, std::string(indent, ' ')));
}

}  // namespace catchment
