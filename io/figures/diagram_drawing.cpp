#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "graph/basins/diagram_parts.hpp"
#include "io/figures/canvas.hpp"
#include "io/figures/graphs.hpp"
#include "io/figures/tables.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/escaping.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostPanels = 32;
constexpr std::size_t kMostPanelSets = 20;
constexpr std::size_t kMostCutSets = 40;  // In all the panels that cannot show all their sets.
constexpr std::size_t kMostPanelEdges = 45;
constexpr std::size_t kMostFoldedHeadings = 12;

// The parts that one panel shows. Unless they were folded, it is one.
using PanelParts = std::vector<DiagramPart>;

class DiagramDrawer {
 public:
  DiagramDrawer(const AnalysisView& view, Sets sets, const DiagramStyle& style)
      : view_(view), sets_(sets), style_(style), diagram_(view.diagram(sets)) {}

  Drawing::Panel panel(const PanelParts& parts, std::size_t top) const {
    const DiagramPart& first = parts[0];
    const IndexList shown =
        largest_first(first.sets.size(), top, [&](std::size_t at) { return size(parts, at); });
    Drawing::Panel panel{.heading = heading(parts), .sideways = shown.size() > 12};
    if (shown.size() < first.sets.size()) {
      panel.heading.push_back(
          fmt::format("The largest {} of {}", shown.size(), counted(first.sets.size(), "set")));
    }
    std::map<std::uint32_t, std::uint32_t> node_of_set;
    for (const std::uint32_t at : shown) {
      node_of_set[first.sets[at]] = static_cast<std::uint32_t>(panel.nodes.size());
      panel.nodes.push_back(node(parts, at));
    }
    for (std::size_t at = 0; at < first.edges.size(); ++at) {
      const auto from = node_of_set.find(diagram_.edges[first.edges[at]].from);
      const auto to = node_of_set.find(diagram_.edges[first.edges[at]].to);
      if (from == node_of_set.end() || to == node_of_set.end()) continue;
      panel.edges.push_back(edge(parts, at));
      panel.edges.back().from = from->second;
      panel.edges.back().to = to->second;
    }
    return panel;
  }

  // With fewer sets, until their edges can be followed too.
  Drawing::Panel readable_panel(const PanelParts& parts, std::size_t panels) const {
    const bool whole = parts[0].sets.size() <= kMostPanelSets;
    for (std::size_t top = whole ? kMostPanelSets : std::clamp<std::size_t>(kMostCutSets / panels, 3, 12);;
         --top) {
      Drawing::Panel drawn = panel(parts, top);
      if (drawn.edges.size() <= kMostPanelEdges) return drawn;
    }
  }

 private:
  Count size(const PanelParts& parts, std::size_t at) const {
    Count sum;
    for (const DiagramPart& part : parts) sum += diagram_.sets[part.sets[at]].size;
    return sum;
  }

  std::vector<std::string> heading(const PanelParts& parts) const {
    std::vector<std::string> lines;
    if (sets_ == Sets::Phenotype || view_.model().open_inputs().empty()) return lines;
    if (parts.size() > 1) lines.push_back(counted(parts.size(), "input combination") + ":");
    const std::size_t shown =
        style_.top == SIZE_MAX ? parts.size() : std::min(parts.size(), kMostFoldedHeadings);
    for (std::size_t i = 0; i < shown; ++i) {
      const State& state = view_.analysis().attractors[parts[i].attractors[0]].state;
      lines.push_back((parts.size() > 1 ? "• " : "") + inputs_heading(view_.model(), state));
    }
    if (shown < parts.size()) lines.push_back(fmt::format("and {} more", grouped(parts.size() - shown)));
    return lines;
  }

  Drawing::Node node(const PanelParts& parts, std::size_t at) const {
    const Label label = view_.set(sets_, parts[0].sets[at]);
    Drawing::Node node{{label.text()}, label.paint};
    std::vector<std::string> keys;
    std::vector<std::string> names;
    std::vector<std::string> members;
    for (const DiagramPart& part : parts) {
      const Label other = view_.set(sets_, part.sets[at]);
      keys.push_back(other.key);
      names.push_back(other.name);
      members.push_back(all_members_text(view_, sets_, part.sets[at]));
      if (other.paint != label.paint) node.paint = {kGrey};
    }
    if (parts.size() > 1) {
      const std::size_t reached = diagram_.sets[parts[0].sets[at]].members.size();
      node.lines = {listed(names, names.size() > 3 ? 1 : 3), counted(reached, "attractor") + " each"};
    } else if (!label.detail.empty() && text_width(label.text(), 12) > 130) {
      node.lines = {label.name};
      for (std::string& line : wrapped_lines(label.detail, 11, 135)) node.lines.push_back(std::move(line));
    }
    const Count states = size(parts, at);
    node.lines.insert(node.lines.end(), {counted(states, "state"), view_.share_text(states)});
    node.keys = joined_text(keys, " ");
    node.data = {listed(names), joined_text(members, "; "), states.to_string()};
    return node;
  }

  Drawing::Edge edge(const PanelParts& parts, std::size_t at) const {
    Count border;
    for (const DiagramPart& part : parts) border += diagram_.edges[part.edges[at]].border;
    Drawing::Edge edge{0, 0, {grouped(border)}, {border.to_string()}};
    if (style_.flips && parts.size() == 1) {
      const std::vector<Flip>& flips = diagram_.edges[parts[0].edges[at]].flips;
      for (std::string& line : chief_flips(view_.model().network(), flips, 3))
        edge.lines.push_back(std::move(line));
    }
    return edge;
  }

  const AnalysisView& view_;
  Sets sets_;
  const DiagramStyle& style_;
  const Diagram& diagram_;
};

std::vector<PanelParts> parts_by_panel(const AnalysisView& view, Sets sets, bool fold, const Run& run) {
  if (sets == Sets::Phenotype) {
    const Diagram& diagram = view.diagram(sets);
    return {{{{}, identity_substitution(diagram.sets.size()), identity_substitution(diagram.edges.size())}}};
  }
  std::vector<DiagramPart> parts = diagram_parts(view.model(), view.analysis());
  std::ranges::stable_sort(parts, std::greater(), [](const DiagramPart& part) { return part.sets.size(); });
  if (fold) return group_by_shape(std::move(parts), view.analysis(), run);
  std::vector<PanelParts> panels;
  panels.reserve(parts.size());
  for (DiagramPart& part : parts) panels.push_back({std::move(part)});
  return panels;
}

std::string diagram_caption(Sets sets, const std::vector<PanelParts>& panels, std::size_t shown) {
  std::string caption = fmt::format(
      "Each box holds the states that can reach exactly the {} named. An arrow is a step that gives up some "
      "of them for good; its number, the border, counts the states that can take that step.",
      sets == Sets::Commitment ? "attractors" : "phenotypes");
  std::size_t parts = 0;
  for (const PanelParts& panel : panels) parts += panel.size();
  if (parts > panels.size()) {
    caption += fmt::format(
        " The {} give {}. Each panel adds up those of one shape, and is grey where their colours differ.",
        counted(parts, "input combination"), counted(panels.size(), "shape"));
  } else if (parts > 1) {
    caption += fmt::format(" Inputs never change, so each of the {} has a panel of its own.",
                           counted(parts, "input combination"));
  }
  if (shown < panels.size()) caption += fmt::format(" Only the {} panels with most sets are shown.", shown);
  return caption;
}

}  // namespace

Drawing diagram_drawing(const AnalysisView& view, Sets sets, const DiagramStyle& style, const Run& run) {
  const std::vector<PanelParts> panels = parts_by_panel(view, sets, style.fold, run);
  const std::size_t shown = style.top == 0 ? std::min(panels.size(), kMostPanels) : panels.size();
  Drawing drawing{
      .heading = view.heading(sets == Sets::Commitment ? "Commitment diagram" : "Phenotype diagram",
                              diagram_caption(sets, panels, shown)),
      .node_fields = {"set", "reaches", "states"},
      .edge_fields = {"border"}};
  const DiagramDrawer drawer(view, sets, style);
  for (std::size_t i = 0; i < shown; ++i) {
    run.poll();
    drawing.panels.push_back(style.top == 0 ? drawer.readable_panel(panels[i], shown)
                                            : drawer.panel(panels[i], style.top));
  }
  return drawing;
}

}  // namespace catchment
