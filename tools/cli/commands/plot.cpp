#include "io/figures/plot.hpp"

#include "engine/slices/slices.hpp"
#include "io/attractor_choice.hpp"
#include "io/json/analysis_json.hpp"
#include "io/text/atomic_file.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/output_file.hpp"

namespace catchment::cli {
namespace {

void run_plot(Invocation& call) {
  const PlotKind kind = parse_plot_kind(call.value("KIND").value_or(""));
  const std::filesystem::path file = output_file(call);
  const auto attractor = call.value("--attractor");
  const PlotRequest request{kind,
                            plot_format_of(file),
                            call.has("--log"),
                            call.has("--fold"),
                            call.number("--top", 0, 1),
                            attractor ? std::optional(parse_attractor_index(*attractor)) : std::nullopt};
  const AnalysisOptions options = analysis_options(call);
  const PhenotypeNames names(call.list("--name"), options.markers.size());
  const std::string bytes =
      plot(call.model(), options, names, request, call.run(),
           [&](const Analysis& analysis) { warn_of_unused_names(call, names, analysis); });
  const Count states = call.json() ? count_states(call.model(), call.run()) : 0;
  write_file(file, [&](std::ostream& out) { out << bytes; });
  if (!call.json()) {
    call.out() << "Wrote " << file.string() << '\n';
    return;
  }
  JsonWriter json(call.out());
  begin_result(json, call.model(), states);
  json.end_object();
}

const Registration kPlotCommand({
    "plot",
    21,
    "One figure as SVG, PDF or PNG, a graph as DOT or GraphML, or its table as CSV",
    Takes::Analysis,
    with_marker_options({
        {"-o,--output", "FILE", "The extension picks the format: .svg, .pdf, .png, .dot, .graphml or .csv",
         false, true},
        {"--top", "N", "Show only the N largest attractors or sets (default: as many as can be read)"},
        {"--log", "", "basins: a logarithmic axis, for tiny basins"},
        {"--fold", "", "commitment: one panel for all input combinations of one shape"},
        {"--attractor", "A0", "stg: colour by this attractor's three basins, not by commitment set"},
    }),
    {"catchment plot basins model.bnet --log -o basins.pdf",
     "catchment plot commitment model.bnet --fold -o diagram.svg",
     "catchment plot phenotype-pie model.bnet --markers Apoptosis,Proliferation --name 10=Death -o fates.png",
     "catchment plot stg model.bnet --set 'EGF=1,*=0' --attractor A1 -o states.svg",
     "catchment plot attractors model.bnet -o attractors.csv"},
    run_plot,
    {{"KIND", "KIND", plot_kind_names(), false, true}},
});

}  // namespace
}  // namespace catchment::cli
