#pragma once

#include "graph/control/screen.hpp"
#include "io/json/json_writer.hpp"

namespace catchment {

/// The whole result.
void write_screen(JsonWriter& json, const Model& model, const Screen& screen);

}  // namespace catchment
