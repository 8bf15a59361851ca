#pragma once

#include <string_view>
#include <unordered_map>

#include "io/formats/multi_valued.hpp"

namespace catchment::formats {

struct GinsimNode {
  const Component* component;
  bool is_input;
};
using GinsimNodes = std::unordered_map<std::string_view, GinsimNode>;

/// Adds to `draft` the saved states or perturbations in an entry of a .zginml archive. One that no conditions
/// equal is listed with its obstacle. Throws InputError if the entry is not XML.
void read_ginsim_scenarios(const SourceText& entry, const GinsimNodes& nodes, NetworkDraft& draft);

}  // namespace catchment::formats
