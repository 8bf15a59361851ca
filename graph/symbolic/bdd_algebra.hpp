#pragma once

#include <vector>

#include "graph/symbolic/bdd.hpp"

// Operations on a Bdd that need only its public nodes.
namespace catchment {

/// True where negating the variable of `level` changes the function's value.
Bdd::Node bdd_derivative(Bdd& bdd, Bdd::Node root, std::uint32_t level);

/// A function that equals `root` wherever `care` holds, and usually has fewer nodes: Coudert and Madre's
/// restrict. It reads no variable that `root` does not.
Bdd::Node bdd_simplified(Bdd& bdd, Bdd::Node root, Bdd::Node care);

bool bdd_holds(const Bdd& bdd, Bdd::Node root, const State& state);

/// For each level, in how many of the assignments that make `root` true its variable is on.
std::vector<Count> bdd_counts_on(const Bdd& bdd, Bdd::Node root);

}  // namespace catchment
