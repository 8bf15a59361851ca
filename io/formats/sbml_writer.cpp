// Writes each variable as a Boolean species with one transition. An input gets the transition that keeps its
// level, since tools disagree on what a species without one means.
#include <fmt/core.h>

#include <unordered_set>

#include "io/formats/expression_text.hpp"
#include "io/formats/signed_regulators.hpp"
#include "io/formats/writers.hpp"
#include "io/text/escaping.hpp"

namespace catchment::formats {
namespace {

constexpr Spelling kMathmlSpelling{{"<false/>", "<true/>"},
                                   {"<apply><not/>", "", "</apply>"},
                                   {"<apply><and/>", "", "</apply>"},
                                   {"<apply><or/>", "", "</apply>"},
                                   {},
                                   false};

constexpr std::string_view kSbmlStart = R"(<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
      xmlns:qual="http://www.sbml.org/sbml/level3/version1/qual/version1" qual:required="true">
  <model>
)";

void append_transition(std::string& text, const Export& exported, Variable v, const std::string& id,
                       const std::vector<std::string>& tests) {
  const Expression& rule = exported.rules[v];
  const auto constant = rule.constant_value();
  text += fmt::format("      <qual:transition qual:id=\"{}\">\n", id);
  if (!constant) {
    text += "        <qual:listOfInputs>\n";
    for (const auto [regulator, sign] : signed_regulators(rule)) {
      text += fmt::format(
          "          <qual:input qual:qualitativeSpecies=\"{}\" qual:transitionEffect=\"none\" "
          "qual:sign=\"{}\"/>\n",
          exported.identifiers[regulator],
          sign == Sign::Positive   ? "positive"
          : sign == Sign::Negative ? "negative"
                                   : "unknown");
    }
    text += "        </qual:listOfInputs>\n";
  }
  text += fmt::format(R"(        <qual:listOfOutputs>
          <qual:output qual:qualitativeSpecies="{}" qual:transitionEffect="assignmentLevel"/>
        </qual:listOfOutputs>
        <qual:listOfFunctionTerms>
          <qual:defaultTerm qual:resultLevel="{:d}"/>
)",
                      exported.identifiers[v], constant == true);
  if (!constant) {
    text +=
        "          <qual:functionTerm qual:resultLevel=\"1\">\n"
        "            <math xmlns=\"http://www.w3.org/1998/Math/MathML\">";
    // bioLQM and BoolNet read no <xor/>.
    append_expression(text, without_exclusions(rule), kMathmlSpelling, tests);
    text += "</math>\n          </qual:functionTerm>\n";
  }
  text += "        </qual:listOfFunctionTerms>\n      </qual:transition>\n";
}

}  // namespace

std::string sbml_text(const Export& exported) {
  const std::vector<std::string>& ids = exported.identifiers;
  std::unordered_set<std::string> taken(ids.begin(), ids.end());
  const auto new_id = [&](const std::string& wanted) {
    std::string id = wanted;
    for (unsigned n = 2; !taken.insert(id).second; ++n) id = fmt::format("{}_{}", wanted, n);
    return id;
  };
  std::string text(kSbmlStart);
  if (!exported.notes.empty()) {
    text += "    <notes>\n";
    for (const std::string& note : exported.notes) {
      text += fmt::format("      <p xmlns=\"http://www.w3.org/1999/xhtml\">{}</p>\n", xml_text(note));
    }
    text += "    </notes>\n";
  }
  const std::string compartment = new_id("cell");
  text += fmt::format(R"(    <listOfCompartments>
      <compartment id="{}" constant="true"/>
    </listOfCompartments>
    <qual:listOfQualitativeSpecies>
)",
                      compartment);
  std::vector<std::string> tests;
  for (Variable v = 0; v < ids.size(); ++v) {
    text += fmt::format(
        "      <qual:qualitativeSpecies qual:id=\"{}\" qual:name=\"{}\" qual:compartment=\"{}\" "
        "qual:constant=\"false\" qual:maxLevel=\"1\"/>\n",
        ids[v], xml_text(exported.label(v)), compartment);
    tests.push_back(fmt::format("<apply><eq/><ci>{}</ci><cn type=\"integer\">1</cn></apply>", ids[v]));
  }
  text += "    </qual:listOfQualitativeSpecies>\n    <qual:listOfTransitions>\n";
  for (Variable v = 0; v < ids.size(); ++v)
    append_transition(text, exported, v, new_id("tr_" + ids[v]), tests);
  text += "    </qual:listOfTransitions>\n  </model>\n</sbml>\n";
  return text;
}

}  // namespace catchment::formats
