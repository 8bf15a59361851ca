#pragma once

#include "graph/control/screen.hpp"
#include "io/shards/job.hpp"

namespace catchment {

/// A screen whose units are its mutants, in the order of list_mutants.
class ScreenJob : public Job {
 public:
  static constexpr std::string_view kKind = "screen";

  ScreenJob(Model model, std::vector<Variable> markers, const std::vector<Variable>& genes, unsigned depth);
  static std::unique_ptr<Job> parse(Model model, RecordReader& options);

  std::size_t units() const override { return mutants_.size(); }
  const char* unit_name() const override { return "mutants"; }
  void solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const override;
  Count states(std::size_t unit, std::string_view record) const override;

  /// The screen, from the records of all units.
  Screen join(const std::vector<std::string>& records) const;

 private:
  std::vector<Variable> markers_;
  std::vector<Mutant> mutants_;
};

}  // namespace catchment
