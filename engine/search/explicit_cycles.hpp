#pragma once

#include "engine/search/cycle_tally.hpp"

namespace catchment {

/// Adds the components of `part` to `tally`, with their exits, by a search state by state. `part` must be a
/// union of components of an asynchronous or mixed network of at most 31 bits.
void tally_explicit_cycles(const BitNetwork& network, Update update, const Bitmap& part, const Run& run,
                           CycleTally& tally);

}  // namespace catchment
