#pragma once

#include <memory>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/model/model.hpp"
#include "engine/run/run.hpp"

namespace catchment::testing {

/// How many random cases a test runs: `usual`, times the number in CATCHMENT_TEST_SCALE if that is set.
std::uint64_t scaled_cases(std::uint64_t usual);

/// A random function of up to `regulators` of the first `variables` variables.
Expression random_expression(Random& random, std::size_t variables, std::size_t regulators);

/// A network of `variables` variables. Some seeds give it inputs, outputs, constants and van Ham bits. Up to
/// `more_inputs` further variables are made inputs.
std::shared_ptr<const Network> random_network(Random& random, std::size_t variables,
                                              std::size_t more_inputs = 0);

/// Conditions that are valid for `network`: for some seeds with set inputs, mutations or a `from`.
Conditions random_conditions(Random& random, const std::shared_ptr<const Network>& network, Update update);

/// Settings for `store` with tiny tiles and pages, so that small networks take the paths of large ones, and
/// with a random instruction set, thread count, cut of the inputs and choice of shortcuts.
Settings random_settings(Random& random, StoreKind store);

}  // namespace catchment::testing
