#pragma once

#include "engine/sets/store.hpp"

namespace catchment {

/// How backward closures are found. A race costs more on small models, and solves more large ones.
enum class Closures { Saturated, Raced };

/// A store that holds equal tiles, and equal directories of them, once, and remembers its results. Its cost
/// depends on the model's structure and on the order of the variables, and little on the number of states.
std::shared_ptr<Store> make_paged_store(BitNetwork network, const Run& run,
                                        Closures closures = Closures::Saturated);

/// As Store::close, in a paged store and for steps other than the network's: a state of `masks[b]` joins the
/// set once its neighbour across bit b is in it. The store keeps the masks for as long as it lives.
Store::Handle close_along(Store& paged, std::span<const Store::Handle> masks, const Store::Handle& set,
                          const Store::Handle& within);

/// The same without a bound, and quicker, for masks that cut the states into subspaces: `masks[b]` is the
/// union of those in which bit b is free.
Store::Handle spread_along(Store& paged, std::span<const Store::Handle> masks, const Store::Handle& set);

}  // namespace catchment
