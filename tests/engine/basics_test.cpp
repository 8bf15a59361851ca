#include <atomic>

#include "engine/base/errors.hpp"
#include "engine/model/satisfiability.hpp"
#include "engine/slices/slices.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/equivalence.hpp"
#include "tests/support/random_network.hpp"

using namespace catchment;
using namespace catchment::testing;

TEST_CASE("counts stay exact across 2^64 and 2^128") {
  CHECK(Count::power_of_two(64).to_string() == "18446744073709551616");
  CHECK(Count::power_of_two(128).to_string() == "340282366920938463463374607431768211456");
  CHECK((Count::power_of_two(128) - 1).to_string() == "340282366920938463463374607431768211455");
  CHECK(Count::power_of_two(127) + Count::power_of_two(127) == Count::power_of_two(128));
  CHECK(Count::power_of_two(100) * Count::power_of_two(100) == Count(1) << 200);
  CHECK(Count::power_of_two(300) - (Count::power_of_two(300) - 5) == 5);
  CHECK(Count::parse("340282366920938463463374607431768211456") == Count::power_of_two(128));
  CHECK((Count(3) << 2000).share_of(Count::power_of_two(2002)) == 0.75);
  CHECK(Count::power_of_two(2000).log2() == 2000);
  CHECK_THROWS_AS(Count(1) - 2, std::underflow_error);
  CHECK_THROWS_AS(Count::parse("1e3"), InputError);
}

TEST_CASE("satisfiability is decided past the reach of truth tables") {
  Expression all_on = Expression::constant(true);
  Expression parity;
  Expression reversed_parity;
  for (Variable v = 0; v < 20; ++v) {
    all_on = all_on & Expression::variable(v);
    parity = parity ^ Expression::variable(v);
    reversed_parity = reversed_parity ^ Expression::variable(19 - v);
  }
  CHECK(is_satisfiable(all_on));
  CHECK_FALSE(is_satisfiable(all_on & parity));
  CHECK(equivalent(parity, reversed_parity));
  CHECK_FALSE(equivalent(parity, parity | all_on));
}

TEST_CASE("a reservation holds the budget until it ends") {
  const Run run({.memory = 1000});
  {
    const Reservation first(run, "a test", 600);
    CHECK(run.memory_available() == 400);
    CHECK_THROWS_AS(Reservation(run, "a test", 600), MemoryError);
  }
  CHECK(run.memory_available() == 1000);
}

TEST_CASE("units that do not fit in memory side by side are run alone") {
  const Run run({.threads = 4, .memory = 1000});
  std::vector<int> finished(200);
  run.for_each_unit(finished.size(), "units", [&](std::size_t i) {
    const Reservation reservation(run, "a test", 600);
    for (int spin = 0; spin < 2000; ++spin) run.poll();
    ++finished[i];
  });
  CHECK(finished == std::vector<int>(200, 1));
  CHECK(run.progress().done == 200);
}

TEST_CASE("a parallel loop stops at an exception, a cancellation or the deadline") {
  const Run run({.threads = 2});
  CHECK_THROWS_AS(run.parallel_for(SIZE_MAX,
                                   [](std::size_t i) {
                                     if (i == 50) throw InputError("bad");
                                   }),
                  InputError);
  CHECK_THROWS_AS(run.parallel_for(SIZE_MAX, [&](std::size_t) { run.cancel(); }), Interrupted);
  CHECK_THROWS_AS(Run({.timeout_seconds = 0.01}).parallel_for(SIZE_MAX, [](std::size_t) {}), LimitError);
}

TEST_CASE("an attempt gives up at its own limits, and passes on those of its run") {
  const Run run({.memory = 1000});
  const auto for_ever = [](const Run& part) { part.parallel_for(SIZE_MAX, [](std::size_t) {}); };
  CHECK(run.attempt(60, 600, [&](const Run& part) {
    const Reservation fits(part, "a test", 600);
    CHECK(run.memory_available() == 400);
    CHECK(run.progress().attempts == 1);
  }));
  CHECK_FALSE(run.attempt(60, 600, [](const Run& part) { const Reservation too_much(part, "a test", 601); }));
  CHECK_FALSE(run.attempt(60, 1001, for_ever));
  CHECK_FALSE(run.attempt(0.01, 600, for_ever));
  CHECK(run.memory_available() == 1000);
  CHECK(run.progress().attempts == 0);
  CHECK_THROWS_AS(Run({.timeout_seconds = 0.01}).attempt(3600, 600, for_ever), LimitError);
  run.cancel();
  CHECK_THROWS_AS(run.attempt(3600, 600, for_ever), Interrupted);
}

TEST_CASE("input combinations with equal rules are one slice") {
  constexpr Variable kInputs = 12;
  std::vector<std::string> names;
  std::vector<Expression> rules;
  Expression any_input;
  for (Variable v = 0; v < kInputs; ++v) {
    names.push_back("in" + std::to_string(v));
    rules.push_back(Expression::variable(v));
    any_input = any_input | rules.back();
  }
  names.emplace_back("x");
  rules.push_back(any_input ^ Expression::variable(kInputs));
  const Model model(std::make_shared<const Network>(names, rules));
  const SlicePlan plan(model, Run());
  REQUIRE(plan.size() == 2);
  CHECK(plan.combinations(0) == 1);
  CHECK(plan.combinations(1) == 4095);
  CHECK(plan.combination(0, 0).none());
  CHECK(SlicePlan(model, Run(), {}, Expression::variable(0) & Expression::variable(1)).combinations(0) ==
        1024);
}
