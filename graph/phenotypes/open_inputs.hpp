#pragma once

#include <string>
#include <vector>

#include "engine/model/model.hpp"

namespace catchment {

/// An open input as a modeller sees it: a multi-valued one is one input.
struct OpenInput {
  std::string name;
  /// Its open bits, lowest first. It has one value more than bits, and value k has the first k of them on.
  std::vector<Variable> bits;
  /// The level of value 0, which is above 0 where the conditions fix its lowest bits to 1.
  unsigned lowest_level = 0;
  bool multi_valued = false;

  std::vector<Assignment> assignments(std::size_t value) const;
};

/// Sorted by name. Where only some bits of a multi-valued variable are inputs, each stands for itself.
std::vector<OpenInput> open_inputs_by_name(const Model& model);

/// True in the combinations of the open inputs that some admissible state has.
Expression admissible_combinations(const Model& model);

}  // namespace catchment
