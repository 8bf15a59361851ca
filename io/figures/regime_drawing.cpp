#include <fmt/core.h>

#include "io/figures/graphs.hpp"
#include "io/text/escaping.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

class RegimeTreeDrawer {
 public:
  RegimeTreeDrawer(const Regimes& regimes, const std::vector<Label>& phenotypes)
      : regimes_(regimes), phenotypes_(phenotypes) {}

  // Returns the position of the subtree's root in the panel.
  std::uint32_t add(const RegimeTree& tree) {
    const auto position = static_cast<std::uint32_t>(panel.nodes.size());
    panel.nodes.push_back(tree.input ? Drawing::Node{{regimes_.inputs[*tree.input].name}} : leaf(tree));
    Texts names;
    for (const RegimeTree::Share& share : tree.regimes) names.push_back(index_name("R", share.regime));
    panel.nodes.back().data = {tree.input ? regimes_.inputs[*tree.input].name : "", joined_text(names, " "),
                               tree.input_combinations.to_string()};
    for (std::size_t value = 0; value < tree.children.size(); ++value) {
      if (tree.children[value].input_combinations.is_zero()) continue;
      const std::string level = std::to_string(regimes_.inputs[*tree.input].lowest_level + value);
      const std::uint32_t child = add(tree.children[value]);
      panel.edges.push_back({position, child, {level}, {level}});
    }
    return position;
  }

  Drawing::Panel panel{.sideways = true};
  bool cut = false;

 private:
  using Texts = std::vector<std::string>;

  Drawing::Node leaf(const RegimeTree& tree) {
    const std::string share = percent(tree.input_combinations, regimes_.input_combinations);
    if (tree.regimes.size() == 1) {
      const std::uint32_t regime = tree.regimes[0].regime;
      Drawing::Node node{{fmt::format("{}: {}", index_name("R", regime), share)}};
      add_phenotypes(node, regimes_.list[regime].phenotypes, "");
      return node;
    }
    cut = true;
    Drawing::Node node{{fmt::format("{}: {}", counted(tree.regimes.size(), "regime"), share)}};
    std::vector<std::size_t> occurrences(phenotypes_.size());
    for (const RegimeTree::Share& part : tree.regimes) {
      for (const std::uint32_t phenotype : regimes_.list[part.regime].phenotypes) ++occurrences[phenotype];
    }
    IndexList always;
    IndexList sometimes;
    for (std::uint32_t i = 0; i < occurrences.size(); ++i) {
      if (occurrences[i] > 0) (occurrences[i] == tree.regimes.size() ? always : sometimes).push_back(i);
    }
    add_phenotypes(node, always, "always ");
    if (sometimes.size() <= 2) {
      for (const std::uint32_t i : sometimes) node.lines.push_back("maybe " + phenotypes_[i].name);
    } else {
      node.lines.push_back(
          fmt::format("further inputs decide on {}",
                      counted(sometimes.size(), always.empty() ? "phenotype" : "more phenotype")));
    }
    node.paint.push_back(kGrey);
    return node;
  }

  void add_phenotypes(Drawing::Node& node, const IndexList& members, const std::string& prefix) const {
    constexpr std::size_t kMostLines = 5;
    const std::size_t shown = members.size() <= kMostLines ? members.size() : kMostLines - 1;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Label& label = phenotypes_[members[i]];
      if (i < shown) node.lines.push_back(prefix + label.name);
      node.paint.push_back(label.paint[0]);
      node.keys += (node.keys.empty() ? "" : " ") + label.key;
    }
    if (shown < members.size()) node.lines.push_back(fmt::format("and {} more", members.size() - shown));
  }

  const Regimes& regimes_;
  const std::vector<Label>& phenotypes_;
};

}  // namespace

Drawing regime_drawing(const AnalysisView& view, const Regimes& regimes, const RegimeTree& tree,
                       const std::vector<Label>& phenotypes) {
  RegimeTreeDrawer drawer(regimes, phenotypes);
  drawer.add(tree);
  std::string caption = fmt::format(
      "Follow the values of the inputs from the left. Each end gives its share of the {}, and the phenotypes "
      "that exist under them, one on a line, by the markers that are on.",
      counted(regimes.input_combinations, "input combination"));
  if (drawer.cut)
    caption +=
        " The tree is cut where a box has grey in its strip: there, further inputs choose among several "
        "regimes.";
  return {.heading = view.heading("Regimes: which phenotypes exist under which inputs", caption),
          .panels = {std::move(drawer.panel)},
          .node_fields = {"input", "regimes", "input_combinations"},
          .edge_fields = {"level"}};
}

}  // namespace catchment
