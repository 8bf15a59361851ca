#pragma once

#include <functional>
#include <ostream>

#include "graph/basins/analysis.hpp"
#include "io/formats/read_model.hpp"
#include "io/json/json_writer.hpp"
#include "io/syntax/phenotype_names.hpp"
#include "python/native/states.hpp"

// One function for each command. Python reads the result from the command's own JSON.
namespace catchment::python {

/// A finished result, in each form that it can take. The functions own all that they need.
struct Answer {
  std::function<void(std::ostream&)> json;
  std::function<void(std::ostream&, std::size_t rows)> text;
  /// What the usual figures are drawn from, where the result has it.
  std::shared_ptr<const Analysis> analysis;
  /// The bytes of the command's own figure, if it has one, in the format of the extension of `path`.
  std::function<std::string(const std::string& path, const Run&)> figure;
};

template <typename Result>
std::shared_ptr<const Result> kept(Result result) {
  return std::make_shared<const Result>(std::move(result));
}

std::function<void(std::ostream&)> as_json(std::function<void(JsonWriter&)> write);

Answer analysis_answer(const Model& model, Analysis found, const Texts& names);

/// Also checks `names`, before any long work.
AnalysisOptions options_for(const Model& model, const Texts& markers, const Texts& names, bool cycle_free);

Answer ask_info(const Run& run, const Model& model, const ModelFile& file);
Answer ask_attractors(const Run& run, const Model& model);
Answer ask_analyze(const Run& run, const Model& model, const Texts& markers, const Texts& names,
                   bool cycle_free, bool refine);
Answer ask_label(const Run& run, const Model& model, const Texts& states);
Answer ask_cycles(const Run& run, const Model& model, std::size_t top);
Answer ask_check(const Run& run, const Model& model, const std::string& formula, const std::string& init,
                 const Scope& scope, std::size_t max_steps);
/// Each target is one expression.
Answer ask_basins(const Run& run, const Model& model, const Texts& targets, const Texts& labels,
                  const Scope& scope, bool cycle_free);
Answer ask_trap_spaces(const Run& run, const Model& model);

}  // namespace catchment::python
