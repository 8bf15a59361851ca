#include "graph/probabilities/phenotype_probabilities.hpp"

#include <cmath>

#include "engine/base/errors.hpp"
#include "tests/support/phenotype_case.hpp"

namespace catchment::testing {

// The exact method is checked against the reference solver in probabilities_test.cpp.
TEST_CASE("sampled phenotype probabilities are honest, and depend on the seed alone", "[phenotypes]") {
  std::size_t estimates = 0;
  std::size_t misses = 0;
  for (std::uint64_t seed = 0; seed < scaled_cases(500); ++seed) {
    CAPTURE(seed);
    PhenotypeCase test(seed, 10);
    ProbabilityOptions options{.markers = test.options.markers, .walks = 600, .seed = seed};
    if (seed % 3 == 0) options.init = random_expression(test.random, test.model.size(), 3);
    std::uint64_t starts = 0;
    std::uint64_t undecided = 0;
    for (Node node = 0; node < test.reference.size(); ++node) {
      if (options.init && !test.reference.holds(*options.init, node)) continue;
      ++starts;
      undecided += test.fates(node).size() > 1 ? 1 : 0;
    }
    const auto sample = [&] { return find_phenotype_probabilities(test.model, test.random_run(), options); };
    if (starts == 0) {
      REQUIRE_THROWS_AS(sample(), InputError);
      continue;
    }
    const PhenotypeProbabilities found = sample();
    const PhenotypeProbabilities again = sample();
    REQUIRE((found.starts == starts && found.undecided == undecided && found.sampled == (undecided > 0)));
    const std::vector<Chance> exact = find_probabilities(test.model, Run({.threads = 1}), options).phenotypes;
    REQUIRE(found.phenotypes.size() == exact.size());
    for (std::size_t i = 0; i < exact.size(); ++i) {
      const auto [probability, error] = found.phenotypes[i];
      REQUIRE((probability == again.phenotypes[i].probability && error == again.phenotypes[i].error));
      const double distance = std::abs(probability - exact[i].probability);
      REQUIRE(distance <= 3 * error);
      estimates += error > kProbabilityBound ? 1 : 0;
      misses += distance > error + kProbabilityBound ? 1 : 0;
    }
  }
  CHECK(misses <= 3 + estimates / 12);
}

TEST_CASE("undecided start states are drawn even where they are rare", "[phenotypes]") {
  // Two variables race only while 40 others are all off, and each of those keeps its value or is switched on.
  std::vector<std::string> names{"a", "b"};
  std::vector<Expression> rules(2);
  Expression open = Expression::constant(true);
  for (Variable v = 2; v < 42; ++v) {
    names.push_back("x" + std::to_string(v));
    rules.push_back(Expression::variable(v) | Expression::variable(0));
    open = open & Expression::literal(v, false);
  }
  for (const Variable v : {0, 1})
    rules[v] = Expression::variable(v) | (open & Expression::literal(1 - v, false));
  const Model model(std::make_shared<const Network>(std::move(names), rules));
  const PhenotypeProbabilities found =
      find_phenotype_probabilities(model, Run(), {.markers = {0}, .walks = 500});
  CHECK(found.undecided == 1);
  CHECK(std::abs(found.phenotypes.at(1).probability - (0.5 + 0x1p-43)) < 0x1p-45);
}

}  // namespace catchment::testing
