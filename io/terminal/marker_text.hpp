#pragma once

#include "io/syntax/phenotype_names.hpp"
#include "io/text/wording.hpp"

namespace catchment {

/// "A, B, C": the order of the characters of a phenotype's pattern.
inline std::string markers_text(const Network& network, const std::vector<Variable>& markers) {
  std::vector<std::string> names;
  names.reserve(markers.size());
  for (const Variable marker : markers) names.push_back(network.name(marker));
  return listed(names);
}

/// "GA (0001)", or the pattern alone if it has no name.
inline std::string phenotype_text(const PhenotypeNames& names, const std::string& pattern) {
  const std::string name = names.of(pattern);
  return name == pattern ? pattern : name + " (" + pattern + ")";
}

/// One more line for print_model_summary.
inline void print_markers(std::ostream& out, const Model& model, const std::vector<Variable>& markers) {
  print_wrapped(out, "Markers:  ", markers_text(model.network(), markers));
}

}  // namespace catchment
