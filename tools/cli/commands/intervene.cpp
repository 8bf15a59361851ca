#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/attractor_choice.hpp"
#include "io/json/fate_json.hpp"
#include "io/syntax/formula_parser.hpp"
#include "io/terminal/intervention_text.hpp"
#include "tools/cli/invocation.hpp"

namespace catchment::cli {
namespace {

void run_intervene(Invocation& call) {
  const Model& model = call.model();
  if (call.has("--state") == call.has("--attractor"))
    throw InputError("intervene needs one start: give either --state 010 or --attractor A0");
  if (call.has("--every-state") && call.has("--state"))
    throw InputError("--every-state is only for --attractor; drop it");
  const std::string basin = call.value("--basin").value_or("weak");
  if (basin != "weak" && basin != "strong")
    throw InputError(fmt::format("--basin: '{}' is neither weak nor strong", basin));
  InterventionQuestion question{.target = parse_expression(call.value("--target").value_or(""),
                                                           model.network(), model.levels(), "--target"),
                                .strong = basin == "strong",
                                .genes = parse_variables(model, call.list("--genes"), "--genes")};
  if (const auto attractor = call.value("--attractor")) {
    question.state = parse_attractor_state(model, call.run(), *attractor);
    question.start = call.has("--every-state") ? InterventionStart::EveryStateOfAttractor
                                               : InterventionStart::SomeStateOfAttractor;
  } else {
    question.state = parse_state(model, call.value("--state").value_or(""), "--state");
  }
  const Interventions found = find_interventions(model, call.run(), question);
  const Count states = count_states(model, call.run());
  if (!call.json()) return print_interventions(call.out(), model, states, found, call.rows());
  JsonWriter json(call.out());
  write_interventions(json, model, states, found);
}

const Registration kInterveneCommand({
    "intervene",
    16,
    "The fewest variables to flip, once, to land in a target's basin",
    Takes::Analysis,
    {
        {"--target", "EXPR", "The states to make reachable", false, true},
        {"--state", "010", "Start here: one digit for each variable, or A=1,X=2,*=0"},
        {"--attractor", "A0",
         "Or start in this attractor, at the best moment; one of its states also names it"},
        {"--every-state", "", "With --attractor: the flips must work in each of its states"},
        {"--basin", "weak|strong", "weak (default): the target can be reached; strong: it stays reachable"},
        {"--genes", "A,B", "Flip only these variables (default: all but the inputs)", true},
    },
    {"catchment intervene model.bnet --state 'EGF=1,*=0' --target Apoptosis",
     "catchment intervene model.bnet --attractor A2 --target '!Proliferation' --basin strong --genes "
     "RAS,RB1,TP53"},
    run_intervene,
});

}  // namespace
}  // namespace catchment::cli
