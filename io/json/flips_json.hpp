#pragma once

#include <span>

#include "engine/spaces/state_space.hpp"
#include "io/json/json_writer.hpp"

namespace catchment {

/// Writes "flips" into the open object.
inline void write_flips(JsonWriter& json, const Network& network, std::span<const Flip> flips) {
  json.key("flips").begin_array();
  for (const Flip& flip : flips) {
    json.begin_object().field("variable", network.name(flip.variable)).field("to", flip.to ? 1 : 0);
    json.field("transitions", flip.transitions).end_object();
  }
  json.end_array();
}

}  // namespace catchment
