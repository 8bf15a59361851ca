#include "io/units/analysis_job.hpp"

#include "engine/base/errors.hpp"
#include "io/shards/stored_values.hpp"

namespace catchment {
namespace {

std::string analysis_options_record(const AnalysisOptions& options, const std::vector<Variable>& cut) {
  RecordWriter record;
  record.number(options.cycle_free ? 1 : 0).number(options.refine ? 1 : 0);
  return record.indices(options.markers).indices(cut).take();
}

}  // namespace

AnalysisJob::AnalysisJob(const Model& model, const AnalysisOptions& options)
    : AnalysisJob(model, options, inputs_to_cut(model)) {}

AnalysisJob::AnalysisJob(Model model, const AnalysisOptions& options, const std::vector<Variable>& cut)
    : Job(std::move(model), kKind, analysis_options_record(options, cut)),
      options_{.cycle_free = options.cycle_free, .refine = options.refine, .markers = options.markers} {
  blocks_ = blocks_of_cut(this->model(), cut);
}

std::unique_ptr<Job> AnalysisJob::parse(Model model, RecordReader& options) {
  const AnalysisOptions asked{
      .cycle_free = options.flag(), .refine = options.flag(), .markers = options.indices(model.size())};
  const std::vector<Variable> cut = options.indices(model.size());
  if (cut.size() > kMostCutInputs) throw InputError("the job has more blocks than this version can make");
  return std::make_unique<AnalysisJob>(std::move(model), asked, cut);
}

void AnalysisJob::solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const {
  run.for_each_unit(units.size(), unit_name(), [&](std::size_t i) {
    RecordWriter record;
    store_analysis(record, analyze(model_of_block(model(), blocks_.at(units[i])), run, options_));
    done(units[i], record.take(), true);
  });
}

Count AnalysisJob::states(std::size_t /*unit*/, std::string_view record) const {
  return RecordReader(record).count();
}

Analysis AnalysisJob::join(std::vector<std::string> records, const Run& run) const {
  constexpr std::size_t kBytesPerItem = 400;  // In a part, in the whole, and in the forms between.
  Reservation reservation(run, "joining the blocks of input combinations");
  std::vector<Analysis> parts;
  parts.reserve(records.size());
  for (std::string& stored : records) {
    run.poll();
    const std::string text = std::move(stored);
    RecordReader record(text);
    const Analysis& part = parts.emplace_back(load_analysis(record, model(), options_));
    reservation.grow(kBytesPerItem *
                     (part.attractors.size() + part.commitment.sets.size() + part.commitment.edges.size()));
  }
  return join_analyses(parts);
}

}  // namespace catchment
