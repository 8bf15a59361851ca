#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/arithmetic.hpp"
#include "engine/model/expression.hpp"

namespace catchment {

/// How fast a variable rises from 0 and falls from 1. Its rule flips it just where that rate is above 0.
struct FlipRates {
  Arithmetic arithmetic;
  Arithmetic::Id up = 0;
  Arithmetic::Id down = 0;
};

/// The joint distribution of some variables at the start.
struct StartGroup {
  struct Outcome {
    double probability;
    State values;  ///< One bit for each of `variables`.
  };
  std::vector<Variable> variables;
  std::vector<Outcome> outcomes;
};

/// A network as a continuous-time Markov chain.
struct Kinetics {
  std::vector<FlipRates> rates;  ///< One for each variable.
  /// The names of the parameters that have no value, by the index in their steps.
  std::vector<std::string> unknown_parameters;
  /// The groups are independent, and a variable in none starts at 1 with chance 1/2.
  std::vector<StartGroup> start;
  bool discrete_time = false;
};

/// Conditions that a file has saved under a name.
struct Scenario {
  enum class Kind { Start, Inputs, Mutant };
  std::string name;
  Kind kind = Kind::Start;
  std::string description;
  std::vector<Assignment> values;  ///< Of inputs or of a mutant.
  Expression start;
  std::string obstacle;  ///< Why no conditions equal it, if none do.

  std::string_view kind_name() const {
    return std::array{"start", "inputs", "mutant"}.at(static_cast<std::size_t>(kind));
  }
};

/// What a file says of a network besides its rules.
struct NetworkExtras {
  std::optional<Kinetics> kinetics;
  std::vector<Scenario> scenarios;
};

}  // namespace catchment
