#include "io/json/query_json.hpp"
#include "io/syntax/formula_arguments.hpp"
#include "io/terminal/query_text.hpp"
#include "io/text/wording.hpp"
#include "tools/cli/description_options.hpp"

namespace catchment::cli {
namespace {

void run_check(Invocation& call) {
  const Model& model = call.model();
  FormulaParser parser(model.network(), model.levels());
  define_formulas(parser, call.values("--let"));
  const Formula formula = parse_formula_argument(parser, call.value("FORMULA").value_or(""), "formula");
  CheckOptions options{parse_formula_argument(parser, call.value("--init").value_or("TRUE"), "--init"),
                       description_options(call)};
  options.max_steps = call.number("--max-steps", options.max_steps);
  const CheckResult result = check_formula(model, call.run(), formula, options);
  if (result.init.size.is_zero()) {
    call.warn(
        "the set of initial states is empty, so any formula would be true. Check --init against --set, "
        "--mutate and --from");
  }
  if (!call.json()) {
    print_model_summary(call.out(), model, result.states);
    return print_check(call.out(), model, result, options, call.rows());
  }
  JsonWriter json(call.out());
  begin_result(json, model, result.states);
  write_check(json, model.network(), result, options);
  json.end_object();
}

const Registration kCheckCommand({
    "check",
    3,
    "Which states satisfy a CTL formula, and whether all initial states do",
    Takes::Analysis,
    with_description_options({
        {"FORMULA", "FORMULA", "A CTL formula, or @FILE to read it from a file", false, true},
        {"--init", "FORMULA", "The initial states (default: all)"},
        {"--let", "NAME=FORMULA", "Define a name for later formulas", true},
        {"--max-steps", "N", "Search for a witness or counterexample of up to N steps (default 1000)"},
    }),
    {"catchment check model.bnet 'AG EF Apoptosis' --init 'TNF & !NFkB'",
     "catchment check model.bnet 'EF dead & !AF dead' --let 'dead=AG Apoptosis' --expression",
     "catchment check model.bnet @query.ctl --json"},
    run_check,
});

}  // namespace
}  // namespace catchment::cli
