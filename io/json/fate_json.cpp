#include "io/json/fate_json.hpp"

#include "io/json/analysis_json.hpp"
#include "io/json/flips_json.hpp"
#include "io/syntax/cover_text.hpp"

namespace catchment {

void write_decisions(JsonWriter& json, const Model& model, const Analysis& analysis, const Borders& borders) {
  const Network& network = model.network();
  const auto attractors = losing_flips(analysis.commitment, analysis.attractors.size());
  const auto phenotypes = analysis.phenotypes
                              ? losing_flips(analysis.phenotypes->diagram, analysis.phenotypes->list.size())
                              : std::vector<std::vector<Flip>>();
  const auto write_lost = [&](const std::vector<Flip>& flips) {
    write_flips(json.key("lost").begin_object(), network, flips);
    json.end_object();
  };
  const auto write_border = [&](const std::vector<SetDescription>& descriptions, std::size_t edge) {
    if (descriptions.empty()) return;
    json.key("expression");
    descriptions[edge].cover ? json.value(cover_text(*descriptions[edge].cover, network)) : json.null();
  };
  begin_result(json, model, analysis.states);
  write_analysis(json, network, analysis, [&](std::string_view path, std::size_t i) {
    if (path == "attractors") write_lost(attractors[i]);
    if (path == "phenotypes.list") write_lost(phenotypes[i]);
    if (path == "commitment.edges") write_border(borders.commitment, i);
    if (path == "phenotypes.edges") write_border(borders.phenotypes, i);
  });
  json.end_object();
}

void write_interventions(JsonWriter& json, const Model& model, const Count& states,
                         const Interventions& found) {
  begin_result(json, model, states);
  json.field("basin", found.question.strong ? "strong" : "weak").field("distance", found.distance());
  json.key("interventions").begin_array();
  for (const Intervention& intervention : found.smallest) {
    json.begin_array();
    for (const Variable v : intervention.flips) json.value(model.network().name(v));
    json.end_array();
  }
  json.end_array();
  if (found.question.start == InterventionStart::SomeStateOfAttractor) {
    json.key("starts").begin_array();
    for (const Intervention& intervention : found.smallest) json.value(state_text(intervention.from));
    json.end_array();
  }
  json.end_object();
}

void write_probabilities(JsonWriter& json, const Model& model, const Probabilities& found) {
  begin_result(json, model, found.analysis->states);
  json.field("method", found.sampled ? "sampled" : "exact");
  if (found.sampled) json.field("walks", found.options.walks).field("seed", found.options.seed);
  json.field("starts", found.starts).field("undecided", found.undecided);
  write_analysis(json, model.network(), *found.analysis, [&](std::string_view path, std::size_t i) {
    if (path != "attractors" && path != "phenotypes.list") return;
    const Chance& chance = (path == "attractors" ? found.attractors : found.phenotypes)[i];
    json.field("probability", chance.probability).field("error", chance.error);
  });
  json.end_object();
}

}  // namespace catchment
