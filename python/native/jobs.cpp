#include "python/native/jobs.hpp"

#include "io/shards/checkpoint.hpp"
#include "io/shards/shard.hpp"
#include "io/syntax/option_values.hpp"
#include "io/units/analysis_job.hpp"
#include "io/units/screen_job.hpp"
#include "python/native/fates.hpp"

namespace catchment::python {

SharedJob analysis_job(const Model& model, const Texts& markers, const Texts& names, bool cycle_free,
                       bool refine) {
  AnalysisOptions options = options_for(model, markers, names, cycle_free);
  options.refine = refine;
  return {std::make_shared<AnalysisJob>(model, options)};
}

SharedJob screen_job(const Model& model, const Texts& markers, const Texts& names, const Texts& genes,
                     unsigned depth) {
  return {std::make_shared<ScreenJob>(model, options_for(model, markers, names, false).markers,
                                      parse_variables(model, genes, "--genes"), depth)};
}

bool is_screen(const SharedJob& job) { return dynamic_cast<const ScreenJob*>(job.job.get()) != nullptr; }

Texts solve_job(const Run& run, const SharedJob& job, const std::optional<std::string>& checkpoint) {
  return solve_units(*job.job, run, Shard().units(*job.job), checkpoint);
}

std::pair<std::string, bool> solve_unit(const Run& run, const SharedJob& job, std::size_t unit) {
  std::pair<std::string, bool> result;
  job.job->solve(run, {&unit, 1}, [&](std::size_t, std::string record, bool lasting) {
    result = {std::move(record), lasting};
  });
  return result;
}

Answer join_job(const Run& run, const SharedJob& job, const Texts& records, const Texts& names) {
  if (const auto* screen = dynamic_cast<const ScreenJob*>(job.job.get()))
    return screen_answer(screen->model(), screen->join(records), names);
  const auto& analysis = dynamic_cast<const AnalysisJob&>(*job.job);
  return analysis_answer(analysis.model(), analysis.join(records, run), names);
}

std::tuple<SharedJob, Texts, Texts> read_shards(const Run& run, const Texts& paths) {
  MergedShards merged = merge_shards(paths, run);
  return {SharedJob{std::move(merged.job)}, std::move(merged.records), std::move(merged.print["--name"])};
}

}  // namespace catchment::python
