#include "io/json/query_json.hpp"

#include "io/syntax/cover_text.hpp"

namespace catchment {
namespace {

void write_state_list(JsonWriter& json, const std::vector<State>& states) {
  json.begin_array();
  for (const State& state : states) json.value(state_text(state));
  json.end_array();
}

void write_description(JsonWriter& json, const Network& network, const SetDescription& description,
                       const DescriptionOptions& options, const std::string& prefix = "") {
  if (options.expression && description.cover) {
    json.field(prefix + "expression", cover_text(*description.cover, network));
  } else if (options.expression) {
    json.key(prefix + "expression").null();
  }
  if (options.list > 0) write_state_list(json.key(prefix + "states"), description.states);
}

void write_target_basins(JsonWriter& json, const Network& network, const TargetBasins& basins,
                         const BasinOptions& options) {
  const auto write = [&](const char* size_key, const char* prefix, const DescribedSet& set) {
    json.field(size_key, set.size);
    write_description(json, network, set.description, options.describe, prefix);
  };
  write("size", "", basins.target);
  write("weak", "weak_", basins.weak);
  write("strong", "strong_", basins.strong);
  if (options.cycle_free) write("cycle_free", "cycle_free_", basins.cycle_free);
}

}  // namespace

void write_check(JsonWriter& json, const Network& network, const CheckResult& result,
                 const CheckOptions& options) {
  json.field("answer", result.answer());
  for (const auto& [name, set] : {std::pair{"init", &result.init},
                                  {"accepting", &result.accepting},
                                  {"init_accepting", &result.init_accepting}}) {
    json.key(name).begin_object().field("size", set->size);
    write_description(json, network, set->description, options.describe);
    json.end_object();
  }
  if (result.failing) json.field("failing_state", state_text(*result.failing));
  if (!result.evidence) return;
  json.key(result.evidence->witness ? "witness" : "counterexample");
  if (result.evidence->states.empty()) {
    json.null();
  } else {
    write_state_list(json, result.evidence->states);
  }
}

void write_basins(JsonWriter& json, const Network& network, const Basins& basins,
                  std::span<const Subspace> patterns) {
  json.key("targets").begin_array();
  for (std::size_t i = 0; i < basins.targets.size(); ++i) {
    json.begin_object();
    if (!patterns.empty()) json.field("pattern", patterns[i].pattern());
    write_target_basins(json, network, basins.targets[i], basins.options);
    json.end_object();
  }
  json.end_array().key("union").begin_object();
  write_target_basins(json, network, basins.together, basins.options);
  json.end_object().key("commitment").begin_object();
  write_diagram(
      json, network, basins.commitment, "targets", "commitment", [&](std::string_view path, std::size_t i) {
        if (path == "commitment.sets")
          write_description(json, network, basins.commitment_descriptions[i], basins.options.describe);
      });
  json.field("rest", basins.rest()).end_object().field("rest", basins.rest());
}

void write_trap_spaces(JsonWriter& json, std::span<const Subspace> spaces) {
  json.key("minimal").begin_array();
  for (const Subspace& space : spaces) json.value(space.pattern());
  json.end_array();
}

void write_trap_space_around(JsonWriter& json, const std::optional<Subspace>& space) {
  if (space) {
    json.field("trap_space", space->pattern());
  } else {
    json.key("trap_space").null();
  }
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
