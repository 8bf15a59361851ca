#pragma once

#include <optional>
#include <vector>

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"
#include "graph/logic/formula.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

struct CheckOptions {
  Formula init = Formula::of(Expression::constant(true));
  DescriptionOptions describe;
  /// The longest path to search for.
  std::size_t max_steps = 1000;
};

/// A shortest path from an initial state that settles a top-level EF, EU or AG, or the negation of one.
struct Evidence {
  bool witness;               ///< Whether its first state satisfies the formula; else a counterexample.
  std::vector<State> states;  ///< Empty if every such path is longer than CheckOptions::max_steps.
};

struct CheckResult {
  Count states;
  DescribedSet init;
  DescribedSet accepting;
  DescribedSet init_accepting;
  /// The smallest initial state that does not satisfy the formula.
  std::optional<State> failing;
  std::optional<Evidence> evidence;

  bool answer() const { return !failing; }
};

/// Finds the states that satisfy `formula`, and whether all initial states do.
CheckResult check_formula(const Model& model, const Run& run, const Formula& formula,
                          const CheckOptions& options = {});

}  // namespace catchment
