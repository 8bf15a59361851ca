#include <fmt/core.h>

#include "graph/structure/regulations.hpp"
#include "io/figures/charts.hpp"
#include "io/figures/level_range.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostHeatRows = 60;

std::vector<Label> level_legend(const char* dark_means) {
  return {{"off", "", {kPale}}, {dark_means, "", {kSlate}}, {"oscillating", "", {kOscillating}}};
}

}  // namespace

Figure attractors_figure(const AnalysisView& view, std::size_t top) {
  const std::vector<Attractor>& attractors = view.analysis().attractors;
  const std::vector<LevelGroup> variables = whole_variables(view.model());
  IndexList shown = largest_first(attractors.size(), top > 0 ? top : kMostHeatRows,
                                  [&](std::size_t i) { return attractors[i].weak; });
  view.sort_by_phenotype(shown);
  HeatMap map{.legend = level_legend("on, or at the level written")};
  for (const LevelGroup& variable : variables) map.columns.push_back(variable.name);
  for (const std::uint32_t i : shown) {
    map.rows.push_back({view.attractor(i)});
    for (const LevelGroup& variable : variables) {
      map.rows.back().cells.push_back(
          LevelRange(variable, attractors[i].state, attractors[i].varying).cell());
    }
  }
  std::string caption = "The value of each variable in each attractor.";
  if (shown.size() < attractors.size()) {
    caption += fmt::format(" Shown are the {} of {} with the largest weak basins.", shown.size(),
                           counted(attractors.size(), "attractor"));
  }
  return heat_map_figure(view.heading("Attractors", caption), map);
}

Figure markers_figure(const AnalysisView& view, std::size_t top) {
  const Phenotypes& phenotypes = view.phenotypes();
  const IndexList shown = largest_first(phenotypes.list.size(), top > 0 ? top : kMostHeatRows,
                                        [&](std::size_t i) { return phenotypes.diagram.sets[i].size; });
  HeatMap map{.legend = level_legend("on")};
  for (const Variable marker : phenotypes.markers) map.columns.push_back(view.model().network().name(marker));
  for (const std::uint32_t i : shown) {
    map.rows.push_back({view.phenotype(i)});
    for (const char value : phenotypes.list[i].pattern)
      map.rows.back().cells.push_back(LevelRange(value).cell());
  }
  std::string caption = "The value of each marker in the attractors of each phenotype.";
  if (shown.size() < phenotypes.list.size()) {
    caption += fmt::format(" Shown are the {} of {} to which most states are committed.", shown.size(),
                           counted(phenotypes.list.size(), "phenotype"));
  }
  return heat_map_figure(view.heading("Phenotypes", caption), map);
}

}  // namespace catchment
