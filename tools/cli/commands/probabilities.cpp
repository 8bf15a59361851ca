#include "io/figures/fate_figures.hpp"
#include "io/json/fate_json.hpp"
#include "io/syntax/formula_parser.hpp"
#include "io/terminal/probability_text.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/output_file.hpp"

namespace catchment::cli {
namespace {

void run_probabilities(Invocation& call) {
  const Model& model = call.model();
  ProbabilityOptions options{analysis_options(call).markers};
  if (const auto init = call.value("--init"))
    options.init = parse_expression(*init, model.network(), model.levels(), "--init");
  options.method = parse_probability_method(call.value("--method").value_or("auto"));
  options.walks = call.number("--walks", options.walks, 1);
  options.seed = call.number("--seed", options.seed);
  const PhenotypeNames names(call.list("--name"), options.markers.size());
  const FigureOutput output(call, false);
  const Probabilities found = find_probabilities(model, call.run(), options);
  warn_of_unused_names(call, names, *found.analysis);
  output.write([&](PlotFormat format) {
    return probabilities_file(AnalysisView(model, *found.analysis, names), found, format, call.run());
  });
  if (!call.json()) return print_probabilities(call.out(), model, found, names, call.rows());
  JsonWriter json(call.out());
  write_probabilities(json, model, found);
}

const Registration kProbabilitiesCommand({
    "probabilities",
    17,
    "The chance of ending in each attractor and phenotype",
    Takes::Analysis,
    with_marker_options({
        {"--init", "EXPR", "Start uniformly in the states where this holds (default: in all)"},
        {"--method", "auto|exact|sampled",
         "auto (default) solves to 1e-9 if the undecided states are few enough, and else samples"},
        {"--walks", "N", "When sampling, the number of walks (default 100000)"},
        {"--seed", "N", "When sampling, equal seeds give equal results (default 1)"},
        {"-o,--output", "FILE",
         "Also write the pies of probabilities and sets (.svg, .pdf, .png), or the table (.csv)"},
    }),
    {"catchment probabilities model.bnet --markers Apoptosis,Proliferation -o pies.svg",
     "catchment probabilities model.bnet --init 'EGF & !TP53' --method sampled --walks 1000000"},
    run_probabilities,
});

}  // namespace
}  // namespace catchment::cli
