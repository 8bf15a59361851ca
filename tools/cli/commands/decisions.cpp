#include "io/figures/fate_figures.hpp"
#include "io/json/fate_json.hpp"
#include "io/terminal/decision_text.hpp"
#include "tools/cli/description_options.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/output_file.hpp"

namespace catchment::cli {
namespace {

void run_decisions(Invocation& call) {
  const Model& model = call.model();
  AnalysisOptions options = analysis_options(call);
  options.flips = true;
  options.cycle_free = options.cycle_free && call.json();
  const PhenotypeNames names(call.list("--name"), options.markers.size());
  const DescriptionOptions describe = description_options(call);
  const FigureOutput output(call, true);
  const Analysis analysis = analyze(model, call.run(), options);
  warn_of_unused_names(call, names, analysis);
  const auto borders_of = [&](bool phenotypes) -> std::vector<SetDescription> {
    if (!describe.expression || (phenotypes && !analysis.phenotypes)) return {};
    const Diagram& diagram = phenotypes ? analysis.phenotypes->diagram : analysis.commitment;
    return describe_borders(model, call.run(), analysis, phenotypes,
                            widest_edges(diagram, call.json() ? SIZE_MAX : call.rows()), describe.max_terms);
  };
  output.write([&](PlotFormat format) {
    return decisions_file(AnalysisView(model, analysis, names), format, call.run());
  });
  if (!call.json()) {
    const std::vector<SetDescription> borders = borders_of(analysis.phenotypes.has_value());
    return print_decisions(call.out(), model, analysis, names, call.rows(), borders, describe.max_terms);
  }
  const Borders borders{borders_of(false), borders_of(true)};
  JsonWriter json(call.out());
  write_decisions(json, model, analysis, borders);
}

const Registration kDecisionsCommand({
    "decisions",
    15,
    "Which flips decide between the attractors or phenotypes",
    Takes::Analysis,
    with_marker_options({
        {"--expression", "", "Also write each border as an expression that the next query can use"},
        max_terms_option(),
        {"-o,--output", "FILE",
         "Also write the diagram with its chief flips (.svg, .pdf, .png, .dot, .graphml), or all flips "
         "(.csv)"},
    }),
    {"catchment decisions model.bnet --expression",
     "catchment decisions model.bnet --markers Apoptosis,Proliferation -o decisions.svg"},
    run_decisions,
});

}  // namespace
}  // namespace catchment::cli
