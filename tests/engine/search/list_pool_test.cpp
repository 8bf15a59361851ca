#include "engine/search/list_pool.hpp"

#include <map>
#include <set>

#include "engine/base/random.hpp"
#include "tests/support/catch.hpp"

namespace catchment::testing {

TEST_CASE("a pool's unions are those of plain sets, and equal lists have one id") {
  for (const std::uint32_t universe : {5U, 70U, 3000U}) {
    CAPTURE(universe);
    Random random(universe);
    const Run run;
    ListPool pool(run);
    std::vector<std::set<std::uint32_t>> plain(1);
    std::map<std::set<std::uint32_t>, ListPool::Id> id_of{{{}, ListPool::kEmpty}};
    const auto require_holds = [&](ListPool::Id id, const std::set<std::uint32_t>& members) {
      const auto [known, is_new] = id_of.try_emplace(members, plain.size());
      if (is_new) plain.push_back(members);
      REQUIRE(id == known->second);
      REQUIRE(pool.length(id) == members.size());
      REQUIRE(pool.list(id) == std::vector(members.begin(), members.end()));
      if (!members.empty()) REQUIRE(pool.front(id) == *members.begin());
    };
    for (int round = 0; round < 400; ++round) {
      const auto member = static_cast<std::uint32_t>(random.below(universe));
      require_holds(pool.single(member), {member});
      std::vector<ListPool::Id> parts(random.below(7));
      std::set<std::uint32_t> all;
      for (ListPool::Id& part : parts) {
        part = random.below(plain.size());
        all.insert(plain[part].begin(), plain[part].end());
      }
      std::vector<ListPool::Id> reversed(parts.rbegin(), parts.rend());
      require_holds(pool.join(parts), all);
      require_holds(pool.join(reversed), all);
    }
  }
}

}  // namespace catchment::testing
