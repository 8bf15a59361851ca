#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/expression.hpp"

namespace catchment {

enum class Update { Asynchronous, Synchronous, Mixed };
std::string_view update_name(Update update);

struct NetworkExtras;

/// Named variables, sorted by bytes, each with a rule. An input's rule is the variable itself.
class Network {
 public:
  /// `rules[i]` belongs to `names[i]`, and reads variables by their position in `names`. The constructor
  /// sorts and renumbers both. Throws InputError if a name is repeated.
  Network(std::vector<std::string> names, const std::vector<Expression>& rules);

  std::size_t size() const { return names_.size(); }
  const std::vector<std::string>& names() const { return names_; }
  const std::string& name(Variable v) const { return names_[v]; }
  const std::vector<Expression>& rules() const { return rules_; }
  const Expression& rule(Variable v) const { return rules_[v]; }
  std::optional<Variable> find(std::string_view name) const;

  /// Whether variables that are named like van Ham bits may be such bits.
  bool reads_levels() const { return reads_levels_; }
  void ignore_levels() { reads_levels_ = false; }
  /// These speak of variables by their sorted positions.
  const NetworkExtras& extras() const;
  void set_extras(NetworkExtras extras);

 private:
  std::vector<std::string> names_;
  std::vector<Expression> rules_;
  bool reads_levels_ = true;
  std::shared_ptr<const NetworkExtras> extras_;
};

}  // namespace catchment
