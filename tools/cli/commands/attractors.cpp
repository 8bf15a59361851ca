#include "graph/trap_spaces/trap_spaces.hpp"
#include "io/json/analysis_json.hpp"
#include "io/json/query_json.hpp"
#include "io/terminal/analysis_text.hpp"
#include "io/terminal/description_text.hpp"
#include "io/text/wording.hpp"
#include "tools/cli/description_options.hpp"

namespace catchment::cli {
namespace {

void run_attractors(Invocation& call) {
  const Model& model = call.model();
  const DescriptionOptions describe = description_options(call);
  const Analysis analysis = analyze(model, call.run(), {.basins = false});
  const ChosenSets chosen = sets_to_describe(call, analysis);
  const AnalysisDescriptions descriptions = describe_analysis(model, call.run(), analysis, describe, chosen);
  const auto trap_spaces = trap_spaces_around(model, call.run(), analysis.attractors);
  if (!call.json()) {
    print_model_summary(call.out(), model, analysis.states);
    print_attractors(call.out(), model, analysis, call.rows(), trap_spaces);
    return print_descriptions(call.out(), model, analysis, chosen, descriptions, describe);
  }
  JsonWriter json(call.out());
  begin_result(json, model, analysis.states);
  const MoreFields described = description_fields(json, model.network(), descriptions, describe);
  write_analysis(json, model.network(), analysis, [&](std::string_view path, std::size_t i) {
    write_trap_space_around(json, trap_spaces[i]);
    described(path, i);
  });
  json.end_object();
}

const Registration kAttractorsCommand({
    "attractors",
    -5,
    "The steady states and cyclic attractors alone",
    Takes::Analysis,
    with_description_options({}),
    {"catchment attractors model.bnet", "catchment attractors model.bnet --update synchronous --json"},
    run_attractors,
});

}  // namespace
}  // namespace catchment::cli
