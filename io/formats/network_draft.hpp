#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/model/network_extras.hpp"
#include "io/formats/model_file.hpp"
#include "io/formats/rule_parser.hpp"
#include "io/formats/source_text.hpp"

namespace catchment::formats {

[[noreturn]] void refuse_too_many_variables(const SourceText& source, std::string_view where);
[[noreturn]] void refuse_too_many_gates(const SourceText& source, std::string_view where);

/// The variables and rules of a file while it is read. Enforces the limits that all formats share. Each
/// `where` is a part of the source.
class NetworkDraft {
 public:
  explicit NetworkDraft(const SourceText& source) : source_(source) {}

  const SourceText& source() const { return source_; }

  /// The variable of this name, added if it is new.
  Variable mention(std::string_view name, std::string_view where);
  /// As mention, for the target of a rule. Refuses a second rule, naming both lines.
  Variable declare(std::string_view name, std::string_view where);
  std::optional<Variable> find(std::string_view name) const;
  bool is_declared(std::string_view name) const;
  void define(Variable target, Expression rule);

  /// For rules in the source's own text, in which any name is a variable.
  RuleScope scope(ExpressionBuilder& builder);
  /// Parses the rule that starts `text` in that scope, and removes it.
  Expression take_expression(std::string_view& text, const Dialect& dialect);

  void note(std::string text) { file_.notes.push_back(std::move(text)); }
  /// `describe` gives the text. It is called only for the first few warnings; the others are counted.
  void warn(std::string_view where, const std::function<std::string()>& describe);
  /// As warn, for another file, whose place starts the text.
  void warn_elsewhere(const std::function<std::string()>& describe);
  /// The file's own tool may hold an input at its start value, so all its values are another model.
  void warn_of_input_with_start(std::string_view name, unsigned level, std::string_view where);
  /// Notes "`text`: A, B." with the names sorted, unless there are none.
  void note_names(std::string_view text, std::vector<std::string> names);
  void add_multi_valued(std::string name) { file_.multi_valued.push_back(std::move(name)); }
  /// These speak of the draft's variables. Variables that are added after the last rates never flip.
  NetworkExtras& extras() { return extras_; }

  /// Makes an input of each variable that was mentioned but never declared. Refuses a file with no variable.
  ModelFile finish();

 private:
  struct Entry {
    std::string name;
    std::string_view where;  // Its declaration, or else its first mention.
    bool declared = false;
  };
  void warn_of_near_names(const std::vector<std::string>& undeclared);

  const SourceText& source_;
  std::deque<Entry> entries_;
  std::unordered_map<std::string_view, Variable> by_name_;
  std::vector<Expression> rules_;
  std::size_t gates_ = 0;
  std::size_t warnings_ = 0;
  NetworkExtras extras_;
  ModelFile file_;
};

}  // namespace catchment::formats
