#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/checking/state_region.hpp"
#include "io/answers/request.hpp"

// Sets of states for Python: these turn its texts into the calls of state_region.hpp.
namespace catchment::python {

using States = StateRegion;

/// The states that satisfy the request's "formula".
States states_where(const Run& run, const Request& request);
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
/// Throws LimitError if it needs more than the request's "max_terms".
std::string states_expression(const Run& run, const Request& request, const States& set);
/// `state` is as parse_state takes it. As digits, it need not be one of the model's.
bool states_contain(const Model& model, const States& set, const std::string& state);

}  // namespace catchment::python
