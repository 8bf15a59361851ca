#include "graph/phenotypes/regimes.hpp"

#include <fmt/core.h>

#include "graph/symbolic/short_cover.hpp"
#include "tests/support/phenotype_case.hpp"

namespace catchment::testing {
namespace {

// The phenotypes under each admissible input combination. Under `from`, some have none.
using CombinationFates = std::map<State, IndexList>;

CombinationFates fates_by_combination(const PhenotypeCase& test) {
  CombinationFates fates;
  for (std::uint64_t number = 0; number >> test.model.size() == 0; ++number) {
    const State state(test.model.size(), number);
    if (test.model.admits(state)) fates[test.model.combination_of(state)];
  }
  for (std::uint32_t i = 0; i < test.phenotype_of.size(); ++i)
    fates.at(test.model.combination_of(test.expected.attractors[i].state)).push_back(i);
  for (auto& [combination, list] : fates) list = renamed_list(list, test.phenotype_of);
  return fates;
}

template <typename Holds>
Count combinations_where(const CombinationFates& fates, Holds holds) {
  return std::ranges::count_if(
      fates, [&](const auto& entry) { return !entry.second.empty() && holds(entry.first, entry.second); });
}

template <typename Holds>
void require_condition(const CombinationFates& fates, Holds holds, const Cover& whole,
                       const ShortCondition& brief) {
  const auto is_sound = [&](const Cover& cover) {
    return std::ranges::all_of(fates, [&](const auto& entry) {
      return !cover_holds(cover, entry.first) || holds(entry.first, entry.second);
    });
  };
  const auto covered_by = [&](const Cover& cover) {
    return combinations_where(
        fates, [&](const State& inputs, const IndexList&) { return cover_holds(cover, inputs); });
  };
  REQUIRE((is_sound(whole) && is_sound(brief.cover)));
  REQUIRE(covered_by(whole) == combinations_where(fates, holds));
  REQUIRE(covered_by(brief.cover) == brief.covered);
  REQUIRE(brief.cover.size() == 1);
  REQUIRE(brief.cut == (brief.covered < covered_by(whole)));
  for (const Term& term : whole) {
    for (const Assignment dropped : term) {
      Term shorter = term;
      std::erase(shorter, dropped);
      REQUIRE(!is_sound({shorter}));
    }
  }
}

void require_tree(const Regimes& regimes, const RegimeTree& tree, const CombinationFates& fates,
                  unsigned depth) {
  Count total;
  for (const RegimeTree::Share& share : tree.regimes) {
    const IndexList& wanted = regimes.list.at(share.regime).phenotypes;
    REQUIRE(share.input_combinations ==
            combinations_where(fates, [&](const State&, const IndexList& list) { return list == wanted; }));
    total += share.input_combinations;
  }
  REQUIRE(tree.input_combinations == total);
  REQUIRE(total == combinations_where(fates, [](const State&, const IndexList&) { return true; }));
  REQUIRE(tree.input.has_value() == (depth > 0 && tree.regimes.size() > 1));
  for (std::size_t value = 0; value < tree.children.size(); ++value) {
    CombinationFates inside = fates;
    const Cover chosen{regimes.inputs.at(tree.input.value()).assignments(value)};
    std::erase_if(inside, [&](const auto& entry) { return !cover_holds(chosen, entry.first); });
    require_tree(regimes, tree.children[value], inside, depth - 1);
  }
}

std::string tree_shape(const RegimeTree& tree) {
  std::string shape = tree.input ? fmt::format("{}?", *tree.input) : ".";
  for (const RegimeTree& child : tree.children) shape += tree_shape(child);
  return shape;
}

}  // namespace

TEST_CASE("regimes, influence, conditions and trees agree with the reference", "[phenotypes]") {
  for (std::uint64_t seed = 0; seed < scaled_cases(450); ++seed) {
    CAPTURE(seed);
    PhenotypeCase test(seed);
    const auto solve = [&] {
      const Run run = test.random_run();
      return find_regimes(test.model, run, find_phenotypes(test.model, run, {test.options.markers, false}));
    };
    const Regimes found = solve();
    const Regimes again = solve();
    const CombinationFates fates = fates_by_combination(test);
    for (std::uint32_t i = 0; i < found.phenotype_combinations.size(); ++i) {
      const auto exists = [&](const State&, const IndexList& list) {
        return std::ranges::binary_search(list, i);
      };
      REQUIRE(found.phenotype_combinations[i] == combinations_where(fates, exists));
      require_condition(fates, exists, found.phenotype_condition(i, 100).value(),
                        found.short_phenotype_condition(i, 1));
    }
    REQUIRE(std::ranges::is_sorted(found.list, list_less, &Regime::phenotypes));
    for (std::size_t i = 0; i < found.list.size(); ++i) {
      const auto in_regime = [&](const State&, const IndexList& list) {
        return list == found.list[i].phenotypes;
      };
      REQUIRE(found.list[i].input_combinations == combinations_where(fates, in_regime));
      require_condition(fates, in_regime, found.regime_condition(i, 100).value(),
                        found.short_regime_condition(i, 1));
      REQUIRE((found.regime_condition(i, 100) == again.regime_condition(i, 100)));
    }
    for (std::size_t i = 0; i < found.inputs.size(); ++i) {
      const auto is_sensitive = [&](const State& inputs, const IndexList& list) {
        return std::ranges::any_of(found.inputs[i].bits, [&](Variable bit) {
          const auto other = fates.find(State(inputs).flip(bit));
          return other != fates.end() && !other->second.empty() && other->second != list;
        });
      };
      REQUIRE(found.influence[i] == combinations_where(fates, is_sensitive));
    }
    const RegimeTree tree = found.tree(3);
    require_tree(found, tree, fates, 3);
    REQUIRE(tree.input_combinations == found.input_combinations);
    REQUIRE(tree_shape(tree) == tree_shape(again.tree(3)));
  }
}

TEST_CASE("a multi-valued input is one question of the tree, and the most telling comes first",
          "[phenotypes]") {
  const auto read = Expression::variable;
  const Model model(
      std::make_shared<const Network>(std::vector<std::string>{"a", "dose_b1", "dose_b2", "out"},
                                      std::vector{read(0), read(1), read(2), read(2) | (read(1) & read(0))}));
  const Run run;
  const Regimes regimes = find_regimes(model, run, find_phenotypes(model, run, {{3}}));
  CHECK(regimes.input_combinations == 6);
  CHECK(regimes.inputs.at(1).name == "dose");
  CHECK(regimes.influence == std::vector<Count>{2, 4});
  CHECK(tree_shape(regimes.tree(5)) == "1?.0?...");
}

TEST_CASE("a short cover is found where the whole one has 2 to the 60 terms", "[phenotypes]") {
  const Run run;
  Bdd bdd(identity_substitution(121), run);
  Expression pairs = Expression::constant(true);
  for (Variable v = 0; v < 120; v += 2)
    pairs = pairs & (Expression::variable(v) | Expression::variable(v + 1));
  const Bdd::Node function = bdd.insert(pairs | Expression::variable(120));
  const ShortCover found = short_cover(bdd, function, function, 2);
  REQUIRE(found.cover.size() == 2);
  CHECK((found.cover[0] == Term{{120, true}}));
  CHECK(found.cover[1].size() == 60);
  CHECK(bdd.without(bdd.insert(Expression::cube(found.cover[1])), function) == Bdd::kFalse);
}

}  // namespace catchment::testing
