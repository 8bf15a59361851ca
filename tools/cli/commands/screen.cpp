#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/figures/fate_figures.hpp"
#include "io/json/screen_json.hpp"
#include "io/terminal/screen_text.hpp"
#include "io/units/screen_job.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/output_file.hpp"
#include "tools/cli/unit_options.hpp"

namespace catchment::cli {

void print_screen_result(Invocation& call, const Model& model, const Screen& screen,
                         const FigureOutput& output) {
  const PhenotypeNames names(call.list("--name"), screen.markers.size());
  warn_of_unused_names(call, names, screen);
  if (call.json()) {
    JsonWriter json(call.out());
    write_screen(json, model, screen);
  } else {
    print_screen(call.out(), model, screen, names, call.rows());
  }
  output.write([&](PlotFormat format) { return screen_file(model, screen, names, format, call.run()); });
  if (screen.unsolved() == screen.rows.size())
    throw LimitError("no mutant was solved: " + screen.wild_type().result.limit);
  if (screen.unsolved() > 0)
    call.warn(fmt::format("{} of {} mutants reached a limit, and are listed as such", screen.unsolved(),
                          screen.rows.size()));
}

namespace {

void run_screen(Invocation& call) {
  const Model& model = call.model();
  const std::vector<Variable> markers = analysis_options(call).markers;
  // A mistake in these should show before the long work.
  const PhenotypeNames names(call.list("--name"), markers.size());
  const FigureOutput output(call, false);
  if (call.has("--output") && call.has("--shard"))
    throw InputError("a shard is no whole screen: give -o to 'catchment merge'");
  const std::vector<Variable> genes = parse_variables(model, call.list("--genes"), "--genes");
  const ScreenJob job(model, markers, genes, static_cast<unsigned>(call.number("--depth", 1, 1, 2)));
  if (const auto records = run_job(call, job)) print_screen_result(call, model, job.join(*records), output);
}

const Registration kScreenCommand({
    "screen",
    75,
    "The phenotype sets of every knock-out and knock-in; --timeout is for each mutant",
    Takes::Analysis,
    with_unit_options({
        {"--markers", "A,B", "The variables that make a phenotype", true, true},
        name_option(),
        {"--genes", "A,B", "Mutate only these variables", true},
        {"--depth", "1|2", "2 adds every double mutant"},
        {"-o,--output", "FILE", "Also write a heat map (.svg, .pdf, .png), or all shares (.csv)"},
    }),
    {"catchment screen model.bnet --markers Apoptosis,Proliferation -o screen.csv",
     "catchment screen model.bnet --markers Apoptosis --genes TP53,RAS,PTEN --depth 2 --json"},
    run_screen,
});

}  // namespace
}  // namespace catchment::cli
