#include "graph/basins/diagram_parts.hpp"
#include <algorithm>
#include <set>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

// Each set, and each edge, of a part, with its attractors numbered by their position in `order`.
std::set<std::vector<IndexList>> part_shape(const DiagramPart& part, const IndexList& order,
                                            const Analysis& analysis) {
  IndexList place(analysis.attractors.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) place[order[i]] = i;
  const Diagram& diagram = analysis.commitment;
  const auto members = [&](std::uint32_t set) { return renamed_list(diagram.sets[set].members, place); };
  std::set<std::vector<IndexList>> shape;
  for (const std::uint32_t set : part.sets) shape.insert({members(set)});
  for (const std::uint32_t edge : part.edges)
    shape.insert({members(diagram.edges[edge].from), members(diagram.edges[edge].to)});
  return shape;
}

bool some_numbering_matches(const DiagramPart& a, const DiagramPart& b, const Analysis& analysis) {
  const auto wanted = part_shape(a, a.attractors, analysis);
  IndexList order = b.attractors;
  std::sort(order.begin(), order.end());
  do {
    if (part_shape(b, order, analysis) == wanted) return true;
  } while (std::next_permutation(order.begin(), order.end()));
  return false;
}

}  // namespace

TEST_CASE("parts are grouped exactly when some numbering of their attractors makes them equal") {
  std::size_t folded = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const RandomCase test(seed, Update::Asynchronous, 8);
    const Analysis analysis = test.reference.analysis();
    const auto groups = group_by_shape(diagram_parts(test.model, analysis), analysis, Run());
    std::size_t sets = 0;
    for (const std::vector<DiagramPart>& group : groups) {
      const DiagramPart& first = group[0];
      for (const DiagramPart& part : group) {
        sets += part.sets.size();
        REQUIRE(part_shape(part, part.attractors, analysis) == part_shape(first, first.attractors, analysis));
      }
      if (group.size() > 1 && !first.edges.empty()) ++folded;
      for (const auto* other = groups.data(); other != &group && first.attractors.size() <= 5; ++other) {
        REQUIRE(!some_numbering_matches(other->front(), first, analysis));
      }
    }
    REQUIRE(sets == analysis.commitment.sets.size());
  }
  CHECK(folded > 3);
}

}  // namespace catchment::testing
