#include "io/figures/heat_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "graph/structure/regulations.hpp"
#include "io/figures/canvas.hpp"
#include "io/figures/charts.hpp"
#include "io/text/wording.hpp"

namespace catchment {

Figure heat_map_figure(Heading heading, const HeatMap& map) {
  constexpr double kRowHeight = 20;
  std::vector<Label> labels;
  double cell_width = kRowHeight;
  for (const HeatMap::Row& row : map.rows) {
    labels.push_back(row.label);
    for (const HeatCell& cell : row.cells)
      cell_width = std::max(cell_width, std::ceil(text_width(cell.text, 10)) + 6);
  }
  const double left = std::ceil(labels_width(labels)) + 10;
  const auto column_x = [&](std::size_t column) { return left + cell_width * (column + 0.5); };

  // The columns' names lean at 60 degrees.
  double top = 0;
  double width = std::max(left + cell_width * map.columns.size(), labels_width(map.legend));
  for (std::size_t column = 0; column < map.columns.size(); ++column) {
    const double length = text_width(map.columns[column], 11);
    top = std::max(top, std::ceil(length * 0.87) + 12);
    width = std::max(width, column_x(column) + length / 2 + 6);
  }
  Canvas canvas;
  for (std::size_t column = 0; column < map.columns.size(); ++column) {
    canvas.text({column_x(column), top - 6}, map.columns[column], {.size = 11, .degrees = -60});
  }
  double y = top;
  for (const HeatMap::Row& row : map.rows) {
    canvas.begin_item(row.label.key, row.label.text());
    draw_label(canvas, {0, y + kRowHeight / 2}, row.label);
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      const HeatCell& cell = row.cells[column];
      canvas.box({left + cell_width * column, y, cell_width - 1, kRowHeight - 1}, {cell.fill});
      canvas.text({column_x(column) - 0.5, y + kRowHeight / 2 - 0.5}, cell.text,
                  {.size = 10, .colour = ink_on(cell.fill), .anchor = Anchor::Middle});
    }
    canvas.end_item();
    y += kRowHeight;
  }
  return canvas.finish(std::move(heading), width, canvas.legend({0, y + 10}, map.legend, width));
}

LevelRange::LevelRange(const LevelGroup& variable, const State& state, const State& varying)
    : top(variable.bits.size()) {
  for (const Variable bit : variable.bits) {
    const bool varies = !varying.empty() && varying[bit];
    low += state[bit] && !varies ? 1 : 0;
    high += state[bit] || varies ? 1 : 0;
  }
}

std::string LevelRange::text() const {
  if (low == high) return std::to_string(low);
  return top == 1 ? "*" : fmt::format("{}..{}", low, high);
}

HeatCell LevelRange::cell() const {
  if (low != high) return {kOscillating, top == 1 ? "*" : fmt::format("{}-{}", low, high)};
  if (low == 0) return {kPale, ""};
  return {tint(kSlate, 0.3 + 0.7 * low / top), top == 1 ? "" : text()};
}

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
