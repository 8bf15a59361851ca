#include "graph/trap_spaces/trap_spaces.hpp"

#include "engine/slices/slices.hpp"
#include "io/json/query_json.hpp"
#include "io/terminal/query_text.hpp"
#include "io/text/wording.hpp"
#include "tools/cli/invocation.hpp"

namespace catchment::cli {
namespace {

void run_trap_spaces(Invocation& call) {
  const Model& model = call.model();
  const std::vector<Subspace> spaces = minimal_trap_spaces(model, call.run());
  const Count states = count_states(model, call.run());
  if (!call.json()) {
    print_model_summary(call.out(), model, states);
    return print_trap_spaces(call.out(), model, spaces, call.rows());
  }
  JsonWriter json(call.out());
  begin_result(json, model, states);
  write_trap_spaces(json, spaces);
  json.end_object();
}

const Registration kTrapSpacesCommand({
    "trap-spaces",
    5,
    "The smallest subspaces that cannot be left, even for hundreds of variables",
    Takes::Analysis,
    {},
    {"catchment trap-spaces model.bnet", "catchment trap-spaces model.bnet --set '*=0' --json"},
    run_trap_spaces,
});

}  // namespace
}  // namespace catchment::cli
