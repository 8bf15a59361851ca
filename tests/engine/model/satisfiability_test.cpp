#include "engine/model/satisfiability.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/equivalence.hpp"

namespace catchment::testing {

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

}  // namespace catchment::testing
