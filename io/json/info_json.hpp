#pragma once

#include "engine/model/model.hpp"
#include "io/json/json_writer.hpp"

namespace catchment {

/// The whole result of `info`. It leaves out the store, since JSON must not depend on it.
void write_info(JsonWriter& json, const Model& model, const Count& states);

}  // namespace catchment
