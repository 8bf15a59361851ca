#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace catchment {

struct FormulaToken {
  enum class Kind { Word, Quoted, Symbol, End };
  Kind kind;
  std::string text;  ///< Of a quoted name: without quotes and escapes.
  std::size_t offset;

  /// Whether this is the given symbol or unquoted word.
  bool is(std::string_view spelling) const { return kind != Kind::Quoted && text == spelling; }
  bool is_name() const { return kind == Kind::Word || kind == Kind::Quoted; }
};

/// The tokens of a formula, and messages that point into its text. The text must outlive this.
class FormulaTokens {
 public:
  /// Throws InputError.
  FormulaTokens(std::string_view text, std::string_view source);

  /// Past the last token, an End token.
  const FormulaToken& operator[](std::size_t index) const {
    return index < tokens_.size() ? tokens_[index] : tokens_.back();
  }
  /// Throws the InputError that shows the text around `offset`, with a mark under it.
  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;

 private:
  std::size_t read_quoted(std::size_t start);
  std::size_t read_symbol(std::size_t start);

  std::string_view text_;
  std::string_view source_;
  std::vector<FormulaToken> tokens_;
};

}  // namespace catchment
