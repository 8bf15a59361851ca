#include "engine/base/count.hpp"
#include "engine/base/errors.hpp"
#include "tests/support/catch.hpp"

namespace catchment::testing {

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

}  // namespace catchment::testing
