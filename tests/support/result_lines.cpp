#include "tests/support/result_lines.hpp"
#include <fmt/core.h>
#include "tests/support/catch.hpp"

namespace catchment::testing {
namespace {

std::string list_line(const IndexList& list) {
  std::string text;
  for (const std::uint32_t index : list) text += fmt::format(" {}", index);
  return text;
}

std::string flips_line(const std::vector<Flip>& flips) {
  std::string text;
  for (const Flip& flip : flips)
    text += fmt::format(" {}={:d}:{}", flip.variable, flip.to, flip.transitions.to_string());
  return text;
}

void add_diagram_lines(ResultLines& lines, std::string_view name, const Diagram& diagram) {
  for (const auto& set : diagram.sets)
    lines.push_back(fmt::format("{} set{}: {}", name, list_line(set.members), set.size.to_string()));
  for (const auto& edge : diagram.edges) {
    lines.push_back(fmt::format("{} edge {} {}: {}{}", name, edge.from, edge.to, edge.border.to_string(),
                                flips_line(edge.flips)));
  }
}

}  // namespace

ResultLines result_lines(const Analysis& analysis) {
  ResultLines lines{"states " + analysis.states.to_string()};
  for (const Attractor& a : analysis.attractors) {
    lines.push_back(fmt::format("attractor {} {} size {} weak {} strong {} cycle-free {}", a.pattern(),
                                state_text(a.state), a.size.to_string(), a.weak.to_string(),
                                a.strong.to_string(), a.cycle_free.to_string()));
  }
  add_diagram_lines(lines, "commitment", analysis.commitment);
  if (analysis.phenotypes) {
    for (const auto& [pattern, attractors] : analysis.phenotypes->list)
      lines.push_back("phenotype " + pattern + list_line(attractors));
    add_diagram_lines(lines, "phenotype", analysis.phenotypes->diagram);
  }
  if (analysis.refined) {
    lines.push_back("refined from" + list_line(analysis.refined->commitment_set));
    add_diagram_lines(lines, "refined", analysis.refined->diagram);
  }
  return lines;
}

ResultLines result_lines(const CycleAnalysis& result) {
  ResultLines lines = result_lines(result.analysis);
  lines.push_back(fmt::format("components {} cycles {} states {}", result.components.to_string(),
                              result.cycle_count.to_string(), result.cycle_states.to_string()));
  for (const Cycle& cycle : result.cycles) {
    lines.push_back(fmt::format("cycle {} {} size {} reaches{} exits{}", cycle.pattern(),
                                state_text(cycle.state), cycle.size.to_string(), list_line(cycle.attractors),
                                flips_line(cycle.exits)));
  }
  return lines;
}

void require_same_lines(const ResultLines& found, const ResultLines& expected) {
  const auto [at, other] = std::mismatch(found.begin(), found.end(), expected.begin(), expected.end());
  REQUIRE((at == found.end() ? "the end" : *at) == (other == expected.end() ? "the end" : *other));
}

}  // namespace catchment::testing
