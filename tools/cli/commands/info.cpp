#include "engine/slices/slices.hpp"
#include "io/json/info_json.hpp"
#include "io/terminal/info_text.hpp"
#include "tools/cli/invocation.hpp"

namespace catchment::cli {
namespace {

void run_info(Invocation& call) {
  const Model& model = call.model();
  const Count states = count_states(model, call.run());
  if (call.json()) {
    JsonWriter json(call.out());
    return write_info(json, model, states);
  }
  const StoreSurvey survey = survey_stores(model, call.run());
  print_info(call.out(), call.file(), model, states, survey, call.run(), call.rows());
}

const Registration kInfoCommand({
    "info",
    -10,
    "How the model was understood, and how it would be solved",
    Takes::Analysis,
    {},
    {"catchment info model.bnet", "catchment info model.sbml --json"},
    run_info,
});

}  // namespace
}  // namespace catchment::cli
