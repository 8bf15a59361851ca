#include <fmt/core.h>

#include <algorithm>

#include "graph/structure/regulations.hpp"
#include "io/figures/graphs.hpp"
#include "io/figures/heat_map.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

Drawing::Node variable_node(const Model& model, const LevelGroup& variable) {
  const bool input = std::ranges::all_of(
      variable.bits, [&](Variable bit) { return std::ranges::binary_search(model.inputs(), bit); });
  Drawing::Node node{.lines = {variable.name},
                     .marked = input,
                     .data = {std::to_string(variable.bits.size()), input ? "true" : "false"}};
  State open(model.size());
  for (const Variable bit : variable.bits) open[bit] = !model.fixed(bit);
  const LevelRange range(variable, model.fixed_on(), open);
  if (range.low == range.high) {
    node.lines.push_back("held at " + range.text());
  } else if (range.top > 1) {
    node.lines.push_back("levels " + range.text());
  }
  return node;
}

Drawing::Edge regulation_edge(const Regulation& regulation) {
  const auto [source, target, activates, inhibits] = regulation;
  if (!inhibits) return {source, target, {}, {"activates"}, Drawing::Head::Arrow, kPositive};
  if (!activates) return {source, target, {}, {"inhibits"}, Drawing::Head::Bar, kNegative};
  return {source, target, {}, {"both"}, Drawing::Head::Diamond, kInk};
}

}  // namespace

Drawing network_drawing(const Model& model, const std::vector<Regulation>& regulations) {
  Drawing::Panel panel;
  for (const LevelGroup& variable : whole_variables(model))
    panel.nodes.push_back(variable_node(model, variable));
  for (const Regulation& regulation : regulations) panel.edges.push_back(regulation_edge(regulation));
  std::string caption =
      "Which variable acts on which. A blue arrow activates, and an orange line with a bar inhibits.";
  if (std::ranges::any_of(panel.edges,
                          [](const auto& edge) { return edge.head == Drawing::Head::Diamond; })) {
    caption += " A black line with a diamond does either, depending on other variables.";
  }
  if (!model.inputs().empty()) caption += " Inputs, which keep their value, have a heavy frame.";
  const std::string scope = fmt::format("{} and {}.", counted(panel.nodes.size(), "variable"),
                                        counted(panel.edges.size(), "regulation"));
  return {.heading = {"Regulatory graph", caption, scope},
          .panels = {std::move(panel)},
          .node_fields = {"highest_level", "input"},
          .edge_fields = {"sign"}};
}

}  // namespace catchment
