#include "graph/basins/labelling.hpp"
#include "io/questions/questions.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

struct LabelAnswer : Answer {
  using Answer::Answer;

  Labelling labelling;

  void write_fields(JsonWriter& json) const override {
    write_analysis(json, model.network(), labelling.analysis);
    json.key("labels").begin_array();
    for (const auto& [state, attractors] : labelling.labels) {
      json.begin_object().field("state", state_text(state)).field("attractors", attractors).end_object();
    }
    json.end_array();
  }

  void print(std::ostream& out, std::size_t rows) const override {
    print_model_summary(out, model, labelling.analysis.states);
    std::set<std::uint32_t> named;
    for (const auto& [state, attractors] : labelling.labels) {
      out << '\n';
      print_wrapped(out, "State ",
                    state_text(state) + "; " + values_text(name_values(model, state, State(model.size()))));
      print_wrapped(out, attractors.size() == 1 ? "  is committed to " : "  is undecided, and can reach ",
                    members_text("A", attractors, rows));
      named.insert(attractors.begin(), attractors.end());
    }
    print_named_attractors(out, model, labelling.analysis, named, rows);
  }

  Table table() const override {
    Table table{{"state", "attractors"}};
    for (const auto& [state, attractors] : labelling.labels)
      table.add({text_cell(state_text(state)), text_cell(members_text("A", attractors, SIZE_MAX))});
    return table;
  }
};

SharedAnswer answer_label(const Request& request, const Run& run) {
  std::vector<State> states;
  for (const std::string& text : request.values("state"))
    states.push_back(parse_state(request.model, text, mention("state")));

  auto answer = std::make_shared<LabelAnswer>(request);
  answer->labelling = find_labels(request.model, run, states);
  answer->states = answer->labelling.analysis.states;
  return answer;
}

}  // namespace

Question label_question() {
  return {"label",
          "Which attractors a state can reach",
          {{Takes::Values, "state", "STATE",
            "One digit for each variable in the order of their names, or 'A=1,B=1,*=0'", true}},
          answer_label};
}

}  // namespace catchment
