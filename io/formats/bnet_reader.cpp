// Reads "target, rule" lines as PyBoolNet, BoolNet, bioLQM and spreadsheets write them. A spreadsheet's
// quotes are blanked out, since no name or rule holds one, and its semicolons and tabs count as commas.
#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/formats/network_draft.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr Dialect kBnetDialect{.functions = true, .terminators = ",;"};
constexpr std::string_view kCellPadding = " \t,;";

struct BnetRow {
  std::string_view line;    // Without its comment, and without empty columns at either end.
  std::string_view target;  // The word that starts it.
  std::string_view rest;    // What follows that word and the separator.
  char separator = 0;       // 0 if none follows the word.
  std::string_view open_quote;
};

BnetRow split_row(SourceText& source, std::string_view line) {
  BnetRow row;
  const std::string_view content = line.substr(0, line.find('#'));
  for (std::size_t at = content.find('"'); at != std::string_view::npos; at = content.find('"', at + 1)) {
    row.open_quote = row.open_quote.empty() ? content.substr(at, 1) : std::string_view();
    source.blank(content.substr(at, 1));
  }
  if (line.find('"') != std::string_view::npos) row.open_quote = {};  // It closes after a comment.
  row.rest = skipped(content, kCellPadding);
  row.line = trimmed(content, kCellPadding);
  row.target = take_word(row.rest);
  const std::string_view gap(row.target.data() + row.target.size(), row.rest.data());
  if (take_symbol(row.rest, ",") || take_symbol(row.rest, ";")) {
    row.separator = ',';
  } else if (is_among('\t', gap)) {
    row.separator = '\t';
  }
  return row;
}

/// Whether the row would be a rule that copies one other variable.
bool is_two_names(const BnetRow& row) {
  std::string_view rest = row.rest;
  const std::string_view second = take_word(rest);
  return row.separator != 0 && !row.target.empty() && !second.empty() && !is_digit(second[0]) &&
         !is_word(second, {"true", "false"}) && second != row.target && skipped(rest, kCellPadding).empty();
}

enum class BnetHeader {
  None,
  Certain,
  Likely,    // Such as "gene, rule", which could also be a rule.
  Possible,  // Only one of the columns has a usual heading.
};

/// Whether the cell is only words, with one of `headings` or its plural among them or their parts.
bool is_heading(std::string_view cell, std::initializer_list<std::string_view> headings) {
  bool found = false;
  while (!(cell = skipped(cell, " \t-/.")).empty()) {
    std::string_view word = take_word(cell);
    if (word.empty() || is_word(word, {"and", "or", "not"})) return false;
    while (!word.empty()) {
      const std::string_view part = take_until(word, '_');
      found = found || is_word(part, headings) ||
              (!part.empty() && to_lower(part.back()) == 's' &&
               is_word(part.substr(0, part.size() - 1), headings));
    }
  }
  return found;
}

BnetHeader header_kind(const BnetRow& row) {
  std::string_view rest = row.rest;
  const std::string_view second = take_word(rest);
  rest = skipped(rest, kCellPadding);
  if (is_word(row.target, {"targets"}) && is_word(second, {"factors", "functions"}) &&
      (rest.empty() || is_word(take_word(rest), {"probabilities", "probability"}))) {
    return BnetHeader::Certain;
  }
  const std::string_view left = row.line.substr(0, row.line.find_first_of(",;\t"));
  rest = skipped(row.line.substr(left.size()), kCellPadding);
  const std::string_view right = rest.substr(0, rest.find_first_of(",;\t"));
  const bool names =
      is_heading(left, {"target", "node", "gene", "variable", "var", "component", "species", "name", "id",
                        "protein", "molecule", "element", "entity", "symbol", "lhs"});
  const bool rules = is_heading(
      right, {"factor", "function", "rule", "formula", "formulae", "expression", "expr", "logic", "regulator",
              "regulation", "equation", "update", "condition", "transition", "definition", "boolean", "rhs"});
  if (names && rules) return BnetHeader::Likely;
  return (names || rules) && is_two_names(row) ? BnetHeader::Possible : BnetHeader::None;
}

void check_target(const SourceText& source, const BnetRow& row) {
  if (!row.open_quote.empty()) {
    source.refuse(row.open_quote, "this quote is not closed on its line. Keep each rule on one line");
  }
  if (row.target.empty())
    source.expected(row.line, "the name of a variable", "A rule is 'target, expression'");
  if (row.separator == 0) {
    source.expected(
        row.rest, fmt::format("a comma after {}", shown(row.target)),
        "A rule is 'target, expression' on one line, a name holds only A-Z, a-z, 0-9 and '_', and a "
        "title or comment starts with '#'");
  }
  if (is_digit(row.target[0]) || is_word(row.target, {"true", "false"})) {
    source.refuse(row.target,
                  fmt::format("{} cannot be a target: a name starts with a letter or '_', and is not "
                              "true or false. Rename it",
                              shown(row.target)));
  }
}

/// Refuses what follows the rule, unless it is BoolNet's probability and equal to 1.
void check_last_columns(const SourceText& source, std::string_view columns) {
  columns = trimmed(columns, kCellPadding);
  if (columns.empty() || columns == "1") return;
  if ((columns.starts_with("1.") || columns.starts_with("1,")) && skipped(columns.substr(2), "0").empty())
    return;
  if (is_digit(columns[0]) || columns[0] == '.') {
    source.refuse(columns, fmt::format("the probability {} makes this a probabilistic network, which is not "
                                       "supported. Keep one rule for each target, with probability 1",
                                       shown(columns)));
  }
  source.refuse(columns,
                fmt::format("there is a third column, {}. Join operands with '&' or '|', and start a "
                            "comment with '#'",
                            shown(columns)));
}

Expression row_rule(const SourceText& source, const BnetRow& row, NetworkDraft& draft) {
  std::string_view rule = row.rest;
  if (row.separator == '\t') {
    // The tab before a last column that is a number separates it. Any other is a blank within the rule.
    rule = trimmed(rule);
    const std::size_t tab = rule.rfind('\t');
    if (tab != std::string_view::npos && skipped(rule.substr(tab + 1), " 0123456789.,").empty() &&
        !is_among(trimmed(rule.substr(0, tab)).back(), "&|!")) {
      check_last_columns(source, rule.substr(tab));
      rule = rule.substr(0, tab);
    }
  }
  Expression expression = draft.take_expression(rule, kBnetDialect);
  check_last_columns(source, rule);
  return expression;
}

bool reads_as_rule(const SourceText& source, const BnetRow& row) {
  if (row.separator == 0) return false;
  try {
    NetworkDraft scratch(source);
    check_target(source, row);
    row_rule(source, row, scratch);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Removes the header, any repeats of it, and the title above it. Gives the title and the header if that may
/// be a rule.
std::vector<BnetRow> remove_header(const SourceText& source, std::vector<BnetRow>& rows,
                                   NetworkDraft& draft) {
  constexpr std::size_t kLongestTitle = 20;
  std::vector<BnetRow> doubtful;
  const auto is_certain = [](const BnetRow& row) { return header_kind(row) == BnetHeader::Certain; };
  const auto limit = rows.begin() + static_cast<std::ptrdiff_t>(std::min(rows.size(), kLongestTitle + 1));
  const auto header = std::find_if(rows.begin(), limit, [&](const BnetRow& row) {
    return header_kind(row) != BnetHeader::None || reads_as_rule(source, row);
  });
  const BnetHeader kind = header == limit ? BnetHeader::None : header_kind(*header);
  if (kind != BnetHeader::None && (kind != BnetHeader::Possible || header + 1 != rows.end())) {
    if (header != rows.begin()) {
      draft.note(fmt::format("The text above the header on line {} is taken for a title.",
                             source.line(header->line)));
    }
    if (!is_certain(*header)) doubtful.assign(rows.begin(), header + 1);
    rows.erase(rows.begin(), header + 1);
  } else if (const auto late = std::find_if(rows.begin(), rows.end(), is_certain); late != rows.end()) {
    source.refuse(rows[0].line,
                  fmt::format("this line may be a title or a rule, since the header comes only on "
                              "line {}. Start a title with '#', or move the header to the top",
                              source.line(late->line)));
  }
  std::erase_if(rows, is_certain);
  return doubtful;
}

/// A header whose words are variables is a rule after all, and what stands above it is then no title.
void settle_header(const SourceText& source, const std::vector<BnetRow>& doubtful, NetworkDraft& draft) {
  const BnetRow& header = doubtful.back();
  std::string_view second = header.rest;
  if (reads_as_rule(source, header) && (draft.find(header.target) || draft.find(take_word(second)))) {
    for (const BnetRow& row : doubtful) {
      check_target(source, row);
      const Variable target = draft.declare(row.target, row.target);
      draft.define(target, row_rule(source, row, draft));
    }
  } else if (header_kind(header) == BnetHeader::Likely) {
    draft.note(
        fmt::format("Line {}, {}, is taken for a header.", source.line(header.line), shown(header.line)));
  } else {
    draft.warn(header.line, [&] {
      return shown(header.line) +
             " is taken for a header, since no rule uses its words. If it is a rule, put "
             "'targets, factors' above it";
    });
  }
}

/// A header in any other words looks like a first rule between two variables that occur nowhere else.
void warn_of_unknown_header(const std::vector<BnetRow>& rows, NetworkDraft& draft) {
  if (rows.size() < 2 || !is_two_names(rows[0])) return;
  std::string_view rule = rows[0].rest;
  const std::string_view second = take_word(rule);
  for (const BnetRow& row : std::span(rows).subspan(1)) {
    for (std::string_view text = row.line; !text.empty();) {
      const std::string_view word = take_word(text);
      if (word == second || word == rows[0].target) return;
      if (word.empty() && !text.empty()) text.remove_prefix(1);
    }
  }
  draft.warn(rows[0].line, [&] {
    return shown(rows[0].line) +
           " is read as a rule, but may be a header, since no other rule uses its words. "
           "If it is one, make it 'targets, factors'; if not, put that above it";
  });
}

}  // namespace

ModelFile read_bnet(SourceText& source) {
  std::vector<BnetRow> rows;
  for (std::string_view text = source.text(); !text.empty();) {
    const BnetRow row = split_row(source, take_until(text, '\n'));
    if (!row.line.empty()) rows.push_back(row);
    if (rows.size() > 2 * kMostVariables) refuse_too_many_variables(source, row.line);
  }
  NetworkDraft draft(source);
  const std::size_t all_rows = rows.size();
  const std::vector<BnetRow> doubtful = remove_header(source, rows, draft);
  // Targets come first, since one named like a keyword changes how the rules read.
  for (const BnetRow& row : rows) {
    check_target(source, row);
    draft.declare(row.target, row.target);
  }
  for (const BnetRow& row : rows) draft.define(*draft.find(row.target), row_rule(source, row, draft));
  if (!doubtful.empty()) settle_header(source, doubtful, draft);
  if (rows.size() == all_rows) warn_of_unknown_header(rows, draft);
  return draft.finish();
}

}  // namespace catchment::formats
