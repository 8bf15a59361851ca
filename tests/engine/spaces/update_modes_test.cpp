#include "engine/slices/slices.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

using namespace catchment;
using namespace catchment::testing;

namespace {

using Membership = std::vector<bool>;

/// The operations of a StateSpace, as the fixpoints that define them.
class PlainOperations {
 public:
  PlainOperations(const ReferenceSolver& graph, Direction direction) : graph_(graph), direction_(direction) {}

  Membership members(const StateSet& set) const {
    Membership members(graph_.size());
    for (std::size_t node = 0; node < graph_.size(); ++node) members[node] = set.contains(graph_.state(node));
    REQUIRE(set.count() == std::count(members.begin(), members.end(), true));
    return members;
  }

  Membership step(const Membership& set) const {
    Membership result(set.size());
    for (std::size_t node = 0; node < set.size(); ++node) result[node] = steps_into(node, set);
    return result;
  }

  /// From `start`, sets Z = sure | (allowed & step(Z)) until nothing changes.
  Membership fixpoint(Membership start, const Membership& sure, const Membership& allowed) const {
    for (bool changed = true; changed;) {
      changed = false;
      for (std::size_t node = 0; node < start.size(); ++node) {
        const bool value = sure[node] || (allowed[node] && steps_into(node, start));
        changed = changed || value != start[node];
        start[node] = value;
      }
    }
    return start;
  }

 private:
  bool steps_into(std::size_t node, const Membership& set) const {
    const auto& others =
        direction_ == Direction::Backward ? graph_.successors(node) : graph_.predecessors(node);
    return std::any_of(others.begin(), others.end(), [&](std::uint32_t other) { return set[other]; });
  }

  const ReferenceSolver& graph_;
  Direction direction_;
};

void require_same_flips(const StateSpace& space, const ReferenceSolver& reference, const StateSet& from) {
  std::vector<IndexList> sides;
  for (std::size_t node = 0; node < reference.size(); ++node)
    sides.push_back({from.contains(reference.state(node)) ? 0U : 1U});
  const std::vector<Diagram::Edge> edges = reference.diagram(sides, true).edges;
  const std::vector<Flip> expected =
      !edges.empty() && edges[0].from == 0 ? edges[0].flips : std::vector<Flip>();
  const std::vector<Flip> found = space.flips(from, space.all() - from);
  REQUIRE(std::equal(found.begin(), found.end(), expected.begin(), expected.end(),
                     [](const Flip& a, const Flip& b) {
                       return a.variable == b.variable && a.to == b.to && a.transitions == b.transitions;
                     }));
}

}  // namespace

TEST_CASE("steps, closures and flips follow their definitions under every update") {
  for (const Update update : kUpdates) {
    for (std::uint64_t seed = 0; seed < scaled_cases(120); ++seed) {
      CAPTURE(seed, std::string(update_name(update)));
      Random random(seed);
      const auto network = random_network(random, 1 + seed % (update == Update::Mixed ? 10 : 12));
      Conditions conditions{.update = update};
      if (random.below(4) == 0) conditions.from = random_expression(random, network->size(), 3);
      const ReferenceSolver reference(*network, conditions);
      const Run run(random_settings(random, kStores.at(random.below(2))));
      const auto space = open_slice(whole_model(Model(network, conditions)), run, Outputs::Keep).space;
      const auto random_half = [&] { return space->where(random_expression(random, network->size(), 4)); };
      const StateSet large = random_half() | random_half();
      const StateSet small = large & random_half() & random_half() & random_half();

      for (const Direction direction : {Direction::Backward, Direction::Forward}) {
        CAPTURE(direction);
        const PlainOperations plain(reference, direction);
        const Membership inner = plain.members(small);
        const Membership outer = plain.members(large);
        REQUIRE(plain.members(space->step(direction, small)) == plain.step(inner));
        REQUIRE(plain.members(space->close(direction, small, large)) == plain.fixpoint(inner, inner, outer));
        REQUIRE(plain.members(space->trim(direction, large, small)) == plain.fixpoint(outer, inner, outer));
        REQUIRE(plain.members(space->trim(direction, large, space->none())) ==
                plain.fixpoint(outer, Membership(outer.size()), outer));
      }
      require_same_flips(*space, reference, large);
    }
  }
}
