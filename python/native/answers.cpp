#include "python/native/answers.hpp"

#include "graph/trap_spaces/trap_spaces.hpp"
#include "io/json/cycles_json.hpp"
#include "io/json/info_json.hpp"
#include "io/json/labels_json.hpp"
#include "io/json/query_json.hpp"
#include "io/syntax/formula_arguments.hpp"
#include "io/syntax/option_values.hpp"
#include "io/terminal/analysis_text.hpp"
#include "io/terminal/info_text.hpp"
#include "io/terminal/query_text.hpp"
#include "io/terminal/reach_text.hpp"
#include "io/text/wording.hpp"

namespace catchment::python {
namespace {

// For a command whose writers give only what follows the common fields and the model's summary.
Answer framed_answer(const Model& model, const Count& states, std::function<void(JsonWriter&)> fields,
                     std::function<void(std::ostream&, std::size_t)> text) {
  return {as_json([model, states, fields = std::move(fields)](JsonWriter& json) {
            begin_result(json, model, states);
            fields(json);
            json.end_object();
          }),
          [model, states, text = std::move(text)](std::ostream& out, std::size_t rows) {
            print_model_summary(out, model, states);
            text(out, rows);
          }};
}

}  // namespace

std::function<void(std::ostream&)> as_json(std::function<void(JsonWriter&)> write) {
  return [write = std::move(write)](std::ostream& out) {
    JsonWriter json(out);
    write(json);
  };
}

Answer analysis_answer(const Model& model, Analysis found, const Texts& names) {
  const auto analysis = kept(std::move(found));
  const PhenotypeNames named(names, analysis->options.markers.size());
  Answer answer = framed_answer(model, analysis->states,
                                [network = model.shared_network(), analysis](JsonWriter& json) {
                                  write_analysis(json, *network, *analysis);
                                },
                                {});
  answer.text = [=](std::ostream& out, std::size_t rows) {
    print_analysis(out, model, *analysis, named, rows);
  };
  answer.analysis = analysis;
  return answer;
}

AnalysisOptions options_for(const Model& model, const Texts& markers, const Texts& names, bool cycle_free) {
  AnalysisOptions options{.cycle_free = cycle_free, .markers = parse_variables(model, markers, "--markers")};
  const PhenotypeNames checked(names, options.markers.size());
  return options;
}

Answer ask_info(const Run& run, const Model& model, const ModelFile& file) {
  const Count states = count_states(model, run);
  const StoreSurvey survey = survey_stores(model, run);
  return {
      as_json([=](JsonWriter& json) { write_info(json, model, states); }),
      [=](std::ostream& out, std::size_t rows) { print_info(out, file, model, states, survey, run, rows); }};
}

Answer ask_attractors(const Run& run, const Model& model) {
  const auto analysis = kept(analyze(model, run, {.basins = false}));
  const auto spaces = kept(trap_spaces_around(model, run, analysis->attractors));
  return framed_answer(
      model, analysis->states,
      [=](JsonWriter& json) {
        write_analysis(json, model.network(), *analysis,
                       [&](std::string_view, std::size_t i) { write_trap_space_around(json, (*spaces)[i]); });
      },
      [=](std::ostream& out, std::size_t rows) { print_attractors(out, model, *analysis, rows, *spaces); });
}

Answer ask_analyze(const Run& run, const Model& model, const Texts& markers, const Texts& names,
                   bool cycle_free, bool refine) {
  AnalysisOptions options = options_for(model, markers, names, cycle_free);
  options.refine = refine;
  return analysis_answer(model, analyze(model, run, options), names);
}

Answer ask_label(const Run& run, const Model& model, const Texts& states) {
  std::vector<State> parsed;
  parsed.reserve(states.size());
  for (const std::string& state : states) parsed.push_back(parse_state(model, state, "state"));
  const auto labels = kept(find_labels(model, run, parsed));
  return {[=](std::ostream& out) { write_labels_json(out, model, *labels); },
          [=](std::ostream& out, std::size_t rows) { print_labels(out, model, *labels, rows); }};
}

Answer ask_cycles(const Run& run, const Model& model, std::size_t top) {
  const auto cycles = kept(find_cycles(model, run, top));
  return {[=](std::ostream& out) { write_cycles_json(out, model, *cycles); },
          [=](std::ostream& out, std::size_t rows) { print_cycles(out, model, *cycles, rows); }};
}

Answer ask_check(const Run& run, const Model& model, const std::string& formula, const std::string& init,
                 const Scope& scope, std::size_t max_steps) {
  FormulaParser parser = parser_in(model, scope);
  const Formula parsed = parse_formula_argument(parser, formula, "formula");
  const auto options =
      kept(CheckOptions{.init = parse_formula_argument(parser, init, "init"), .max_steps = max_steps});
  const auto result = kept(check_formula(model, run, parsed, *options));
  return framed_answer(
      model, result->states, [=](JsonWriter& json) { write_check(json, model.network(), *result, *options); },
      [=](std::ostream& out, std::size_t rows) { print_check(out, model, *result, *options, rows); });
}

Answer ask_basins(const Run& run, const Model& model, const Texts& targets, const Texts& labels,
                  const Scope& scope, bool cycle_free) {
  FormulaParser parser = parser_in(model, scope);
  std::vector<Expression> conditions;
  conditions.reserve(targets.size());
  for (const std::string& target : targets) conditions.push_back(parser.expression(target, "target"));
  const auto basins = kept(find_basins(model, run, conditions, {.cycle_free = cycle_free}));
  return framed_answer(
      model, basins->states, [=](JsonWriter& json) { write_basins(json, model.network(), *basins); },
      [=](std::ostream& out, std::size_t rows) {
        print_target_basins(
            out, model, *basins, [&](std::size_t i) { return labels.at(i); }, rows);
      });
}

Answer ask_trap_spaces(const Run& run, const Model& model) {
  const auto spaces = kept(minimal_trap_spaces(model, run));
  return framed_answer(
      model, count_states(model, run), [=](JsonWriter& json) { write_trap_spaces(json, *spaces); },
      [=](std::ostream& out, std::size_t rows) { print_trap_spaces(out, model, *spaces, rows); });
}

}  // namespace catchment::python
