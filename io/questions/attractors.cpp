#include "graph/counting/steady_states.hpp"
#include "graph/slices/slice_driver.hpp"
#include "graph/trap_spaces/trap_spaces.hpp"
#include "io/questions/questions.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/description_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

struct AttractorsAnswer : Answer {
  using Answer::Answer;

  DescriptionOptions describe;
  ChosenSets chosen;
  AnalysisDescriptions descriptions;
  std::vector<std::optional<Subspace>> trap_spaces;

  void write_fields(JsonWriter& json) const override {
    const MoreFields described = description_fields(json, model.network(), descriptions, describe);
    write_analysis(json, model.network(), *analysis, [&](std::string_view path, std::size_t i) {
      json.field("trap_space", trap_spaces[i] ? std::optional(trap_spaces[i]->pattern()) : std::nullopt);
      described(path, i);
    });
  }

  void print(std::ostream& out, std::size_t rows) const override {
    print_model_summary(out, model, states);
    print_attractors(out, model, *analysis, rows, trap_spaces);
    print_descriptions(out, model, *analysis, chosen, descriptions, describe);
  }

  Table table() const override {
    Table table{{"pattern", "state", "states"}};
    for (const Attractor& one : analysis->attractors)
      table.add({text_cell(one.pattern()), text_cell(state_text(one.state)), count_cell(one.size)});
    return table;
  }
};

struct SteadyCountAnswer : Answer {
  using Answer::Answer;

  Count steady_states;

  void write_fields(JsonWriter& json) const override { json.field("steady_states", steady_states); }

  void print(std::ostream& out, std::size_t /*rows*/) const override {
    print_model_summary(out, model, states);
    out << '\n'
        << counted(steady_states, "steady state")
        << (model.open_inputs().empty() ? "\n" : " over all input combinations\n");
  }
};

SharedAnswer answer_steady_count(const Request& request, const Run& run) {
  auto answer = std::make_shared<SteadyCountAnswer>(request);
  if (request.description().expression) answer->ignore(request, "expression", "a count lists no attractor");
  answer->ignore(request, "list", "a count lists no attractor");
  answer->steady_states = count_steady_states(request.model, run);
  answer->states = count_states(request.model, run);
  return answer;
}

SharedAnswer answer_attractors(const Request& request, const Run& run) {
  if (request.flag("count")) return answer_steady_count(request, run);
  auto answer = std::make_shared<AttractorsAnswer>(request);
  answer->describe = request.description();
  answer->rest_on(std::make_shared<const Analysis>(analyze(request.model, run, {.basins = false})));
  const Analysis& analysis = *answer->analysis;
  answer->chosen = shown_sets(analysis, request.rows());
  answer->descriptions = describe_analysis(request.model, run, analysis, answer->describe, answer->chosen);
  answer->trap_spaces = trap_spaces_around(request.model, run, analysis.attractors);
  return answer;
}

}  // namespace

Question attractors_question() {
  return {"attractors", "The steady states and cyclic attractors alone",
          with_description_parameters(
              {{Takes::Switch, "count", "", "Only count the steady states, for any number of inputs"}}),
          answer_attractors};
}

}  // namespace catchment
