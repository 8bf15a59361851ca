#pragma once

#include <string>
#include <vector>

#include "engine/model/model.hpp"

namespace catchment {

/// A variable held at one level. A multi-valued variable has its own name here, and a value for each bit.
struct Mutation {
  std::string name;
  unsigned level = 0;
  std::vector<Assignment> values;
};

/// Sorted by name. The wild type has none.
using Mutant = std::vector<Mutation>;

/// "A=0,B=1", or "wild type".
std::string mutant_text(const Mutant& mutant);

/// The wild type, the single mutants by name and level, and for a `depth` of 2 then the double mutants.
/// Without `genes`, every variable that the model leaves free is mutated. Throws InputError if one of `genes`
/// is fixed.
std::vector<Mutant> list_mutants(const Model& model, const std::vector<Variable>& genes = {},
                                 unsigned depth = 1);

}  // namespace catchment
