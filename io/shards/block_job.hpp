#pragma once

#include "engine/base/errors.hpp"
#include "graph/slices/slice_driver.hpp"
#include "io/shards/job.hpp"

namespace catchment {

/// A job whose units are blocks of input combinations: those that agree on the inputs of a cut.
class BlockJob : public Job {
 public:
  std::size_t units() const final { return blocks_.size(); }
  const char* unit_name() const final { return "blocks of input combinations"; }
  Count states(std::size_t /*unit*/, std::string_view record) const final {
    return RecordReader(record).count();
  }

  void solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const final {
    run.for_each_unit(units.size(), unit_name(), [&](std::size_t i) {
      RecordWriter record;
      solve_block(record, model_of_block(model(), blocks_.at(units[i])), run);
      done(units[i], record.take(), true);
    });
  }

 protected:
  /// The cut is stored after the question's own `options`.
  BlockJob(Model model, std::string_view question, RecordWriter options, const std::vector<Variable>& cut)
      : Job(std::move(model), question, options.indices(cut).take()),
        blocks_(blocks_of_cut(this->model(), cut)) {}

  static std::vector<Variable> read_cut(const Model& model, RecordReader& options) {
    std::vector<Variable> cut = options.indices(model.size());
    if (cut.size() > kMostCutInputs) throw InputError("the job has more blocks than this version can make");
    return cut;
  }

  const std::vector<InputBlock>& blocks() const { return blocks_; }

 private:
  /// The record must start with the number of the block's states.
  virtual void solve_block(RecordWriter& record, const Model& block, const Run& run) const = 0;

  std::vector<InputBlock> blocks_;
};

}  // namespace catchment
