#pragma once

#include "graph/basins/analysis.hpp"
#include "io/figures/figure.hpp"

namespace catchment {

/// How one of the three basins appears in every figure.
struct BasinKind {
  const char* name;
  const char* meaning;
  Count Attractor::*size;
  double strength;  ///< Of its tint.

  Label label(Colour colour) const { return {name, meaning, {tint(colour, strength)}}; }
};

inline constexpr BasinKind kWeakBasin{"weak", "some path gets there", &Attractor::weak, 0.2};
inline constexpr BasinKind kStrongBasin{"strong", "no other attractor can be reached", &Attractor::strong,
                                        0.58};
inline constexpr BasinKind kCycleFreeBasin{"cycle-free", "every path gets there", &Attractor::cycle_free, 1};

}  // namespace catchment
