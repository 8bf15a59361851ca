// Random multi-valued networks are kept as tables, saved as SBML-qual and GINML, and compared with the
// Boolean networks that the readers make of them.
#include <fmt/core.h>

#include <array>
#include <map>

#include "engine/model/model.hpp"
#include "io/formats/read_model.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_network.hpp"

using namespace catchment;

namespace {

using LevelVector = std::vector<unsigned>;

struct TableComponent {
  unsigned highest = 1;
  bool input = false;
  std::vector<unsigned> regulators;
  std::map<LevelVector, unsigned> target;  // By the levels of the regulators.
};
using TableNetwork = std::vector<TableComponent>;

std::vector<LevelVector> all_levels(const TableNetwork& network, const std::vector<unsigned>& components) {
  std::vector<LevelVector> rows{{}};
  for (const unsigned c : components) {
    std::vector<LevelVector> longer;
    for (const LevelVector& row : rows) {
      for (unsigned level = 0; level <= network[c].highest; ++level)
        longer.emplace_back(row).push_back(level);
    }
    rows = longer;
  }
  return rows;
}

TableNetwork random_tables(Random& random) {
  TableNetwork network(1 + random.below(4));
  for (TableComponent& component : network) component.highest = 1 + random.below(3);
  for (TableComponent& component : network) {
    component.input = random.below(5) == 0;
    for (unsigned c = 0; c < network.size(); ++c) {
      if (random.below(2) == 0) component.regulators.push_back(c);
    }
    for (const auto& row : all_levels(network, component.regulators))
      component.target[row] = random.below(component.highest + 1);
  }
  return network;
}

/// One of several ways to say that component `c` is at `level`.
std::string level_test(Random& random, unsigned c, unsigned level) {
  const std::array<std::string_view, 4> forms{
      "<apply><eq/><ci>c{0}</ci><cn>{1}</cn></apply>",
      "<apply><not/><apply><neq/><cn>{1}</cn><ci>c{0}</ci></apply></apply>",
      "<apply><leq/><cn>{1}</cn><ci>c{0}</ci><cn>{1}</cn></apply>",
      "<apply><xor/><apply><geq/><ci>c{0}</ci><cn>{1}</cn></apply>"
      "<apply><gt/><ci>c{0}</ci><cn>{1}</cn></apply></apply>"};
  return fmt::format(fmt::runtime(forms[random.below(forms.size())]), c, level);
}

std::string tables_as_sbml(Random& random, const TableNetwork& network) {
  std::string species;
  std::string transitions;
  for (unsigned c = 0; c < network.size(); ++c) {
    const TableComponent& component = network[c];
    species += fmt::format("<qualitativeSpecies id='c{}' maxLevel='{}' constant='{}'/>", c, component.highest,
                           component.input);
    if (component.input) continue;
    const auto otherwise = random.below(component.highest + 1);
    transitions += fmt::format(
        "<transition><listOfOutputs><output qualitativeSpecies='c{}'/></listOfOutputs>"
        "<listOfFunctionTerms><defaultTerm resultLevel='{}'/>",
        c, otherwise);
    for (const auto& [row, level] : component.target) {
      if (level == otherwise && random.below(2) == 0) continue;
      transitions += fmt::format("<functionTerm resultLevel='{}'><math><apply><and/><true/>", level);
      for (std::size_t i = 0; i < row.size(); ++i)
        transitions += level_test(random, component.regulators[i], row[i]);
      transitions += "</apply></math></functionTerm>";
    }
    transitions += "</listOfFunctionTerms></transition>";
  }
  return fmt::format(
      "<sbml><model><listOfQualitativeSpecies xmlns='{0}'>{1}</listOfQualitativeSpecies>"
      "<listOfTransitions xmlns='{0}'>{2}</listOfTransitions></model></sbml>",
      "http://www.sbml.org/sbml/level3/version1/qual/version1", species, transitions);
}

std::string tables_as_ginml(Random& random, const TableNetwork& network) {
  std::string text = "<gxl><graph class='regulatory'>";
  for (unsigned c = 0; c < network.size(); ++c) {
    const TableComponent& component = network[c];
    text += fmt::format("<node id='c{}' maxvalue='{}' input='{}'>", c, component.highest, component.input);
    for (const auto& [row, level] : component.target) {
      std::string interactions;
      std::string expression = "1";
      for (std::size_t i = 0; i < row.size(); ++i) {
        const unsigned from = component.regulators[i];
        if (row[i] > 0) interactions += fmt::format(" e{}_{}_{}", from, c, row[i]);
        expression += row[i] == 0 ? fmt::format(" &amp; !c{}", from)
                                  : fmt::format(" &amp; c{}{}{}", from, ":#"[random.below(2)], row[i]);
      }
      if (level == 0) continue;
      text += random.below(2) == 0
                  ? fmt::format("<parameter val='{}' idActiveInteractions='{}'/>", level, interactions)
                  : fmt::format("<value val='{}'><exp str='{}'/></value>", level, expression);
    }
    text += "</node>";
    for (const unsigned from : component.regulators) {
      for (unsigned level = 1; level <= network[from].highest; ++level) {
        text += fmt::format("<edge id='e{0}_{1}_{2}' from='c{0}' to='c{1}' minvalue='{2}'/>", from, c, level);
      }
    }
  }
  return text + "</graph></gxl>";
}

/// The names c0, c1_b1, c1_b2, ... sort in the order of the components and their levels.
State van_ham_state(const TableNetwork& network, const LevelVector& levels) {
  State state;
  for (std::size_t c = 0; c < network.size(); ++c) {
    for (unsigned bit = 0; bit < network[c].highest; ++bit) state.push_back(bit < levels[c]);
  }
  return state;
}

LevelVector step_towards_targets(const TableNetwork& network, const LevelVector& levels) {
  LevelVector next = levels;
  for (std::size_t c = 0; c < network.size(); ++c) {
    LevelVector row;
    for (const unsigned from : network[c].regulators) row.push_back(levels[from]);
    const unsigned target = network[c].input ? levels[c] : network[c].target.at(row);
    if (target != levels[c]) next[c] = target > levels[c] ? levels[c] + 1 : levels[c] - 1;
  }
  return next;
}

}  // namespace

// If the rules give the bits of the next levels, each component that moves has exactly one unstable bit, so
// the transition graphs are the same under every update.
TEST_CASE("a multi-valued network and its Booleanisation have the same transition graph") {
  for (std::uint64_t seed = 0; seed < testing::scaled_cases(150); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const TableNetwork tables = random_tables(random);
    const auto states = all_levels(tables, identity_substitution(tables.size()));
    for (const std::string& text : {tables_as_sbml(random, tables), tables_as_ginml(random, tables)}) {
      const auto network = parse_model(text, "random").network;
      for (const Update update : {Update::Asynchronous, Update::Synchronous, Update::Mixed}) {
        REQUIRE(Model(network, {.update = update}).admissible_count() == Count(states.size()));
      }
      for (const LevelVector& levels : states) {
        State next;
        for (const Expression& rule : network->rules())
          next.push_back(rule.evaluate(van_ham_state(tables, levels)));
        REQUIRE(state_text(next) == state_text(van_ham_state(tables, step_towards_targets(tables, levels))));
      }
    }
  }
}
