#include "graph/control/interventions.hpp"
#include <set>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

std::vector<bool> reference_basin(const ReferenceSolver& reference, const Expression& target, bool strong) {
  const auto nodes_where = [&](auto holds) {
    ReferenceSolver::Nodes nodes;
    for (Node node = 0; node < reference.size(); ++node) {
      if (holds(node)) nodes.push_back(node);
    }
    return nodes;
  };
  std::vector<bool> basin =
      reference.can_reach(nodes_where([&](Node node) { return reference.holds(target, node); }));
  if (!strong) return basin;
  basin = reference.can_reach(nodes_where([&](Node node) { return !basin[node]; }));
  basin.flip();
  return basin;
}

// Tries every set of flips. Gives each of the smallest with its first start.
std::map<std::vector<Variable>, State> reference_interventions(const RandomCase& test,
                                                               const InterventionQuestion& question,
                                                               const ReferenceSolver::Nodes& starts) {
  const std::size_t size = test.model.size();
  State allowed(size);
  for (const Variable v : question.genes) allowed.set(v);
  if (question.genes.empty()) {
    allowed.set();
    for (const Variable v : test.model.inputs()) allowed.reset(v);
  }
  const std::vector<bool> basin = reference_basin(test.reference, question.target, question.strong);
  std::map<std::vector<Variable>, State> smallest;
  for (std::size_t count = 0; count <= size && smallest.empty(); ++count) {
    for (std::uint32_t bits = 0; bits < 1U << size; ++bits) {
      const State flips(size, bits);
      if (flips.count() != count || !flips.is_subset_of(allowed)) continue;
      std::vector<State> working;
      for (const Node start : starts) {
        const State landing = test.reference.state(start) ^ flips;
        if (test.reference.exists(landing) && basin[test.reference.node(landing)])
          working.push_back(test.reference.state(start));
      }
      if (working.size() < (question.start == InterventionStart::EveryStateOfAttractor ? starts.size() : 1))
        continue;
      std::vector<Variable> list;
      for_each_on(flips, [&](Variable v) { list.push_back(v); });
      smallest[list] = *std::ranges::min_element(working, state_less);
    }
  }
  return smallest;
}

}  // namespace

TEST_CASE("interventions are all the smallest sets of flips") {
  std::set<std::optional<std::size_t>> distances;
  for (std::uint64_t seed = 0; seed < scaled_cases(2000); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 5 % 3), 9, seed % 4);
    Random& random = test.random;
    if (test.reference.size() == 0) continue;
    const auto& attractors = test.reference.attractors();
    InterventionQuestion question{.start = static_cast<InterventionStart>(random.below(3)),
                                  .strong = random.below(2) == 0};
    const ReferenceSolver::Nodes starts =
        question.start == InterventionStart::GivenState
            ? ReferenceSolver::Nodes{static_cast<Node>(random.below(test.reference.size()))}
            : attractors[random.below(attractors.size())];
    question.state = test.reference.state(starts[random.below(starts.size())]);
    question.target = Expression::constant(true);
    const State goal = test.reference.state(random.below(test.reference.size()));
    for (const Variable v : some_variables(random, goal.size(), 1 + random.below(8)))
      question.target = question.target & Expression::literal(v, goal[v]);
    if (random.below(2) == 0) question.genes = some_variables(random, goal.size(), 8);
    std::erase_if(question.genes, [&](Variable v) { return test.model.fixed(v).has_value(); });

    const Interventions found = find_interventions(test.model, test.random_run(), question);
    REQUIRE(std::ranges::equal(
        found.smallest, reference_interventions(test, question, starts),
        [](const Intervention& a, const auto& b) { return a.flips == b.first && a.from == b.second; }));
    distances.insert(found.distance());
  }
  CHECK(distances.contains(std::nullopt));
  CHECK(distances.contains(2));
}

}  // namespace catchment::testing
