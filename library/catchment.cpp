// Turns the engine's types, which may change, into those of the installed header, which may only grow.
#include "catchment/catchment.hpp"

#include <sstream>

#include "engine/base/errors.hpp"
#include "io/formats/read_model.hpp"
#include "io/json/query_json.hpp"
#include "io/syntax/formula_parser.hpp"
#include "io/syntax/option_values.hpp"

namespace catchment::api {
namespace {

template <typename Work>
auto with_public_errors(Work work) {
  try {
    return work();
  } catch (const catchment::InputError& error) {
    throw InputError(error.what());
  } catch (const catchment::LimitError& error) {
    throw LimitError(error.what());
  }
}

template <typename WriteFields>
std::string result_json(const catchment::Model& model, const Count& states, WriteFields write_fields) {
  std::ostringstream out;
  JsonWriter json(out);
  begin_result(json, model, states);
  write_fields(json);
  json.end_object();
  return std::move(out).str();
}

Diagram public_diagram(const catchment::Diagram& diagram) {
  Diagram shown;
  for (const auto& [members, size] : diagram.sets)
    shown.sets.push_back({{members.begin(), members.end()}, size.to_string()});
  for (const auto& edge : diagram.edges) shown.edges.push_back({edge.from, edge.to, edge.border.to_string()});
  return shown;
}

}  // namespace

struct Model::Parts {
  Parts(ModelFile file, const Options& options)
      : model(make_model(file.network, {options.update, options.set, options.mutate,
                                        options.from.empty() ? std::nullopt : std::optional(options.from)})),
        warnings(std::move(file.warnings)),
        settings{.threads = options.threads, .memory = options.memory, .timeout_seconds = options.timeout} {}

  catchment::Model model;
  std::vector<std::string> warnings;
  Settings settings;
};

Model Model::load(const std::string& path, const Options& options) {
  return with_public_errors([&] { return Model(std::make_shared<const Parts>(read_model(path), options)); });
}

Model Model::parse(const std::string& text, const Options& options) {
  return with_public_errors(
      [&] { return Model(std::make_shared<const Parts>(parse_model(text, "the text"), options)); });
}

const std::vector<std::string>& Model::variables() const { return parts_->model.network().names(); }
const std::vector<std::string>& Model::warnings() const { return parts_->warnings; }

Analysis Model::analyze(const std::vector<std::string>& markers) const {
  const catchment::Model& model = parts_->model;
  const catchment::Analysis found = with_public_errors([&] {
    return catchment::analyze(model, Run(parts_->settings),
                              {.markers = parse_variables(model, markers, "markers")});
  });
  Analysis analysis{found.states.to_string(), {}, public_diagram(found.commitment)};
  for (const catchment::Attractor& attractor : found.attractors) {
    analysis.attractors.push_back({attractor.pattern(), state_text(attractor.state),
                                   attractor.size.to_string(), attractor.weak.to_string(),
                                   attractor.strong.to_string(), attractor.cycle_free.to_string()});
  }
  if (found.phenotypes) {
    for (const auto& [pattern, attractors] : found.phenotypes->list)
      analysis.phenotypes.push_back({pattern, {attractors.begin(), attractors.end()}});
    analysis.phenotype_diagram = public_diagram(found.phenotypes->diagram);
  }
  analysis.json = result_json(model, found.states,
                              [&](JsonWriter& json) { write_analysis(json, model.network(), found); });
  return analysis;
}

Check Model::check(const std::string& formula, const std::string& init) const {
  return with_public_errors([&]() -> Check {
    const catchment::Model& model = parts_->model;
    FormulaParser parser(model.network(), model.levels());
    const CheckOptions options{parser.formula(init, "init")};
    const CheckResult found =
        check_formula(model, Run(parts_->settings), parser.formula(formula, "formula"), options);
    return {found.answer(), found.init.size.to_string(), found.accepting.size.to_string(),
            found.init_accepting.size.to_string(), result_json(model, found.states, [&](JsonWriter& json) {
              write_check(json, model.network(), found, options);
            })};
  });
}

}  // namespace catchment::api
