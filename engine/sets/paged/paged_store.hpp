#pragma once

#include "engine/sets/store.hpp"

namespace catchment {

/// How backward closures are found. A race costs more on small models, and solves more large ones.
enum class Closures { Saturated, Raced };

/// A store that holds equal tiles, and equal directories of them, once, and remembers its results. Its cost
/// depends on the model's structure and on the order of the variables, and little on the number of states.
std::shared_ptr<Store> make_paged_store(BitNetwork network, const Run& run,
                                        Closures closures = Closures::Saturated);

}  // namespace catchment
