#pragma once

#include "engine/sets/store.hpp"

namespace catchment {

/// The memory that a dense store of `bits` variables is expected to need: one byte for each state.
double dense_store_bytes(std::size_t bits);

/// A store that holds every tile of every set, and shares each operation among the run's threads. Its cost
/// depends on the number of states, and little on the model. Throws MemoryError, before allocating, if
/// dense_store_bytes passes the budget.
std::shared_ptr<Store> make_dense_store(BitNetwork network, const Run& run);

}  // namespace catchment
