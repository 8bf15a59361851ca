// Feeds text to the parsers of formulas and of option values, which may refuse it but must not crash.
#include <cstdlib>
#include <functional>

#include "engine/base/errors.hpp"
#include "io/formats/read_model.hpp"
#include "io/syntax/formula_parser.hpp"
#include "io/syntax/option_values.hpp"

namespace catchment {
namespace {

void unless_refused(const std::function<void()>& parse) {
  try {
    parse();
  } catch (const InputError&) {
    return;
  } catch (const LimitError&) {
    return;
  }
}

void check_text(const std::string& text) {
  static const auto network =
      parse_model("A, A\nE, !A & X_b2\nX_b1, A | X_b2\nX_b2, X_b1 & E\n", "fixed").network;
  static const Model model(network);
  unless_refused([&] {
    FormulaParser parser(*network, model.levels());
    parser.define("goal", "EF A", "--let");
    parser.formula(text, "formula");
  });
  unless_refused([&] {
    FormulaParser(*network, model.levels()).expression(text, "from").evaluate(State(model.size()));
  });
  unless_refused([&] { make_model(network, {.set = {text}, .mutate = {"E=1"}}); });
  unless_refused([&] {
    if (!model.admits(parse_state(model, text, "--state"))) std::abort();
  });
}

}  // namespace
}  // namespace catchment

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  catchment::check_text({data, size});
  return 0;
}
