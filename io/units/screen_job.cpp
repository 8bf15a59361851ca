#include "io/units/screen_job.hpp"

#include <algorithm>

#include "io/shards/stored_values.hpp"

namespace catchment {
namespace {

std::string screen_options_record(const std::vector<Variable>& markers, std::vector<Variable> genes,
                                  unsigned depth) {
  std::sort(genes.begin(), genes.end());
  return RecordWriter().indices(markers).indices(genes).number(depth).take();
}

}  // namespace

ScreenJob::ScreenJob(Model model, std::vector<Variable> markers, const std::vector<Variable>& genes,
                     unsigned depth)
    : Job(std::move(model), kKind, screen_options_record(markers, genes, depth)),
      markers_(std::move(markers)),
      mutants_(list_mutants(this->model(), genes, depth)) {}

std::unique_ptr<Job> ScreenJob::parse(Model model, RecordReader& options) {
  std::vector<Variable> markers = options.indices(model.size());
  const std::vector<Variable> genes = options.indices(model.size());
  return std::make_unique<ScreenJob>(std::move(model), std::move(markers), genes, options.index(UINT32_MAX));
}

void ScreenJob::solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const {
  std::vector<Mutant> mutants;
  mutants.reserve(units.size());
  for (const std::size_t unit : units) mutants.push_back(mutants_.at(unit));
  solve_mutants(model(), run, mutants, markers_, [&](std::size_t i, const MutantResult& result) {
    RecordWriter record;
    store_phenotypes(record.count(result.states).text(result.limit), result.phenotypes);
    done(units[i], record.take(), result.solved());
  });
}

Count ScreenJob::states(std::size_t unit, std::string_view record) const {
  return mutants_.at(unit).empty() ? RecordReader(record).count() : Count();
}

Screen ScreenJob::join(const std::vector<std::string>& records) const {
  std::vector<MutantResult> results;
  results.reserve(mutants_.size());
  for (std::size_t unit = 0; unit < mutants_.size(); ++unit) {
    RecordReader record(records.at(unit));
    MutantResult& result = results.emplace_back(MutantResult{mutants_[unit], record.count()});
    result.limit = record.text();
    result.phenotypes = load_phenotypes(record, markers_, UINT32_MAX);
  }
  return rank_mutants(std::move(results), markers_);
}

}  // namespace catchment
