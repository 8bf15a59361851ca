#include "io/units/analysis_job.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "io/shards/stored_values.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostCutInputs = 10;

// Equal slices are solved once only within a block. Cutting at the inputs that most rules read parts the
// fewest.
std::vector<Variable> inputs_to_cut(const Model& model) {
  std::vector<std::size_t> readers(model.size());
  for (Variable v = 0; v < model.size(); ++v) for_each_read(model.rule(v), [&](Variable u) { ++readers[u]; });
  std::vector<Variable> inputs = model.open_inputs();
  std::stable_sort(inputs.begin(), inputs.end(),
                   [&](Variable a, Variable b) { return readers[a] > readers[b]; });
  inputs.resize(std::min(inputs.size(), kMostCutInputs));
  return inputs;
}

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
  for (std::size_t values = 0; values < std::size_t{1} << cut.size(); ++values) {
    std::vector<Assignment> block;
    for (std::size_t i = 0; i < cut.size(); ++i) block.push_back({cut[i], ((values >> i) & 1U) != 0});
    if (holds_in_an_admissible_state(Expression::cube(block), this->model().levels().accepted))
      blocks_.push_back(std::move(block));
  }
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
    const std::vector<Assignment>& block = blocks_.at(units[i]);
    Conditions conditions = model().conditions();
    conditions.set.insert(conditions.set.end(), block.begin(), block.end());
    RecordWriter record;
    store_analysis(record, analyze(Model(model().shared_network(), std::move(conditions)), run, options_));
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
