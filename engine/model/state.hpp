#pragma once

#include <boost/dynamic_bitset.hpp>
#include <cstdint>
#include <string>

namespace catchment {

/// The position of a variable among a network's sorted names.
using Variable = std::uint32_t;

/// One value for each variable: bit v is the value of variable v.
using State = boost::dynamic_bitset<std::uint64_t>;

struct Assignment {
  Variable variable;
  bool value;
  bool operator==(const Assignment&) const = default;
};

/// One character for each variable, the first variable first.
std::string state_text(const State& state);

/// As state_text, with '*' for each variable of `varying`.
std::string pattern_text(const State& state, const State& varying);

/// The order of the states' texts, which is what "smallest state" means.
bool state_less(const State& a, const State& b);

/// Calls `visit(v)` for each variable that is on, in increasing order.
template <typename Visit>
void for_each_on(const State& state, Visit visit) {
  for (auto v = state.find_first(); v != State::npos; v = state.find_next(v)) visit(static_cast<Variable>(v));
}

}  // namespace catchment
