#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/model/network.hpp"

namespace catchment {

/// A multi-valued variable as van Ham bits: `bits[i]` is on when the level is above i. A state is admissible
/// if no bit is on above one that is off.
struct LevelGroup {
  std::string name;
  std::vector<Variable> bits;
};

struct Levels {
  std::vector<LevelGroup> accepted;
  /// These groups are named like levels, but a transition leaves their admissible states. So they stay plain
  /// Boolean variables.
  std::vector<LevelGroup> rejected;
};

/// The groups X_b1, X_b2, ...; X_medium, X_high; and X_level1, X_level2, ..., sorted by name. A network that
/// reads no levels has none.
std::vector<LevelGroup> groups_by_name(const Network& network);

/// Accepts those of the groups by name whose admissible states are closed under `update`.
Levels find_levels(const Network& network, Update update);

/// True in the states that are admissible for each of `groups`.
Expression admissible_states(std::span<const LevelGroup> groups);

/// Finds the groups that a condition reads, in a time that does not grow with the number of the others.
class LevelIndex {
 public:
  /// `groups` must outlive this.
  LevelIndex(std::size_t variables, std::span<const LevelGroup> groups);

  void remove(const LevelGroup& group);
  std::vector<LevelGroup> read_by(const Expression& condition) const;

 private:
  std::vector<const LevelGroup*> group_of_;
};

/// Whether `condition` holds in some state that is admissible for `groups`.
bool holds_in_an_admissible_state(const Expression& condition, std::span<const LevelGroup> groups);

}  // namespace catchment
