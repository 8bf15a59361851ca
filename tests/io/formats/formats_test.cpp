#include <fmt/core.h>

#include <bit>

#include "engine/model/satisfiability.hpp"
#include "io/formats/expression_text.hpp"
#include "io/formats/names.hpp"
#include "io/formats/read_model.hpp"
#include "io/formats/signed_regulators.hpp"
#include "io/formats/write_model.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/equivalence.hpp"
#include "tests/support/random_network.hpp"

using namespace catchment;

namespace {

void require_same_rules(const Network& expected, const std::string& text, Format format) {
  INFO(text.substr(0, 2000));
  const ModelFile file = parse_model(text, "written");
  REQUIRE(file.format == format);
  std::vector<std::string> names = expected.names();
  for (std::string& name : names) {
    const bool reserved_by_maboss = name == "Not" || name == "and" || name == "or" || name == "xor";
    if (format == Format::Bnet && reserved_by_maboss) name += '_';
  }
  REQUIRE(file.network->names() == names);
  for (Variable v = 0; v < expected.size(); ++v) REQUIRE(equivalent(file.network->rule(v), expected.rule(v)));
}

void require_round_trips(const std::shared_ptr<const Network>& network) {
  const Model model(network);
  require_same_rules(*network, write_model(model, OutputFormat::Bnet).text, Format::Bnet);
  require_same_rules(*network, write_model(model, OutputFormat::Aeon).text, Format::Aeon);
  require_same_rules(*network, write_model(model, OutputFormat::Sbml).text, Format::Sbml);
}

/// Lines in a format that the product only reads.
std::string rule_lines(const Network& network, std::string_view pattern, const formats::Spelling& spelling) {
  std::string text;
  for (Variable v = 0; v < network.size(); ++v) {
    std::string rule;
    const bool has_xor = !spelling.exclusion.between.empty();
    formats::append_expression(rule, has_xor ? network.rule(v) : formats::without_exclusions(network.rule(v)),
                               spelling, network.names());
    text += fmt::format(fmt::runtime(pattern), network.name(v), rule);
  }
  return text;
}

std::string numbered_names(std::size_t count, std::string_view between) {
  std::string text = "x0";
  for (std::size_t i = 1; i < count; ++i) text += fmt::format("{}x{}", between, i);
  return text;
}

}  // namespace

TEST_CASE("a network that is written in any format and read back has the same rules") {
  for (std::uint64_t seed = 0; seed < testing::scaled_cases(150); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto network = testing::random_network(random, 1 + random.below(12));
    require_round_trips(network);
    const formats::Spelling words{
        {"False", "True"}, {"not ", "", ""}, {"(", " and ", ")"}, {"(", " or ", ")"}, {}};
    require_same_rules(*network, rule_lines(*network, "{}* = {}\n", words), Format::BooleanNet);
    require_same_rules(
        *network,
        rule_lines(*network, "node {} {{ logic = {}; }}\n", formats::infix_spelling("0", "1", " XOR ")),
        Format::Bnd);
  }
}

TEST_CASE("shared gates and chains of exclusive ors survive writing, and signs hold") {
  for (std::uint64_t seed = 0; seed < testing::scaled_cases(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    ExpressionBuilder builder;
    std::vector<ExpressionBuilder::Id> ids;
    for (Variable v = 0; v < 5; ++v) ids.push_back(builder.variable(v));
    for (int gate = 0; gate < 9; ++gate) {
      const auto a = ids[ids.size() - 1 - random.below(2)];
      const auto b = ids[random.below(ids.size())];
      const auto op = random.below(5);
      ids.push_back(op == 0   ? builder.negation(a)
                    : op == 1 ? builder.conjunction(a, b)
                    : op == 2 ? builder.disjunction(a, b)
                              : builder.exclusion(a, b));
    }
    std::vector<Expression> rules;
    for (std::size_t i = 1; i <= 5; ++i) rules.push_back(builder.build(ids[ids.size() - i]));
    require_round_trips(
        std::make_shared<const Network>(std::vector<std::string>{"a", "and", "Not", "or", "xor"}, rules));
    for (const Expression& rule : rules) {
      for (const auto [v, sign] : formats::signed_regulators(rule)) {
        if (sign == formats::Sign::Unknown) continue;
        const bool positive = sign == formats::Sign::Positive;
        REQUIRE_FALSE(is_satisfiable(rule.cofactor(v, !positive) & !rule.cofactor(v, positive)));
      }
    }
  }
}

TEST_CASE("BoolNet's functions count their true arguments") {
  for (unsigned count = 1; count <= 9; ++count) {
    for (unsigned k = 0; k <= count + 1; ++k) {
      const auto network =
          parse_model(fmt::format("y0, sumgt({0}, {1})\ny1, SumLt({0}, {1})\ny2, sumis({0}, {1})\n"
                                  "y3, maj({0})\ny4, all({0})\ny5, any({0})\n",
                                  numbered_names(count, ", "), k),
                      "f")
              .network;
      for (unsigned bits = 0; bits < 1U << count; ++bits) {
        const auto on = static_cast<unsigned>(std::popcount(bits));
        const std::vector<bool> expected{(on > k),         (on < k),      (on == k),
                                         (2 * on > count), (on == count), (on > 0)};
        std::vector<bool> found;
        for (Variable y = 0; y < 6; ++y)
          found.push_back(network->rule(count + y).evaluate(State(count + 6, bits)));
        REQUIRE(found == expected);
      }
    }
  }
}

TEST_CASE("each format has its own precedence") {
  const auto rule_of_z = [](const std::string& text) {
    return parse_model(text, "f").network->rules().back();
  };
  const auto aeon = [&](const std::string& rule) { return rule_of_z("a -? z\nb -? z\nc -? z\n$z: " + rule); };
  const auto a = Expression::variable(0);
  const auto b = Expression::variable(1);
  const auto c = Expression::variable(2);
  CHECK(equivalent(rule_of_z("z, a | !b & c"), a | ((!b) & c)));
  CHECK(equivalent(rule_of_z("z* = not a and b or c"), ((!a) & b) | c));
  CHECK(equivalent(rule_of_z("node z { logic = a ^ b | c; }"), a ^ (b | c)));
  CHECK(equivalent(aeon("a & b ^ c"), a & (b ^ c)));
  CHECK(equivalent(aeon("a => b => c"), (!a) | (!b) | c));
  CHECK(equivalent(aeon("a <=> b => c"), !(a ^ ((!b) | c))));
  CHECK(equivalent(aeon("a | b => c"), (!(a | b)) | c));
}

TEST_CASE("deep, wide and long rules are read and written without recursion or tables") {
  std::string deep = "z, ";
  constexpr int kDepth = 30'000;
  for (int i = 0; i < kDepth; ++i) deep += fmt::format("x{} {} (", i % 3, i % 2 == 0 ? '&' : '|');
  require_round_trips(parse_model(deep + "z" + std::string(kDepth, ')'), "f").network);

  const auto majority = parse_model("z, maj(" + numbered_names(2001, ",") + ")", "f").network;
  CHECK(majority->rules().back().gates().size() < 20'000);
  State state(majority->size());
  for (Variable v = 0; v < 1000; ++v) state.set(v);
  CHECK_FALSE(majority->rules().back().evaluate(state));
  CHECK(majority->rules().back().evaluate(state.set(2000)));

  const Model parity(parse_model("node z { logic = " + numbered_names(64, " ^ ") + "; }", "f").network);
  CHECK(write_model(parity, OutputFormat::Bnet).text.size() < 64 * 64 * 10);
}

TEST_CASE("portable names are distinct, and neither split nor invent multi-valued variables") {
  const std::vector<std::string> names{"3a",   "A-1_b1", "A-1_b2", "A/1",  "A_1", "Ara+", "Ara-",
                                       "B-b1", "B-b2",   "Ca2+c",  "next", "κ",   "λ"};
  const std::vector<std::string> expected{"_3a",      "A_1_2_b1",  "A_1_2_b2", "A_1_3", "A_1",
                                          "Ara_plus", "Ara_minus", "B_b1_",    "B_b2_", "Ca2_plus_c",
                                          "next_",    "_",         "__2"};
  CHECK(formats::portable_names(names, [](std::string_view name) { return name == "next"; }) == expected);
  CHECK(formats::usable_name(" NF-κB,\n p65=\"x\" ") == "NF-κB_p65_x");
  CHECK(formats::usable_name("a\xED\xA0\x80").empty());
}
