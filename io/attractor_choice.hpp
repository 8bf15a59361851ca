#pragma once

#include <string_view>

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// The index in "A3" or "3". Throws InputError.
std::size_t parse_attractor_index(std::string_view text);

/// A state of the attractor that `text` names: by its index, which takes a search for all attractors, or by
/// one of its states as parse_state takes it. Throws InputError.
State parse_attractor_state(const Model& model, const Run& run, std::string_view text);

}  // namespace catchment
