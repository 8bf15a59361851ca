#pragma once

#include <functional>
#include <string_view>

#include "graph/basins/analysis_expressions.hpp"
#include "io/json/json_writer.hpp"

namespace catchment {

inline constexpr int kJsonFormat = 1;

/// Opens the outermost object, with the fields that every result has. The caller adds its own and closes it.
void begin_result(JsonWriter& json, const Model& model, const Count& states);

void write_state_list(JsonWriter& json, const std::vector<State>& states);
/// Writes "flips" into the open object.
void write_flips(JsonWriter& json, const Network& network, std::span<const Flip> flips);
/// Writes "expression" and "states", as far as `options` ask for them, into the open object.
void write_description(JsonWriter& json, const Network& network, const SetDescription& description,
                       const DescriptionOptions& options, const std::string& prefix = "");

/// Adds fields to an object of a result. It is called just before the object closes, with the path of its
/// array ("attractors", "commitment.sets", "commitment.edges", "phenotypes.list", "phenotypes.sets",
/// "phenotypes.edges") and its position there.
using MoreFields = std::function<void(std::string_view path, std::size_t index)>;

/// Writes "sets", with their members under `members_key`, and "edges", into the open object, which is `path`.
void write_diagram(JsonWriter& json, const Network& network, const Diagram& diagram,
                   std::string_view members_key, std::string_view path, const MoreFields& more = {});

/// Writes "phenotypes" into the open object.
void write_phenotypes(JsonWriter& json, const Network& network, const Phenotypes& phenotypes,
                      bool with_diagram, const MoreFields& more = {});

/// Writes whichever of "attractors", "commitment", "phenotypes" and "refined" the analysis has, into the
/// open object.
void write_analysis(JsonWriter& json, const Network& network, const Analysis& analysis,
                    const MoreFields& more = {});

/// For write_analysis: adds the descriptions to their sets. The arguments must outlive the result.
MoreFields description_fields(JsonWriter& json, const Network& network,
                              const AnalysisDescriptions& descriptions, const DescriptionOptions& options);

}  // namespace catchment
