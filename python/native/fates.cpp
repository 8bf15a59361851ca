#include "python/native/fates.hpp"

#include "io/figures/fate_figures.hpp"
#include "io/json/fate_json.hpp"
#include "io/json/screen_json.hpp"
#include "io/syntax/option_values.hpp"
#include "io/terminal/decision_text.hpp"
#include "io/terminal/intervention_text.hpp"
#include "io/terminal/probability_text.hpp"
#include "io/terminal/screen_text.hpp"

namespace catchment::python {

Answer ask_decisions(const Run& run, const Model& model, const Texts& markers, const Texts& names,
                     bool cycle_free) {
  AnalysisOptions options = options_for(model, markers, names, cycle_free);
  options.flips = true;
  const PhenotypeNames named(names, options.markers.size());
  const auto analysis = kept(analyze(model, run, options));
  return {as_json([=](JsonWriter& json) { write_decisions(json, model, *analysis); }),
          [=](std::ostream& out, std::size_t rows) { print_decisions(out, model, *analysis, named, rows); },
          analysis,
          [=](const std::string& path, const Run& drawing) {
            return decisions_file(AnalysisView(model, *analysis, named), checked_format(path, true, drawing),
                                  drawing);
          }};
}

Answer ask_intervene(const Run& run, const Model& model, const std::string& state, const std::string& start,
                     const std::string& target, const Scope& scope, bool strong, const Texts& genes) {
  const InterventionQuestion question{parse_state(model, state, "state"),
                                      start == "state"       ? InterventionStart::GivenState
                                      : start == "attractor" ? InterventionStart::SomeStateOfAttractor
                                                             : InterventionStart::EveryStateOfAttractor,
                                      parser_in(model, scope).expression(target, "target"), strong,
                                      parse_variables(model, genes, "--genes")};
  const auto found = kept(find_interventions(model, run, question));
  const Count states = count_states(model, run);
  return {
      as_json([=](JsonWriter& json) { write_interventions(json, model, states, *found); }),
      [=](std::ostream& out, std::size_t rows) { print_interventions(out, model, states, *found, rows); }};
}

Answer ask_probabilities(const Run& run, const Model& model, const Texts& markers, const Texts& names,
                         const std::optional<std::string>& init, const Scope& scope,
                         const std::string& method, std::uint64_t walks, std::uint64_t seed) {
  ProbabilityOptions options{
      options_for(model, markers, names, false).markers, {}, parse_probability_method(method), walks, seed};
  if (init) options.init = parser_in(model, scope).expression(*init, "init");
  const PhenotypeNames named(names, options.markers.size());
  const auto found = kept(find_probabilities(model, run, options));
  return {as_json([=](JsonWriter& json) { write_probabilities(json, model, *found); }),
          [=](std::ostream& out, std::size_t rows) { print_probabilities(out, model, *found, named, rows); },
          found->analysis,
          [=](const std::string& path, const Run& drawing) {
            return probabilities_file(AnalysisView(model, *found->analysis, named), *found,
                                      checked_format(path, false, drawing), drawing);
          }};
}

Answer screen_answer(const Model& model, Screen found, const Texts& names) {
  const auto screen = kept(std::move(found));
  const PhenotypeNames named(names, screen->markers.size());
  return {as_json([=](JsonWriter& json) { write_screen(json, model, *screen); }),
          [=](std::ostream& out, std::size_t rows) { print_screen(out, model, *screen, named, rows); },
          nullptr,
          [=](const std::string& path, const Run& drawing) {
            return screen_file(model, *screen, named, checked_format(path, false, drawing), drawing);
          }};
}

}  // namespace catchment::python
