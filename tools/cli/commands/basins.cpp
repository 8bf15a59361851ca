#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "graph/trap_spaces/trap_spaces.hpp"
#include "io/json/query_json.hpp"
#include "io/syntax/formula_arguments.hpp"
#include "io/terminal/description_text.hpp"
#include "io/terminal/query_text.hpp"
#include "io/text/wording.hpp"
#include "tools/cli/description_options.hpp"

namespace catchment::cli {
namespace {

void run_basins(Invocation& call) {
  if (call.has("--target") == call.has("--trap-spaces")) {
    throw InputError(
        "basins takes its targets from either --target EXPR or --trap-spaces; give exactly one of the "
        "two. For the basins of all attractors, use 'catchment analyze'");
  }
  const Model& model = call.model();
  const BasinOptions options{!call.has("--no-cycle-free"), description_options(call)};
  FormulaParser parser(model.network(), model.levels());
  define_formulas(parser, call.values("--let"));
  const std::vector<Target> targets = parse_targets(parser, model.size(), call.values("--target"));
  const std::vector<Subspace> spaces =
      targets.empty() ? minimal_trap_spaces(model, call.run()) : std::vector<Subspace>();
  std::vector<Expression> conditions;
  conditions.reserve(targets.size() + spaces.size());
  for (const Target& target : targets) conditions.push_back(target.condition);
  for (const Subspace& space : spaces) conditions.push_back(space.condition());

  const Basins basins = find_basins(model, call.run(), conditions, options);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (!basins.targets[i].target.size.is_zero()) continue;
    call.warn(fmt::format("the target '{}' holds in no state. Check it against --set, --mutate and --from",
                          targets[i].label));
  }
  if (!call.json()) {
    print_model_summary(call.out(), model, basins.states);
    const auto label = [&](std::size_t i) {
      return targets.empty() ? subspace_in_words(model, spaces[i]) : targets[i].label;
    };
    return print_target_basins(call.out(), model, basins, label, call.rows());
  }
  JsonWriter json(call.out());
  begin_result(json, model, basins.states);
  write_basins(json, model.network(), basins, spaces);
  json.end_object();
}

const Registration kBasinsCommand({
    "basins",
    4,
    "The basins and commitment sets of any states, subspaces or expressions",
    Takes::Analysis,
    with_description_options({
        {"--target", "EXPR", "An expression, a state or pattern such as 01*, or @FILE", true},
        {"--trap-spaces", "", "Take the minimal trap spaces as the targets"},
        {"--let", "NAME=EXPR", "Define a name for the targets", true},
    }),
    {"catchment basins model.bnet --target 'Apoptosis & !Survival' --target Survival",
     "catchment basins model.bnet --trap-spaces --expression"},
    run_basins,
});

}  // namespace
}  // namespace catchment::cli
