#pragma once

#include "graph/basins/analysis.hpp"
#include "io/shards/job.hpp"

namespace catchment {

/// An analysis whose units are blocks of input combinations: those that agree on up to ten of the inputs.
class AnalysisJob : public Job {
 public:
  static constexpr std::string_view kKind = "analyze";

  /// Of `options`, only `cycle_free`, `refine` and `markers` count.
  AnalysisJob(const Model& model, const AnalysisOptions& options);
  /// Makes the blocks from the open inputs `cut`.
  AnalysisJob(Model model, const AnalysisOptions& options, const std::vector<Variable>& cut);
  static std::unique_ptr<Job> parse(Model model, RecordReader& options);

  std::size_t units() const override { return blocks_.size(); }
  const char* unit_name() const override { return "blocks of input combinations"; }
  void solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const override;
  Count states(std::size_t unit, std::string_view record) const override;

  /// What analyze() gives for the whole model, from the records of all units.
  Analysis join(std::vector<std::string> records, const Run& run) const;

 private:
  AnalysisOptions options_;
  std::vector<std::vector<Assignment>> blocks_;
};

}  // namespace catchment
