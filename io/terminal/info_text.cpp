#include "io/terminal/info_text.hpp"

#include <fmt/core.h>

#include "engine/run/instruction_set.hpp"
#include "io/syntax/settings_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {

void print_info(std::ostream& out, const ModelFile& file, const Model& model, const Count& states,
                const StoreSurvey& survey, const Run& run, std::size_t rows) {
  out << fmt::format("Format:   {}\n", format_name(file.format));
  print_model_summary(out, model, states);
  const std::size_t names = rows > SIZE_MAX / 10 ? rows : 10 * rows;
  print_wrapped(out, "Names:    ",
                listed(model.network().names(), names) + (model.size() > names ? ": --all lists them" : ""));
  for (const std::string& note : file.notes) print_wrapped(out, "Note:     ", note);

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

}  // namespace catchment
