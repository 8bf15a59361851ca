// Reads the truth tables of BNS, CANA and bioLQM: ".v N", then for each node ".n i k r1 ... rk" and its rows.
#include <fmt/core.h>

#include <array>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "engine/model/satisfiability.hpp"
#include "io/formats/names.hpp"
#include "io/formats/network_draft.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

class CnetReader {
 public:
  explicit CnetReader(const SourceText& source) : source_(source), draft_(source) {}

  ModelFile read() {
    read_lines();
    choose_names();
    for (const Node& node : nodes_) draft_.declare(node.name, node.table);
    for (Variable v = 0; v < nodes_.size(); ++v) define_rule(v);
    return draft_.finish();
  }

 private:
  struct Node {
    std::string_view table;    // Its ".n" line.
    std::string_view label;    // From ".l".
    std::string_view comment;  // One word just above the table.
    std::vector<Variable> regulators;
    std::vector<std::string_view> rows;
    std::string name;
  };

  unsigned take_number(std::string_view& line, std::string_view what) const {
    const std::string_view start = line;
    const auto number = whole_number(take_word(line));
    if (!number) source_.expected(start, what, "A table starts with '.n NODE COUNT REGULATORS...'");
    return *number;
  }

  Variable take_node(std::string_view& line) const {
    const std::string_view start = line;
    const unsigned number = take_number(line, "the number of a node");
    if (number >= 1 && number <= nodes_.size()) return number - 1;
    source_.refuse(start,
                   fmt::format("there is no node {}, since '.v' makes them 1 to {}. Correct one of the two",
                               number, nodes_.size()));
  }

  void read_lines() {
    std::string_view comment;
    std::string_view text = source_.text();
    while (!text.empty() && !ended_) {
      std::string_view rest = take_until(text, '\n');
      const std::string_view line = trimmed(take_until(rest, '#'));
      if (!line.empty()) {
        read_line(line, std::exchange(comment, {}));
        continue;
      }
      rest = skipped(rest, "# \t");
      if (const auto word = take_word(rest);
          !word.empty() && !is_digit(word[0]) && (rest.empty() || rest[0] == '#'))
        comment = word;
    }
    while (!text.empty()) {
      if (const auto line = take_line(text); line.starts_with(".n") || line.starts_with(".v"))
        source_.refuse(line, "this comes after the '.e' that ends the model. Keep one model in each file");
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (nodes_[i].table.empty())
        source_.refuse(count_,
                       fmt::format("node {0} has no table. Add '.n {0} ...'; is the file cut short?", i + 1));
    }
  }

  void read_line(std::string_view line, std::string_view comment) {
    std::string_view rest = line;
    const std::string_view key = take_symbol(rest, ".") ? take_word(rest) : "";
    if (count_.empty()) {
      if (key != "v") source_.expected(line, "'.v' and the number of nodes", "A comment starts with '#'");
      const unsigned count = take_number(rest, "the number of nodes");
      if (count > kMostVariables) refuse_too_many_variables(source_, line);
      if (!rest.empty()) source_.expected(rest, "the end of the line");
      nodes_.resize(count);
      count_ = line;
    } else if (key == "n") {
      open_table(line, rest, comment);
    } else if (key == "l") {
      Node& node = nodes_[take_node(rest)];
      if (!node.label.empty()) source_.refuse(line, "this node has a second label. Keep one");
      node.label = rest;
      labelled_ = true;
    } else if (key == "e" || key == "end") {
      ended_ = true;
    } else if (open_ != nullptr && !line.starts_with('.')) {
      open_->rows.push_back(line);
    } else {
      source_.refuse(
          line, shown(line) + " is neither '.l', '.n', '.e' nor a row of a table. A comment starts with '#'");
    }
  }

  void open_table(std::string_view line, std::string_view rest, std::string_view comment) {
    open_ = &nodes_[take_node(rest)];
    if (!open_->table.empty()) {
      source_.refuse(line, fmt::format("this node has a table already, on line {}. Keep one",
                                       source_.line(open_->table)));
    }
    open_->table = line;
    open_->comment = comment;
    const unsigned count = take_number(rest, "the number of regulators");
    while (!rest.empty()) open_->regulators.push_back(take_node(rest));
    if (open_->regulators.size() == count) return;
    source_.refuse(line, fmt::format("this table counts {} regulators, but lists {}. Correct one of the two",
                                     count, open_->regulators.size()));
  }

  /// As in bioLQM, node 1 is G0 if it has no name of its own.
  void choose_names() {
    std::unordered_map<std::string, unsigned> uses;
    for (Node& node : nodes_) ++uses[node.name = usable_name(labelled_ ? node.label : node.comment)];
    std::vector<std::string> repeated;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      std::string& name = nodes_[i].name;
      if (!name.empty() && uses[name] == 1) continue;
      if (!name.empty()) repeated.push_back(name);
      for (name = fmt::format("G{}", i); uses.contains(name);) name += '_';
    }
    draft_.note_names("Repeated names, whose nodes are called G0, G1, ... by their place",
                      std::move(repeated));
  }

  /// The row without its blanks: a character for each regulator, and then the result.
  std::string cells_of(const Node& node, std::string_view row) const {
    std::string cells(row);
    std::erase_if(cells, [](char c) { return is_among(c, kBlanks); });
    const bool parted = node.regulators.empty() || (row.size() > 1 && is_among(row[row.size() - 2], kBlanks));
    if (parted && cells.size() == node.regulators.size() + 1 && skipped(cells, "01-").empty() &&
        cells.back() != '-')
      return cells;
    source_.refuse(
        row, fmt::format("{} is no row of {}. A row has 0, 1 or - for each of the {} regulators, then a "
                         "blank and the result, 0 or 1",
                         shown(row), shown(node.name), node.regulators.size()));
  }

  void define_rule(Variable v) {
    const Node& node = nodes_[v];
    if (node.regulators.empty() && node.rows.empty()) {
      if (labelled_) return;
      draft_.warn(node.table, [&] {
        return shown(node.name) +
               " has no regulator and no row, so it is an input, as in CANA. For bioLQM's "
               "constant, add the row '0'";
      });
      return;
    }
    ExpressionBuilder builder;
    std::array<ExpressionBuilder::Id, 2> where{ExpressionBuilder::kFalse, ExpressionBuilder::kFalse};
    std::array<std::unordered_set<std::string>, 2> patterns;
    bool repeats = false;
    bool has_dash = false;
    for (const std::string_view row : node.rows) {
      std::string cells = cells_of(node, row);
      const std::size_t result = cells.back() == '1' ? 1 : 0;
      cells.pop_back();
      auto all = ExpressionBuilder::kTrue;
      for (std::size_t i = 0; i < cells.size(); ++i) {
        if (cells[i] != '-')
          all = builder.conjunction(all, builder.literal(node.regulators[i], cells[i] == '1'));
      }
      if (builder.size() > kMostGates) refuse_too_many_gates(source_, row);
      where.at(result) = builder.disjunction(where.at(result), all);
      has_dash = has_dash || is_among('-', cells);
      repeats = repeats || patterns.at(1 - result).contains(cells);
      patterns.at(result).insert(std::move(cells));
    }
    // Rows without a dash meet only if they are equal, which spares the solver a full table.
    if (repeats || (has_dash && is_satisfiable(builder.build(builder.conjunction(where[0], where[1]))))) {
      source_.refuse(node.table, fmt::format("rows of {} conflict: one pattern gets both 0 and 1, and tools "
                                             "disagree on which wins. Make them exclusive",
                                             shown(node.name)));
    }
    draft_.define(v, builder.build(where[1]));
  }

  const SourceText& source_;
  NetworkDraft draft_;
  std::string_view count_;  // The ".v" line.
  std::vector<Node> nodes_;
  Node* open_ = nullptr;
  bool labelled_ = false;
  bool ended_ = false;
};

}  // namespace

ModelFile read_cnet(const SourceText& source) { return CnetReader(source).read(); }

}  // namespace catchment::formats
