#include "engine/model/network.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/model/network_extras.hpp"

namespace catchment {

std::string_view update_name(Update update) {
  if (update == Update::Asynchronous) return "asynchronous";
  return update == Update::Synchronous ? "synchronous" : "mixed";
}

Network::Network(std::vector<std::string> names, const std::vector<Expression>& rules) {
  if (names.size() != rules.size()) throw std::invalid_argument("a network needs one rule for each name");
  std::vector<Variable> order = identity_substitution(names.size());
  std::sort(order.begin(), order.end(), [&](Variable a, Variable b) { return names[a] < names[b]; });
  Substitution renumber(names.size());
  for (Variable v = 0; v < order.size(); ++v) renumber[order[v]] = v;
  for (const Variable given : order) {
    if (!names_.empty() && names_.back() == names[given]) {
      throw InputError("the variable '" + names[given] + "' is defined twice; keep one of its rules");
    }
    names_.push_back(std::move(names[given]));
    rules_.push_back(rules[given].substitute(renumber));
  }
}

const NetworkExtras& Network::extras() const {
  static const NetworkExtras none;
  return extras_ ? *extras_ : none;
}

void Network::set_extras(NetworkExtras extras) {
  extras_ = std::make_shared<const NetworkExtras>(std::move(extras));
}

std::optional<Variable> Network::find(std::string_view name) const {
  const auto at = std::lower_bound(names_.begin(), names_.end(), name);
  if (at == names_.end() || *at != name) return std::nullopt;
  return static_cast<Variable>(at - names_.begin());
}

}  // namespace catchment
