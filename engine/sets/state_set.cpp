#include "engine/sets/state_set.hpp"

#include <stdexcept>

namespace catchment {
namespace {

// The space's variables in the order of their names.
std::vector<Variable> variables_by_name(const BitNetwork& network) {
  std::vector<Variable> variables = network.variables;
  std::sort(variables.begin(), variables.end());
  return variables;
}

State some_member(Store& store, const Store::Handle& set) {
  const std::optional<State> member = store.any(set);
  if (!member) throw std::invalid_argument("the empty set has no state");
  return store.network().to_model(*member);
}

}  // namespace

StateSet& StateSet::operator=(StateSet other) noexcept {
  store_.swap(other.store_);
  handle_.swap(other.handle_);
  return *this;
}

const Store::Handle& StateSet::handle_in(const Store& store) const {
  if (&store != store_.get()) throw std::invalid_argument("the sets belong to different models");
  return handle_;
}

StateSet StateSet::combine(SetOperation operation, const StateSet& other) const {
  return {store_, store_->combine(operation, handle_, other.handle_in(*store_))};
}

Count StateSet::count_common(const StateSet& other) const {
  return store_->count_common(handle_, other.handle_in(*store_));
}

bool StateSet::contains(const State& state) const {
  return store_->contains(handle_, store_->network().to_bits(state));
}

StateSet StateSet::with(Variable v, bool value) const {
  const Variable bit = store_->network().bit_of[v];
  if (bit == kToFalse) throw std::invalid_argument("the variable is not in this state space");
  return *this & StateSet(store_, store_->where(Expression::literal(bit, value)));
}

StateSet StateSet::flipped(Variable v) const {
  const Variable bit = store_->network().bit_of[v];
  return bit == kToFalse ? *this : StateSet(store_, store_->flip(handle_, bit));
}

StateSet StateSet::exists(const State& variables) const {
  return {store_, store_->exists(handle_, store_->network().to_bits(variables))};
}

State StateSet::any() const { return some_member(*store_, handle_); }

State StateSet::smallest() const {
  StateSet rest = *this;
  for (const Variable v : variables_by_name(store_->network())) {
    if (StateSet off = rest.with(v, false); !off.empty()) rest = std::move(off);
  }
  return rest.any();
}

State StateSet::varying() const {
  State varying(store_->network().bit_of.size());
  if (empty()) return varying;
  const State member = any();
  for (const Variable v : store_->network().variables) {
    if (varying[v]) continue;
    if (const StateSet others = with(v, !member[v]); !others.empty()) varying |= others.any() ^ member;
  }
  return varying;
}

void StateSet::for_each(const std::function<bool(const State&)>& visit) const {
  const std::vector<Variable> variables = variables_by_name(store_->network());
  std::vector<std::pair<StateSet, std::size_t>> waiting;
  if (!empty()) waiting.emplace_back(*this, 0);
  while (!waiting.empty()) {
    store_->run().poll();
    auto [set, decided] = std::move(waiting.back());
    waiting.pop_back();
    if (decided == variables.size()) {
      if (!visit(set.any())) return;
      continue;
    }
    for (const bool value : {true, false}) {
      if (StateSet half = set.with(variables[decided], value); !half.empty())
        waiting.emplace_back(std::move(half), decided + 1);
    }
  }
}

std::optional<Expression> StateSet::to_expression(std::size_t max_gates) const {
  const std::optional<Expression> over_bits = store_->to_expression(handle_, max_gates);
  if (!over_bits) return std::nullopt;
  return over_bits->substitute(store_->network().variables);
}

}  // namespace catchment
