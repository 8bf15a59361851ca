#include "io/syntax/option_values.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/formats/read_model.hpp"
#include "tests/support/catch.hpp"

using namespace catchment;

namespace {

/// Sorted, the variables are A, Out, and then the bits of the input X and of Y.
std::shared_ptr<const Network> network_with_levels(std::string_view low = "b1",
                                                   std::string_view high = "b2") {
  return parse_model(
             fmt::format(
                 "A, A\nOut, Y_{1}\nX_{0}, X_{0}\nX_{1}, X_{1}\nY_{0}, A | Y_{1}\nY_{1}, Y_{0} & X_{1}\n",
                 low, high),
             "f")
      .network;
}

std::string fixed_pattern(const Model& model) {
  std::string text;
  for (Variable v = 0; v < model.size(); ++v)
    text += !model.fixed(v) ? '*' : model.fixed(v) == true ? '1' : '0';
  return text;
}

template <typename Parse>
void check_option_refused(Parse parse, std::string_view wanted) {
  std::string message;
  try {
    parse();
  } catch (const InputError& error) {
    message = error.what();
  }
  CAPTURE(message, wanted);
  CHECK(message.find(wanted) != std::string::npos);
}

}  // namespace

TEST_CASE("levels are set and mutated whichever suffix their bits have") {
  const ConditionsText text{.set = {"X=1"}, .mutate = {" Y = 2 "}};
  CHECK(fixed_pattern(make_model(network_with_levels(), text)) == "**1011");
  CHECK(fixed_pattern(make_model(network_with_levels("level1", "level2"), text)) == "**1011");
  CHECK(fixed_pattern(make_model(network_with_levels("medium", "high"), text)) == "**0111");
}

TEST_CASE("the star gives each other input its value as a level") {
  CHECK(fixed_pattern(make_model(network_with_levels(), {.set = {"*=1"}})) == "1*10**");
  CHECK(fixed_pattern(make_model(network_with_levels(), {.set = {"*=0", "X=2"}})) == "0*11**");
  CHECK(fixed_pattern(make_model(network_with_levels(), {.set = {"*=1"}, .mutate = {"X=0"}})) == "1*00**");
}

TEST_CASE("wrong conditions are refused with their cure") {
  const auto refused = [](const ConditionsText& text, std::string_view wanted) {
    check_option_refused([&] { make_model(network_with_levels(), text); }, wanted);
  };
  refused({.set = {"X=3"}}, mention("set") + ": 'X' takes a level from 0 to 2");
  refused({.set = {"A=2"}}, "takes 0 or 1");
  refused({.set = {"A"}}, "NAME=VALUE");
  refused({.set = {"Y=1"}}, mention("mutate", "Y=1"));
  refused({.set = {"X=1", "X=2"}}, "both X=1 and X=2");
  refused({.mutate = {"out=1"}}, "Did you mean 'Out'?");
  refused({.mutate = {"*=0"}}, mention("set") + " only");
  refused({.update = "sync"}, "Did you mean 'synchronous'?");
  check_option_refused([] { make_model(parse_model("X_b1, 0\nX_b2, 1", "f").network, {.mutate = {"X=1"}}); },
                       "has no levels");
}

TEST_CASE("states and lists of variables may speak in levels") {
  const Model model = make_model(network_with_levels(), {.set = {"A=1"}});
  CHECK(state_text(parse_state(model, "101011", "--state")) == "101011");
  CHECK(state_text(parse_state(model, "Y=2,*=0", "--state")) == "100011");
  CHECK(state_text(parse_state(model, "X_b2=1,*=1", "--state")) == "111110");
  const std::vector<std::string> markers{"Y", "Out", "Y_b1"};
  CHECK(parse_variables(model, markers, "--markers") == std::vector<Variable>{4, 5, 1});
  check_option_refused([&] { parse_state(model, "10", "--state"); }, "each of the 6 variables");
  check_option_refused([&] { parse_state(model, "000000", "--state"); }, "only states with A=1");
  check_option_refused([&] { parse_state(model, "100100", "--state"); }, "gives 'X' no level");
  check_option_refused([&] { parse_state(model, "X=1", "--state"); }, "'Out' has no value");
}
