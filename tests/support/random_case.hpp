#pragma once

#include <array>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/reference_solver.hpp"

namespace catchment::testing {

inline constexpr std::array kUpdates = {Update::Asynchronous, Update::Synchronous, Update::Mixed};
inline constexpr std::array kStores = {StoreKind::Dense, StoreKind::Paged};

using Node = ReferenceSolver::Node;

/// A random model of 1 to `most_variables` variables, of which up to `more_inputs` are made inputs, with its
/// reference solution.
struct RandomCase {
  RandomCase(std::uint64_t seed, Update update, std::size_t most_variables, std::size_t more_inputs = 0)
      : random(seed),
        network(random_network(random, 1 + seed % most_variables, more_inputs)),
        model(network, random_conditions(random, network, update)),
        reference(*network, model.conditions()) {}

  /// A run with the next random settings, on either store.
  Run random_run() { return Run(random_settings(random, kStores.at(random.below(kStores.size())))); }

  Random random;
  std::shared_ptr<const Network> network;
  Model model;
  ReferenceSolver reference;
};

inline std::vector<Variable> some_variables(Random& random, std::size_t size, std::size_t most) {
  std::set<Variable> chosen;
  for (std::size_t i = 0; i < most; ++i) chosen.insert(random.below(size));
  return {chosen.begin(), chosen.end()};
}

/// Calls `check` for random models under each update. Mixed update has too many transitions for the largest.
template <typename Check>
void for_random_models(std::uint64_t first_seed, std::uint64_t cases, std::size_t most_variables,
                       Check check) {
  for (const Update update : kUpdates) {
    const std::uint64_t count = scaled_cases(update == Update::Asynchronous ? cases : cases / 4);
    for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
      CAPTURE(seed, std::string(update_name(update)));
      RandomCase random_case(
          seed, update, update == Update::Mixed ? std::min<std::size_t>(most_variables, 12) : most_variables);
      check(random_case);
    }
  }
}

}  // namespace catchment::testing
