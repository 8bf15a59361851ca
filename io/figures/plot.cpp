#include "io/figures/plot.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/slices/slices.hpp"
#include "graph/structure/regulations.hpp"
#include "io/figures/charts.hpp"
#include "io/figures/graphs.hpp"
#include "io/figures/tables.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

// In the order of PlotKind.
std::vector<std::string> kind_names() {
  return {"basins",     "strong-pie", "commitment-pie", "phenotype-pie", "commitment",
          "phenotypes", "stg",        "network",        "attractors",    "markers"};
}

bool is_graph(PlotKind kind) { return kind >= PlotKind::Commitment && kind <= PlotKind::Network; }
bool shows_phenotypes(PlotKind kind) {
  return kind == PlotKind::PhenotypePie || kind == PlotKind::Phenotypes || kind == PlotKind::Markers;
}
Sets sets_of(PlotKind kind) { return shows_phenotypes(kind) ? Sets::Phenotype : Sets::Commitment; }

void check_request(const PlotRequest& request, bool has_markers) {
  const PlotKind kind = request.kind;
  const auto require = [&](bool holds, std::string_view otherwise) {
    if (!holds) throw InputError(fmt::format("plot {}: {}", kind_names()[static_cast<int>(kind)], otherwise));
  };
  require(has_markers || !shows_phenotypes(kind), "phenotypes need markers. Choose them with --markers A,B");
  require(is_graph(kind) || !holds_only_graphs(request.format), kNotAGraph);
  require(!request.logarithmic || kind == PlotKind::Basins, "--log is only for 'plot basins'");
  require(!request.fold || kind == PlotKind::Commitment, "--fold is only for 'plot commitment'");
  require(!request.attractor || kind == PlotKind::Transitions, "--attractor is only for 'plot stg'");
  require(request.top == 0 || (kind != PlotKind::Transitions && kind != PlotKind::Network),
          "this graph is always shown whole. Drop --top");
  require(request.format != PlotFormat::Csv || (request.top == 0 && !request.fold),
          "a .csv table always has every row. Drop --top and --fold");
}

// A row for each edge, with the first exact value or else the name of each end.
Table edge_list(const Drawing& drawing, bool by_data) {
  Table table{{"from", "to"}};
  table.header.insert(table.header.end(), drawing.edge_fields.begin(), drawing.edge_fields.end());
  for (const Drawing::Panel& panel : drawing.panels) {
    const auto end = [&](std::uint32_t node) {
      return text_cell((by_data ? panel.nodes[node].data : panel.nodes[node].lines)[0]);
    };
    for (const Drawing::Edge& edge : panel.edges) {
      table.rows.push_back({"", {end(edge.from), end(edge.to)}});
      for (const std::string& value : edge.data) table.rows.back().cells.push_back(text_cell(value));
    }
  }
  return table;
}

std::string graph_file(const Drawing& drawing, const PlotRequest& request, const Run& run) {
  if (request.format != PlotFormat::Csv) return drawing_file(drawing, request.format, run);
  return table_csv(edge_list(drawing, request.kind == PlotKind::Transitions));
}

Table table_behind(const AnalysisView& view, PlotKind kind) {
  const Sets sets = sets_of(kind);
  const Diagram& diagram = view.diagram(sets);
  switch (kind) {
    case PlotKind::CommitmentPie:
    case PlotKind::PhenotypePie:
      return set_table(view, sets, identity_substitution(diagram.sets.size()));
    case PlotKind::Commitment:
    case PlotKind::Phenotypes:
      return edge_table(view, sets, identity_substitution(diagram.edges.size()));
    case PlotKind::Markers:
      return phenotype_table(view, identity_substitution(view.phenotypes().list.size()));
    default:
      return attractor_table(
          view, identity_substitution(view.analysis().attractors.size()),
          kind == PlotKind::Attractors ? whole_variables(view.model()) : std::vector<LevelGroup>());
  }
}

Figure chart_of(const AnalysisView& view, const PlotRequest& request) {
  switch (request.kind) {
    case PlotKind::Basins:
      return basins_figure(view, request.logarithmic, request.top);
    case PlotKind::StrongPie:
      return strong_pie_figure(view, request.top);
    case PlotKind::Attractors:
      return attractors_figure(view, request.top);
    case PlotKind::Markers:
      return markers_figure(view, request.top);
    default:
      return set_pie_figure(view, sets_of(request.kind), request.top);
  }
}

}  // namespace

std::string plot_kind_names() { return listed(kind_names()); }

PlotKind parse_plot_kind(std::string_view name) {
  const std::vector<std::string> names = kind_names();
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<PlotKind>(found - names.begin());
  throw InputError(fmt::format("plot: '{}' is no kind of figure. The kinds are {}.{}", name,
                               plot_kind_names(), did_you_mean(name, names)));
}

std::string plot(const AnalysisView& view, const PlotRequest& request, const Run& run) {
  check_request(request, view.analysis().phenotypes.has_value());
  if (request.kind == PlotKind::Network) return graph_file(network_drawing(view.model(), run), request, run);
  if (request.kind == PlotKind::Transitions) {
    check_transition_graph_size(view.analysis().states, is_picture(request.format));
    return graph_file(transition_drawing(view, request.attractor, run), request, run);
  }
  if (request.format == PlotFormat::Csv) return table_csv(table_behind(view, request.kind));
  if (!is_graph(request.kind)) return picture_file(chart_of(view, request), request.format, run);
  const DiagramStyle style{request.fold,
                           request.top > 0 || is_picture(request.format) ? request.top : SIZE_MAX};
  return graph_file(diagram_drawing(view, sets_of(request.kind), style, run), request, run);
}

std::string plot(const Model& model, AnalysisOptions options, const PhenotypeNames& names,
                 const PlotRequest& request, const Run& run,
                 const std::function<void(const Analysis&)>& analysed) {
  check_request(request, !options.markers.empty());
  if (request.kind == PlotKind::Network) return graph_file(network_drawing(model, run), request, run);
  if (request.kind == PlotKind::Transitions)
    check_transition_graph_size(count_states(model, run), is_picture(request.format));
  require_programs(request.format, is_graph(request.kind), run);
  const bool lists_basins = request.format == PlotFormat::Csv &&
                            (request.kind == PlotKind::Attractors || request.kind == PlotKind::StrongPie);
  options.cycle_free = options.cycle_free && (request.kind == PlotKind::Basins || lists_basins);
  const Analysis analysis = analyze(model, run, options);
  if (analysed) analysed(analysis);
  return plot(AnalysisView(model, analysis, names), request, run);
}

}  // namespace catchment
