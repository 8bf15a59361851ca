#include "graph/basins/analysis.hpp"
#include "io/json/analysis_json.hpp"
#include "io/json/query_json.hpp"
#include "io/terminal/analysis_text.hpp"
#include "io/terminal/description_text.hpp"
#include "io/units/analysis_job.hpp"
#include "tools/cli/description_options.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/unit_options.hpp"

namespace catchment::cli {

void print_analysis_result(Invocation& call, const Model& model, const Analysis& analysis) {
  const PhenotypeNames names(call.list("--name"), analysis.options.markers.size());
  const DescriptionOptions describe = description_options(call);
  if (model.conditions().from && analysis.states.is_zero())
    call.warn("--from holds in no state, so there is nothing to analyse");
  warn_of_unused_names(call, names, analysis);
  const ChosenSets chosen = sets_to_describe(call, analysis);
  const AnalysisDescriptions descriptions = describe_analysis(model, call.run(), analysis, describe, chosen);
  if (!call.json()) {
    print_analysis(call.out(), model, analysis, names, call.rows());
    return print_descriptions(call.out(), model, analysis, chosen, descriptions, describe);
  }
  JsonWriter json(call.out());
  begin_result(json, model, analysis.states);
  write_analysis(json, model.network(), analysis,
                 description_fields(json, model.network(), descriptions, describe));
  json.end_object();
}

namespace {

void run_analyze(Invocation& call) {
  const Model& model = call.model();
  AnalysisOptions options = analysis_options(call);
  options.refine = call.has("--refine");
  // A mistake in these should show before the long work.
  const PhenotypeNames names(call.list("--name"), options.markers.size());
  description_options(call);
  if (!runs_in_units(call)) return print_analysis_result(call, model, analyze(model, call.run(), options));
  const AnalysisJob job(model, options);
  if (auto records = run_job(call, job))
    print_analysis_result(call, model, job.join(std::move(*records), call.run()));
}

const Registration kAnalyzeCommand({
    "analyze",
    0,
    "Attractors, their three basins, and the commitment diagram",
    Takes::Analysis,
    with_unit_options(with_description_options({
        {"--markers", "A,B", "Also group the attractors into phenotypes by these variables", true},
        name_option(),
        {"--refine", "", "Also split the commitment sets by which of them each state can reach"},
    })),
    {"catchment analyze model.bnet", "catchment analyze model.bnet --set 'EGF=1,*=0' --mutate TP53=0",
     "catchment analyze model.bnet --markers Apoptosis,Proliferation --name 10=Death --json"},
    run_analyze,
});

}  // namespace
}  // namespace catchment::cli
