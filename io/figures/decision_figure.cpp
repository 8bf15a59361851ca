#include "graph/basins/decisions.hpp"
#include "io/figures/fate_figures.hpp"
#include "io/figures/graphs.hpp"
#include "io/figures/tables.hpp"

namespace catchment {
namespace {

Table flip_table(const AnalysisView& view, Sets sets) {
  Table table{{"from", "to", "variable", "switches to", "transitions", "share of the edge"}};
  for (const Diagram::Edge& edge : view.diagram(sets).edges) {
    const Count total = total_transitions(edge.flips);
    const Cell from = text_cell(all_members_text(view, sets, edge.from));
    const Cell to = text_cell(all_members_text(view, sets, edge.to));
    for (const Flip& flip : ranked_flips(edge.flips)) {
      table.rows.push_back(
          {"",
           {from, to, text_cell(view.model().network().name(flip.variable)), count_cell(flip.to ? 1 : 0),
            count_cell(flip.transitions), share_cell(flip.transitions, total)}});
    }
  }
  return table;
}

}  // namespace

std::string decisions_file(const AnalysisView& view, PlotFormat format, const Run& run) {
  const Sets sets = coarsest_sets(view);
  if (format == PlotFormat::Csv) return table_csv(flip_table(view, sets));
  Drawing drawing =
      diagram_drawing(view, sets, {.top = is_picture(format) ? 0 : SIZE_MAX, .flips = true}, run);
  drawing.heading.caption += " The chief flips follow, each with its share of the edge's transitions.";
  return drawing_file(drawing, format, run);
}

}  // namespace catchment
