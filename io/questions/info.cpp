#include <fmt/core.h>

#include "engine/run/instruction_set.hpp"
#include "graph/slices/slice_driver.hpp"
#include "graph/slices/store_survey.hpp"
#include "io/questions/questions.hpp"
#include "io/syntax/settings_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

struct InfoAnswer : Answer {
  InfoAnswer(const Request& request, Run given)
      : Answer(request), origin(request.origin), run(std::move(given)) {}

  Origin origin;
  Run run;
  StoreSurvey survey;

  // It leaves out the store, since JSON must not depend on it.
  void write_fields(JsonWriter& json) const override {
    const auto write_names = [&](std::string_view key, const std::vector<Variable>& variables) {
      json.key(key).begin_array();
      for (const Variable v : variables) json.value(model.network().name(v));
      json.end_array();
    };

    write_names("inputs", model.inputs());
    json.key("levels").begin_object();
    for (const LevelGroup& group : model.levels().accepted) write_names(group.name, group.bits);
    json.end_object();
  }

  void print(std::ostream& out, std::size_t rows) const override {
    out << fmt::format("Format:   {}\n", format_name(origin.format));
    print_model_summary(out, model, states);
    const std::size_t names = rows > SIZE_MAX / 10 ? rows : 10 * rows;
    print_wrapped(out, "Names:    ",
                  listed(model.network().names(), names) +
                      (model.size() > names ? ": " + mention("all") + " lists them" : ""));
    for (const std::string& note : origin.notes) print_wrapped(out, "Note:     ", note);

    std::string slices =
        fmt::format("one for each input combination, of {}", counted(survey.slice_variables, "variable"));
    if (survey.fewest_reduced_variables < survey.slice_variables) {
      const bool varies = survey.fewest_reduced_variables < survey.most_reduced_variables;
      slices += fmt::format("; {}{} without outputs",
                            varies ? fmt::format("{} to ", survey.fewest_reduced_variables) : "",
                            survey.most_reduced_variables);
      if (Count::power_of_two(model.open_inputs().size()) > survey.sampled)
        slices += fmt::format(" (in a sample of {})", survey.sampled);
    }
    print_wrapped(out, "Slices:   ", slices);
    print_wrapped(out, "Store:    ",
                  fmt::format("{} for the largest slice, since {}", store_name(survey.choice.kind),
                              survey.choice.reason));
    out << fmt::format("Machine:  {}, {} kernels, a memory budget of {}\n", counted(run.threads(), "thread"),
                       instruction_set_name(run.settings().tuning.instruction_set),
                       bytes_text(static_cast<double>(run.memory_budget())));
  }
};

SharedAnswer answer_info(const Request& request, const Run& run) {
  auto answer = std::make_shared<InfoAnswer>(request, run);
  answer->states = count_states(request.model, run);
  answer->survey = survey_stores(request.model, run);
  return answer;
}

}  // namespace

Question info_question() {
  return {"info", "How the model was understood, and how it would be solved", {}, answer_info};
}

}  // namespace catchment
