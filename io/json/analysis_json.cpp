#include "io/json/analysis_json.hpp"

#include "io/text/cover_text.hpp"

namespace catchment {
namespace {

// Writes an array of objects, whose fields `write_fields(i)` gives.
template <typename WriteFields>
void write_objects(JsonWriter& json, std::string_view parent, std::string_view key, std::size_t count,
                   const MoreFields& more, WriteFields write_fields) {
  const std::string path = (parent.empty() ? "" : std::string(parent) + ".") + std::string(key);
  json.key(key).begin_array();
  for (std::size_t i = 0; i < count; ++i) {
    json.begin_object();
    write_fields(i);
    if (more) more(path, i);
    json.end_object();
  }
  json.end_array();
}

void write_edges(JsonWriter& json, const Network& network, const Diagram& diagram, std::string_view path,
                 const MoreFields& more) {
  write_objects(json, path, "edges", diagram.edges.size(), more, [&](std::size_t i) {
    const Diagram::Edge& edge = diagram.edges[i];
    json.field("from", edge.from).field("to", edge.to).field("border", edge.border);
    if (!edge.flips.empty()) write_flips(json, network, edge.flips);
  });
}

void write_refinement(JsonWriter& json, const Network& network, const Analysis& analysis) {
  const Refinement& refined = *analysis.refined;
  json.key("refined").begin_object();
  write_objects(json, "refined", "sets", refined.diagram.sets.size(), {}, [&](std::size_t i) {
    json.field("attractors", analysis.commitment.sets[refined.commitment_set[i]].members);
    json.field("reaches", refined.diagram.sets[i].members).field("size", refined.diagram.sets[i].size);
  });
  write_edges(json, network, refined.diagram, "refined", {});
  json.end_object();
}

}  // namespace

void begin_result(JsonWriter& json, const Model& model, const Count& states) {
  json.begin_object().field("format", kJsonFormat).field("update", update_name(model.update()));
  json.field("variables", model.network().names()).field("states", states);
}

void write_flips(JsonWriter& json, const Network& network, std::span<const Flip> flips) {
  json.key("flips").begin_array();
  for (const Flip& flip : flips) {
    json.begin_object().field("variable", network.name(flip.variable)).field("to", flip.to ? 1 : 0);
    json.field("transitions", flip.transitions).end_object();
  }
  json.end_array();
}

void write_state_list(JsonWriter& json, const std::vector<State>& states) {
  json.begin_array();
  for (const State& state : states) json.value(state_text(state));
  json.end_array();
}

void write_description(JsonWriter& json, const Network& network, const SetDescription& description,
                       const DescriptionOptions& options, const std::string& prefix) {
  if (options.expression && description.cover) {
    json.field(prefix + "expression", cover_text(*description.cover, network));
  } else if (options.expression) {
    json.key(prefix + "expression").null();
  }
  if (options.list > 0) write_state_list(json.key(prefix + "states"), description.states);
}

void write_diagram(JsonWriter& json, const Network& network, const Diagram& diagram,
                   std::string_view members_key, std::string_view path, const MoreFields& more) {
  write_objects(json, path, "sets", diagram.sets.size(), more, [&](std::size_t i) {
    json.field(members_key, diagram.sets[i].members).field("size", diagram.sets[i].size);
  });
  write_edges(json, network, diagram, path, more);
}

void write_phenotypes(JsonWriter& json, const Network& network, const Phenotypes& phenotypes,
                      bool with_diagram, const MoreFields& more) {
  json.key("phenotypes").begin_object().key("markers").begin_array();
  for (const Variable marker : phenotypes.markers) json.value(network.name(marker));
  json.end_array();
  write_objects(json, "phenotypes", "list", phenotypes.list.size(), more, [&](std::size_t i) {
    json.field("pattern", phenotypes.list[i].pattern);
    phenotypes.existence ? json.field("input_combinations", phenotypes.existence->combinations[i])
                         : json.field("attractors", phenotypes.list[i].attractors);
  });
  if (with_diagram) write_diagram(json, network, phenotypes.diagram, "phenotypes", "phenotypes", more);
  json.end_object();
}

void write_analysis(JsonWriter& json, const Network& network, const Analysis& analysis,
                    const MoreFields& more) {
  const AnalysisOptions& options = analysis.options;
  if (!analysis.lists_attractors())
    return write_phenotypes(json, network, *analysis.phenotypes, options.basins, more);
  write_objects(json, "", "attractors", analysis.attractors.size(), more, [&](std::size_t i) {
    const Attractor& attractor = analysis.attractors[i];
    json.field("pattern", attractor.pattern())
        .field("state", state_text(attractor.state))
        .field("size", attractor.size);
    if (!options.basins) return;
    json.field("weak", attractor.weak).field("strong", attractor.strong);
    if (options.cycle_free) json.field("cycle_free", attractor.cycle_free);
  });
  if (options.basins) {
    json.key("commitment").begin_object();
    write_diagram(json, network, analysis.commitment, "attractors", "commitment", more);
    json.end_object();
  }
  if (analysis.phenotypes) write_phenotypes(json, network, *analysis.phenotypes, options.basins, more);
  if (analysis.refined) write_refinement(json, network, analysis);
}

MoreFields description_fields(JsonWriter& json, const Network& network,
                              const AnalysisDescriptions& descriptions, const DescriptionOptions& options) {
  return [&](std::string_view path, std::size_t i) {
    const auto write = [&](const std::vector<SetDescription>& list, const char* prefix) {
      if (i < list.size()) write_description(json, network, list[i], {.expression = true}, prefix);
    };
    if (path == "attractors" && options.any()) {
      write_description(json, network, descriptions.attractors[i], options);
      write(descriptions.weak, "weak_");
      write(descriptions.strong, "strong_");
      write(descriptions.cycle_free, "cycle_free_");
    }
    if (path == "commitment.sets") write(descriptions.commitment_sets, "");
    if (path == "phenotypes.sets") write(descriptions.phenotype_sets, "");
  };
}

}  // namespace catchment
