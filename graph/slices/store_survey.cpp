#include "graph/slices/store_survey.hpp"

#include "engine/base/random.hpp"
#include "engine/slices/slices.hpp"

namespace catchment {

StoreSurvey survey_stores(const Model& model, const Run& run) {
  constexpr std::size_t kSampleBits = 6;
  const std::vector<Variable>& inputs = model.open_inputs();
  const Slice whole = whole_model(model);
  StoreSurvey survey{std::size_t{1} << std::min(inputs.size(), kSampleBits),
                     whole.network.variables.size() - inputs.size(), SIZE_MAX};
  Subnetwork largest;
  Random random(1);
  for (std::size_t sample = 0; sample < survey.sampled; ++sample) {
    run.poll();
    Substitution values = identity_substitution(model.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      values[inputs[i]] = to_constant(((i < kSampleBits ? sample >> i : random.next()) & 1U) != 0);
    }
    Subnetwork network = whole.network;
    fix_variables(network, values);
    strip_slice_outputs(whole, run, network);
    survey.fewest_reduced_variables = std::min(survey.fewest_reduced_variables, network.variables.size());
    if (network.variables.size() >= largest.variables.size()) largest = std::move(network);
  }
  survey.most_reduced_variables = largest.variables.size();
  survey.choice = choose_store(largest, run);
  return survey;
}

}  // namespace catchment
