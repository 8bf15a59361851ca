#include "engine/base/errors.hpp"
#include "io/shards/shard.hpp"
#include "io/units/analysis_job.hpp"
#include "io/units/screen_job.hpp"
#include "tools/cli/description_options.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/unit_options.hpp"

namespace catchment::cli {
namespace {

// The shards' own print options, and over them those given to merge.
Arguments merged_arguments(const Invocation& call, const PrintOptions& stored) {
  Arguments arguments;
  for (const char* option : kPrintOptions) {
    if (const auto found = stored.find(option); found != stored.end()) arguments[option] = found->second;
    if (call.has(option)) arguments[option] = call.values(option);
  }
  for (const char* option : {"--threads", "--memory", "--output"}) {
    if (call.has(option)) arguments[option] = call.values(option);
  }
  if (call.has("--text")) arguments.erase("--json");
  if (call.has("--rows") && !call.has("--all")) arguments.erase("--all");
  return arguments;
}

void run_merge(Invocation& call) {
  if (call.json() && call.has("--text")) throw InputError("--json and --text exclude each other; drop one");
  MergedShards merged = merge_shards(call.values("FILE"), Run());
  Invocation whole(merged_arguments(call, merged.print), call.command_line());
  const Model& model = merged.job->model();
  if (const auto* screen = dynamic_cast<const ScreenJob*>(merged.job.get()))
    return print_screen_result(whole, model, screen->join(merged.records), FigureOutput(whole, false));
  if (call.has("--output")) throw InputError("-o is only for the shards of a screen; drop it");
  const auto& job = dynamic_cast<const AnalysisJob&>(*merged.job);
  print_analysis_result(whole, model, job.join(std::move(merged.records), whole.run()));
}

const Registration kMergeCommand({
    "merge",
    95,
    "Join the shards of 'analyze' or 'screen', and print what one run would have",
    Takes::Nothing,
    with_description_options({
        {"FILE", "FILE", "The output of each --shard K/N, in any order", true, true},
        {"--json", "", "Print JSON, even if the shards were run without --json"},
        {"--text", "", "Print text, even if the shards were run with --json"},
        name_option(),
        {"-o,--output", "FILE",
         "For a screen: also write a heat map (.svg, .pdf, .png), or all shares (.csv)"},
        {"--all", "", "Print long lists whole"},
        {"--rows", "N", "Cut long lists after N items"},
        {"--threads", "N", "Default: all cores"},
        {"--memory", "SIZE", "Such as 500M or 4G"},
    }),
    {"catchment analyze model.bnet --json --shard 1/2 > part1.json",
     "catchment analyze model.bnet --json --shard 2/2 > part2.json", "catchment merge part1.json part2.json"},
    run_merge,
});

}  // namespace
}  // namespace catchment::cli
