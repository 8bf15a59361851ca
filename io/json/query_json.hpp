#pragma once

#include <span>

#include "graph/basins/analysis_expressions.hpp"
#include "graph/basins/target_basins.hpp"
#include "graph/checking/model_check.hpp"
#include "graph/trap_spaces/trap_solver.hpp"
#include "io/json/analysis_json.hpp"

// Each of these writes fields into the open object.
namespace catchment {

void write_check(JsonWriter& json, const Network& network, const CheckResult& result,
                 const CheckOptions& options);

/// `patterns` is empty, or has the trap space that each target is.
void write_basins(JsonWriter& json, const Network& network, const Basins& basins,
                  std::span<const Subspace> patterns = {});

void write_trap_spaces(JsonWriter& json, std::span<const Subspace> spaces);

/// The minimal trap space that holds an attractor.
void write_trap_space_around(JsonWriter& json, const std::optional<Subspace>& space);

/// For write_analysis: adds the descriptions to their sets. The arguments must outlive the result.
MoreFields description_fields(JsonWriter& json, const Network& network,
                              const AnalysisDescriptions& descriptions, const DescriptionOptions& options);

}  // namespace catchment
