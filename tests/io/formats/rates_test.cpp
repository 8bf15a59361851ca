#include <fmt/core.h>

#include <filesystem>

#include "engine/base/random.hpp"
#include "engine/model/network_extras.hpp"
#include "io/formats/read_model.hpp"
#include "io/shards/stored_values.hpp"
#include "tests/support/catch.hpp"

using namespace catchment;

namespace {

constexpr std::size_t kRateNodes = 4;

/// The text of a rate, and its value in each state, worked out while the text is drawn.
struct DrawnRate {
  std::string text;
  std::vector<double> values = std::vector<double>(1U << kRateNodes);
};

DrawnRate draw_rate(Random& random, int depth) {
  DrawnRate rate;
  if (depth == 0 || random.below(5) == 0) {
    const std::size_t node = random.below(kRateNodes + 2);
    const double number = static_cast<double>(random.below(5)) / 2;
    rate.text = node < kRateNodes ? fmt::format("x{}", node) : fmt::format("{}", number);
    for (std::size_t s = 0; s < rate.values.size(); ++s)
      rate.values[s] = node < kRateNodes ? static_cast<double>((s >> node) & 1U) : number;
    return rate;
  }
  using Operation = std::pair<std::string_view, double (*)(double, double, double)>;
  static const std::vector<Operation> operations{
      {"({0} + {1})", [](double a, double b, double) { return a + b; }},
      {"({0} - {1})", [](double a, double b, double) { return a - b; }},
      {"({0} * {1} + {2} / 4)", [](double a, double b, double c) { return a * b + c / 4; }},
      {"(!{0} * -{1})", [](double a, double b, double) { return a == 0 ? -b : 0; }},
      {"({0} OR {1} AND {2})",
       [](double a, double b, double c) { return a != 0 || (b != 0 && c != 0) ? 1. : 0; }},
      {"({0} ^ {1} | {2})",
       [](double a, double b, double c) { return (a != 0) != (b != 0 || c != 0) ? 1. : 0; }},
      {"({0} > {1} == {2})", [](double a, double b, double c) { return (a > b ? 1 : 0) == c ? 1. : 0; }},
      {"({0} >= {1} + {2})", [](double a, double b, double c) { return a >= b + c ? 1. : 0; }},
      {"({0} != {1} && {1} <= {2})", [](double a, double b, double c) { return a != b && b <= c ? 1. : 0; }},
      {"({0} ? {1} : {2})", [](double a, double b, double c) { return a != 0 ? b : c; }},
      {"({0} ? 0 : {1} ? {2} : 3)", [](double a, double b, double c) {
         return a != 0 ? 0 : b != 0 ? c : 3;
       }}};
  const auto& [pattern, value] = operations[random.below(operations.size())];
  const DrawnRate a = draw_rate(random, depth - 1);
  const DrawnRate b = draw_rate(random, depth - 1);
  const DrawnRate c = draw_rate(random, depth - 1);
  rate.text = fmt::format(fmt::runtime(pattern), a.text, b.text, c.text);
  for (std::size_t s = 0; s < rate.values.size(); ++s)
    rate.values[s] = value(a.values[s], b.values[s], c.values[s]);
  return rate;
}

std::shared_ptr<const Network> stored_and_loaded(const std::shared_ptr<const Network>& network) {
  RecordWriter writer;
  store_model(writer, Model(network));
  const std::string record = writer.take();
  RecordReader reader(record);
  return load_model(reader, store_extras(*network)).shared_network();
}

}  // namespace

TEST_CASE("a MaBoSS node flips just where its rate is above 0, and the model keeps that rate") {
  for (std::uint64_t seed = 0; seed < testing::scaled_cases(200); ++seed) {
    Random random(seed);
    std::vector<std::array<DrawnRate, 2>> drawn;
    std::string text;
    for (std::size_t v = 0; v < kRateNodes; ++v) {
      drawn.push_back({draw_rate(random, 3), draw_rate(random, 3)});
      text.insert(0, fmt::format("node x{} {{ rate_up = @later; rate_down = {}; later = {}; }}\n", v,
                                 drawn[v][1].text, drawn[v][0].text));
    }
    CAPTURE(seed, text);
    const auto network = stored_and_loaded(parse_model(text, "drawn").network);
    for (Variable v = 0; v < kRateNodes; ++v) {
      const FlipRates& rates = network->extras().kinetics.value().rates[v];
      for (std::size_t s = 0; s < 1U << kRateNodes; ++s) {
        const State state(kRateNodes, s);
        const double expected = drawn[v][state[v] ? 1 : 0].values[s];
        REQUIRE(rates.arithmetic.evaluate(state)[state[v] ? rates.down : rates.up] == expected);
        REQUIRE((network->rule(v).evaluate(state) != state[v]) == (expected > 0));
      }
    }
  }
}

TEST_CASE("the parameters and the start distribution of a .cfg file stay on the model") {
  const auto cases = std::filesystem::path("tests") / "cases";
  const auto network = stored_and_loaded(read_model(cases / "race.bnd").network);
  REQUIRE(network->names() == std::vector<std::string>{"Blue", "Cue", "Done", "Red"});
  const Kinetics& kinetics = network->extras().kinetics.value();
  const FlipRates& red = kinetics.rates[3];
  CHECK(red.arithmetic.evaluate(State(4, 0b0010))[red.up] == 3);
  CHECK(red.arithmetic.evaluate(State(4, 0b1001))[red.down] == 0.5);
  std::string start;
  for (const StartGroup& group : kinetics.start) {
    for (const Variable v : group.variables) start += network->name(v) + " ";
    for (const auto& [probability, values] : group.outcomes)
      start += fmt::format("{}:{:.2f} ", state_text(values), probability);
  }
  CHECK(start == "Cue 0:0.25 1:0.75 Red Blue 00:0.60 01:0.10 11:0.30 Done 0:1.00 ");
}

TEST_CASE("rates are read without recursion, and a long sum without a table") {
  constexpr std::size_t kDepth = 50'000;
  std::string deep = "node z { rate_up = @a0; ";
  for (std::size_t i = 0; i < kDepth; ++i) deep += fmt::format("a{} = @a{}; ", i, i + 1);
  deep += fmt::format("a{} = {}2{}; }}", kDepth, std::string(kDepth, '('), std::string(kDepth, ')'));
  CHECK(parse_model(deep, "f").network->rule(0) == Expression::constant(true));

  std::string sum = "node z { rate_up = 0";
  for (int i = 0; i < 30; ++i) sum += fmt::format(" + {} * x{}", 1U << i, i);
  const auto network = parse_model(sum + "; }", "f").network;
  CHECK_FALSE(network->rules().back().evaluate(State(31, 0)));
  for (unsigned i = 0; i < 30; ++i) CHECK(network->rules().back().evaluate(State(31, 1U << i)));
}
