#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/checking/state_region.hpp"
#include "io/syntax/formula_parser.hpp"

// Sets of states for Python: these turn its texts into the calls of state_region.hpp.
namespace catchment::python {

using Texts = std::vector<std::string>;

using States = StateRegion;

/// The names that formulas may use besides the variables: sets, and then items "NAME=FORMULA".
using Scope = std::pair<std::vector<std::pair<std::string, States>>, Texts>;

FormulaParser parser_in(const Model& model, const Scope& scope);

/// `model` with more conditions. A new `update` or `start` replaces the old one.
Model model_under(const Model& model, const std::optional<std::string>& update, const Texts& inputs,
                  const Texts& mutate, const std::optional<std::string>& start, const Scope& scope);

States states_where(const Run& run, const Model& model, const std::string& text, const Scope& scope);
/// The states that fit any of `patterns`, which must all be of the model.
States states_matching(const Run& run, const Model& model, const Texts& patterns);
/// States whose weak and strong basins are those of the attractors that hold `states`. Unlike the attractors,
/// they leave outputs free, so that queries about them can leave those out.
States attractor_cores(const Run& run, const Model& model, const Texts& states);
/// `operation` is one of & | - ^.
States combine_states(const Run& run, const Model& model, const std::string& operation, const States& a,
                      const States& b);

/// The first `limit` members that come after `last`, or from the start if that is empty.
Texts members_after(const Run& run, const Model& model, const States& set, const std::string& last,
                    std::size_t limit);
/// Throws LimitError if it needs more than `max_terms`.
std::string states_expression(const Run& run, const Model& model, const States& set, std::size_t max_terms);
/// `state` is as parse_state takes it. As digits, it need not be one of the model's.
bool states_contain(const Model& model, const States& set, const std::string& state);

}  // namespace catchment::python
