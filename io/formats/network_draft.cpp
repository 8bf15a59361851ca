#include "io/formats/network_draft.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "io/formats/limits.hpp"
#include "io/formats/near_names.hpp"
#include "io/text/encoding.hpp"
#include "io/text/escaping.hpp"

namespace catchment::formats {
namespace {

constexpr std::size_t kMostWarnings = 10;

}  // namespace

void refuse_too_many_variables(const SourceText& source, std::string_view where) {
  throw LimitError(fmt::format("{}: the model has more than {} variables, which is the limit",
                               source.place(where), kMostVariables));
}

Variable NetworkDraft::mention(std::string_view name, std::string_view where) {
  if (const auto known = find(name)) return *known;
  if (name.size() > kLongestName) {
    throw LimitError(fmt::format("{}: the name {} is longer than the limit of {} bytes; shorten it",
                                 source_.place(where), shown(name), kLongestName));
  }
  if (entries_.size() == kMostVariables) refuse_too_many_variables(source_, where);
  const auto v = static_cast<Variable>(entries_.size());
  entries_.push_back({std::string(name), where});
  by_name_.emplace(entries_.back().name, v);
  rules_.push_back(Expression::variable(v));
  return v;
}

Variable NetworkDraft::declare(std::string_view name, std::string_view where) {
  const Variable v = mention(name, where);
  Entry& entry = entries_[v];
  if (entry.declared) {
    source_.refuse(where,
                   fmt::format("{} is defined twice, on line {} and on line {}. Keep one rule, or join "
                               "the two into one",
                               shown(name), source_.line(entry.where), source_.line(where)));
  }
  entry.declared = true;
  entry.where = where;
  return v;
}

std::optional<Variable> NetworkDraft::find(std::string_view name) const {
  const auto at = by_name_.find(name);
  return at == by_name_.end() ? std::nullopt : std::optional(at->second);
}

bool NetworkDraft::is_declared(std::string_view name) const {
  const auto v = find(name);
  return v && entries_[*v].declared;
}

void NetworkDraft::define(Variable target, Expression rule) {
  gates_ += rule.gates().size();
  if (gates_ > kMostGates) {
    throw LimitError(fmt::format("{}: the rules have more than {} operations in all, which is the limit",
                                 source_.place(entries_[target].where), kMostGates));
  }
  rules_[target] = std::move(rule);
}

RuleScope NetworkDraft::scope(ExpressionBuilder& builder) {
  return {[this, &builder](std::string_view name) { return builder.variable(mention(name, name)); },
          [this](std::string_view name) { return is_declared(name); },
          [this](std::string_view part) { return source_.place(part); }};
}

Expression NetworkDraft::take_expression(std::string_view& text, const Dialect& dialect) {
  // A builder of its own keeps the form of a rule independent of the lines before it.
  ExpressionBuilder builder;
  return builder.build(take_rule(text, dialect, scope(builder), builder));
}

void NetworkDraft::warn(std::string_view where, const std::function<std::string()>& describe) {
  if (++warnings_ <= kMostWarnings) file_.warnings.push_back(source_.place(where) + ": " + describe());
}

void NetworkDraft::note_names(std::string_view text, std::vector<std::string> names) {
  if (names.empty()) return;
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  note(fmt::format("{}: {}.", text, joined_text(names, ", ")));
}

void NetworkDraft::warn_of_near_names(const std::vector<std::string>& undeclared) {
  std::vector<std::string> declared;
  for (const Entry& entry : entries_) {
    if (entry.declared) declared.push_back(entry.name);
  }
  for (const NearName& pair : near_names(undeclared, declared)) {
    warn(entries_[by_name_.at(pair.given)].where, [&] {
      return fmt::format(
          "'{}' has no rule, so it is an input, but it differs from '{}' only {}. Correct it if it is a "
          "typing error; if not, give it its own name as its rule",
          pair.given, pair.known, pair.by_case ? "in case" : "by one letter");
    });
  }
}

ModelFile NetworkDraft::finish() {
  if (entries_.empty()) {
    throw InputError(source_.name() +
                     ": the file defines no variable. A model needs a rule, such as 'A, !B'");
  }
  std::vector<std::string> names;
  std::vector<std::string> undeclared;
  for (const Entry& entry : entries_) {
    names.push_back(entry.name);
    if (!entry.declared) undeclared.push_back(entry.name);
  }
  warn_of_near_names(undeclared);
  if (warnings_ > kMostWarnings) {
    file_.warnings.push_back(
        fmt::format("{}: {} more warnings are not shown", source_.name(), warnings_ - kMostWarnings));
  }
  note_names("Used but given no rule, so read as inputs", std::move(undeclared));
  file_.network = std::make_shared<const Network>(std::move(names), rules_);
  return std::move(file_);
}

}  // namespace catchment::formats
