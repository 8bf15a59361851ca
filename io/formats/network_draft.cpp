#include "io/formats/network_draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/base/errors.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"
#include "io/text/escaping.hpp"
#include "io/text/suggestion.hpp"

namespace catchment::formats {
namespace {

// Two names are one letter apart if they share a pattern: a name with a wildcard put in or between its
// letters. So names meet through the hashes of their patterns, and no pair is compared in vain.

struct NearName {
  std::string_view given;
  std::string_view known;
  bool by_case;  ///< Else by one letter that is added, left out or replaced.
};

template <typename Visit>
void for_each_name_pattern(std::string name, Visit visit) {
  constexpr std::size_t kLongestCompared = 64;
  const std::hash<std::string> hash;
  std::transform(name.begin(), name.end(), name.begin(), to_lower);
  visit(hash(name));
  if (name.size() > kLongestCompared) return;
  std::string pattern;
  for (std::size_t i = 0; i <= name.size(); ++i) {
    visit(hash(pattern.assign(name).insert(i, 1, '*')));
    // Any two names of one letter would match, though they have nothing in common.
    if (i < name.size() && name.size() > 1) visit(hash(pattern.assign(name).replace(i, 1, 1, '*')));
  }
}

/// The series that names form by a number (Cdc14, Cdc15) or by a last capital (CycA, CycB, CycD). Their
/// members are one letter apart by design.
class NameSeries {
 public:
  explicit NameSeries(std::span<const std::string> names) {
    for (const std::string& name : names) {
      numbered_.insert(with_numbers_masked(name));
      if (const auto stem = before_last_capital(name)) ++lettered_[*stem];
    }
  }

  /// `name` is none of the names. One that ends in another capital may be chance, so that takes two.
  bool continued_by(std::string_view name) const {
    if (numbered_.contains(with_numbers_masked(name))) return true;
    const auto stem = before_last_capital(name);
    return stem && lettered_.contains(*stem) && lettered_.at(*stem) >= 2;
  }

 private:
  static std::string with_numbers_masked(std::string_view name) {
    std::string masked;
    for (const char c : name) {
      if (!is_digit(c) || !masked.ends_with('0')) masked += is_digit(c) ? '0' : c;
    }
    return masked;
  }

  static std::optional<std::string_view> before_last_capital(std::string_view name) {
    if (name.back() == to_lower(name.back())) return std::nullopt;
    return name.substr(0, name.size() - 1);
  }

  std::unordered_set<std::string> numbered_;
  std::unordered_map<std::string_view, std::size_t> lettered_;
};

// Each of `given` that is probably a typing error for one of `known`, with the nearest such name. Those that
// differ only in case come first. A name that continues a series, such as CycD beside CycA and CycB, is no
// error. Takes time in proportion to the number of names.
std::vector<NearName> near_names(std::span<const std::string> given, std::span<const std::string> known) {
  if (given.empty()) return {};
  // Sorted by pattern and then by name, so that the order of the file's lines decides nothing.
  std::vector<std::string_view> sorted(known.begin(), known.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::pair<std::size_t, std::size_t>> patterns;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    for_each_name_pattern(std::string(sorted[i]), [&](std::size_t hash) { patterns.emplace_back(hash, i); });
  }
  std::sort(patterns.begin(), patterns.end());

  const NameSeries series(known);
  std::vector<NearName> pairs;
  for (const std::string& name : given) {
    std::optional<NearName> nearest;
    for_each_name_pattern(name, [&](std::size_t hash) {
      if (nearest) return;
      const auto at = std::lower_bound(patterns.begin(), patterns.end(), std::pair(hash, std::size_t{0}));
      if (at == patterns.end() || at->first != hash) return;
      const std::size_t distance = edit_distance(name, sorted[at->second]);
      if (distance <= 1) nearest = {name, sorted[at->second], distance == 0};
    });
    if (nearest && (nearest->by_case || !series.continued_by(name))) pairs.push_back(*nearest);
  }
  std::sort(pairs.begin(), pairs.end(), [](const NearName& a, const NearName& b) {
    return std::tie(b.by_case, a.given) < std::tie(a.by_case, b.given);
  });
  return pairs;
}

constexpr std::size_t kMostWarnings = 10;

void renumber_kinetics(Kinetics& kinetics, const Substitution& position) {
  std::vector<FlipRates> rates(position.size());
  for (Variable v = 0; v < position.size(); ++v) {
    Arithmetic& arithmetic = rates[position[v]].arithmetic;
    if (v < kinetics.rates.size()) rates[position[v]] = std::move(kinetics.rates[v]);
    if (arithmetic.steps.empty()) arithmetic.number(0);
    for (Arithmetic::Step& step : arithmetic.steps) {
      if (step.op == Arithmetic::Op::Var) step.first = position[step.first];
    }
  }
  kinetics.rates = std::move(rates);
  for (StartGroup& group : kinetics.start) {
    for (Variable& v : group.variables) v = position[v];
  }
}

NetworkExtras renumbered_extras(NetworkExtras extras, const Substitution& position) {
  if (extras.kinetics) renumber_kinetics(*extras.kinetics, position);
  for (Scenario& scenario : extras.scenarios) {
    scenario.start = scenario.start.substitute(position);
    for (Assignment& value : scenario.values) value.variable = position[value.variable];
  }
  return extras;
}

}  // namespace

void refuse_too_many_variables(const SourceText& source, std::string_view where) {
  throw LimitError(fmt::format("{}: the model has more than {} variables, which is the limit",
                               source.place(where), kMostVariables));
}

void refuse_too_many_gates(const SourceText& source, std::string_view where) {
  throw LimitError(fmt::format("{}: the rules have more than {} operations in all, which is the limit",
                               source.place(where), kMostGates));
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
  if (gates_ > kMostGates) refuse_too_many_gates(source_, entries_[target].where);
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
  warn_elsewhere([&] { return source_.place(where) + ": " + describe(); });
}

void NetworkDraft::warn_elsewhere(const std::function<std::string()>& describe) {
  if (++warnings_ <= kMostWarnings) file_.warnings.push_back(describe());
}

void NetworkDraft::warn_of_input_with_start(std::string_view name, unsigned level, std::string_view where) {
  warn(where, [&] {
    return fmt::format(
        "{} has no rule and starts at {}. It is read as an input with all its values; to hold it "
        "there, use {}",
        shown(name), level, catchment::mention("set", fmt::format("{}={}", name, level)));
  });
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
  auto network = std::make_shared<Network>(std::move(names), rules_);
  Substitution position;
  for (const Entry& entry : entries_) position.push_back(network->find(entry.name).value_or(0));
  network->set_extras(renumbered_extras(std::move(extras_), position));
  file_.network = std::move(network);
  std::sort(file_.multi_valued.begin(), file_.multi_valued.end());
  return std::move(file_);
}

}  // namespace catchment::formats
