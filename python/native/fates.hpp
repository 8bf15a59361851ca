#pragma once

#include "graph/control/screen.hpp"
#include "python/native/answers.hpp"

namespace catchment::python {

Answer ask_decisions(const Run& run, const Model& model, const Texts& markers, const Texts& names,
                     bool cycle_free);

/// `start` is "state", or "attractor" or "every state" for the attractor that holds `state`.
Answer ask_intervene(const Run& run, const Model& model, const std::string& state, const std::string& start,
                     const std::string& target, const Scope& scope, bool strong, const Texts& genes);

Answer ask_probabilities(const Run& run, const Model& model, const Texts& markers, const Texts& names,
                         const std::optional<std::string>& init, const Scope& scope,
                         const std::string& method, std::uint64_t walks, std::uint64_t seed);

Answer screen_answer(const Model& model, Screen found, const Texts& names);

}  // namespace catchment::python
