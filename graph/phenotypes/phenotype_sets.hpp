#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/spaces/state_space.hpp"
#include "graph/diagrams/index_list.hpp"

namespace catchment {

/// The phenotype sets of one slice, while its space exists.
struct PhenotypeSets {
  /// It has the variables that the sets and the carried expressions depend on.
  const StateSpace& space;
  /// How many of the slice's states each state of the space stands for.
  Count scale;
  std::vector<std::string> patterns;
  std::vector<IndexList> members;  ///< For each set, sorted positions in `patterns`.
  std::vector<StateSet> states;    ///< For each set.
  /// The states of some input combinations, among them all that have several phenotypes.
  StateSet contested;
};

using PhenotypeSetsVisitor = std::function<void(const PhenotypeSets&)>;

}  // namespace catchment
