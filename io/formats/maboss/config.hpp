#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "engine/model/network_extras.hpp"
#include "io/formats/network_draft.hpp"

namespace catchment::formats {

/// What a MaBoSS .cfg file says of a model.
struct MabossConfig {
  std::unordered_map<std::string, double> parameters;  ///< By name, with the `$`.
  std::vector<StartGroup> start;                       ///< In the variables of the draft.
  bool discrete_time = false;
};

/// Blanks out the comments of a .bnd or .cfg file, and the content of strings, which only descriptions have.
void blank_maboss_comments(SourceText& source);

/// `draft` must know the model's nodes, and takes the warnings.
MabossConfig read_maboss_config(SourceText& source, NetworkDraft& draft);

}  // namespace catchment::formats
