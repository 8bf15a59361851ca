#include "engine/base/errors.hpp"
#include "graph/slices/slice_driver.hpp"
#include "io/figures/tables.hpp"
#include "io/questions/questions.hpp"
#include "io/shards/shard.hpp"
#include "io/shards/stored_values.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/description_text.hpp"

namespace catchment {
namespace {

struct AnalyzeAnswer : Answer {
  AnalyzeAnswer(const Request& request, std::shared_ptr<const Analysis> found, const Run& run)
      : Answer(request),
        names(request.values("name"), found->options.markers.size()),
        describe(request.description()) {
    rest_on(std::move(found), names);
    if (!describe.any()) return;
    chosen = shown_sets(*analysis, request.rows());
    descriptions = describe_analysis(model, run, *analysis, describe, chosen);
  }

  PhenotypeNames names;
  DescriptionOptions describe;
  ChosenSets chosen;
  AnalysisDescriptions descriptions;

  void write_fields(JsonWriter& json) const override {
    write_analysis(json, model.network(), *analysis,
                   description_fields(json, model.network(), descriptions, describe));
  }

  void print(std::ostream& out, std::size_t rows) const override {
    print_analysis(out, model, *analysis, names, rows);
    print_descriptions(out, model, *analysis, chosen, descriptions, describe);
  }

  Table table() const override {
    return attractor_table({model, *analysis, names}, identity_substitution(analysis->attractors.size()), {});
  }
};

std::string analysis_options_record(const AnalysisOptions& options, const std::vector<Variable>& cut) {
  RecordWriter record;
  record.number(options.cycle_free ? 1 : 0).number(options.refine ? 1 : 0);
  return record.indices(options.markers).indices(cut).take();
}

// Its units are blocks of input combinations: those that agree on the inputs of `cut`.
class AnalysisJob : public Job {
 public:
  AnalysisJob(Model model, AnalysisOptions options, const std::vector<Variable>& cut)
      : Job(std::move(model), "analyze", analysis_options_record(options, cut)),
        options_(std::move(options)),
        blocks_(blocks_of_cut(this->model(), cut)) {}

  static std::unique_ptr<Job> read(Model model, RecordReader& options) {
    const AnalysisOptions asked{
        .cycle_free = options.flag(), .refine = options.flag(), .markers = options.indices(model.size())};
    const std::vector<Variable> cut = options.indices(model.size());
    if (cut.size() > kMostCutInputs) throw InputError("the job has more blocks than this version can make");
    return std::make_unique<AnalysisJob>(std::move(model), asked, cut);
  }

  std::size_t units() const override { return blocks_.size(); }
  const char* unit_name() const override { return "blocks of input combinations"; }
  Count states(std::size_t /*unit*/, std::string_view record) const override {
    return RecordReader(record).count();
  }

  void solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const override {
    run.for_each_unit(units.size(), unit_name(), [&](std::size_t i) {
      RecordWriter record;
      store_analysis(record, analyze(model_of_block(model(), blocks_.at(units[i])), run, options_));
      done(units[i], record.take(), true);
    });
  }

  SharedAnswer join(Texts records, const Request& request, const Run& run) const override {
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
    return std::make_shared<AnalyzeAnswer>(
        request, std::make_shared<const Analysis>(join_analyses(std::move(parts))), run);
  }

 private:
  AnalysisOptions options_;
  std::vector<InputBlock> blocks_;
};

AnalysisOptions analysis_options(const Request& request) {
  request.description();  // A mistake in it should show before the long work.
  return {.cycle_free = request.flag("cycle_free", true),
          .refine = request.flag("refine"),
          .markers = request.markers().variables};
}

std::unique_ptr<Job> analysis_job(const Request& request, const Run& run) {
  const AnalysisOptions options = analysis_options(request);
  if (!request.has("shard")) warn_of_long_listing(request.model, run);
  return std::make_unique<AnalysisJob>(request.model, options, inputs_to_cut(request.model));
}

SharedAnswer answer_analyze(const Request& request, const Run& run) {
  if (request.has("shard") || request.has("checkpoint"))
    return solve_job(analysis_job(request, run), request, run);
  return std::make_shared<AnalyzeAnswer>(request, request.analysis_with(analysis_options(request), run), run);
}

}  // namespace

Question analyze_question() {
  return {"analyze",
          "Attractors, their three basins, and the commitment diagram",
          with_job_parameters(with_description_parameters({
              markers_parameter("Also group the attractors into phenotypes by these variables"),
              name_parameter(),
              {Takes::Switch, "refine", "",
               "Also split the commitment sets by which of them each state can reach"},
              cycle_free_parameter(),
          })),
          answer_analyze,
          analysis_job,
          AnalysisJob::read};
}

}  // namespace catchment
