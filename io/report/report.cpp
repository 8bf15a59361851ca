#include "io/report/report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "graph/basins/diagram_parts.hpp"
#include "graph/structure/regulations.hpp"
#include "io/figures/charts.hpp"
#include "io/figures/graphs.hpp"
#include "io/figures/programs.hpp"
#include "io/figures/tables.hpp"
#include "io/report/contents.hpp"
#include "io/report/fate_sections.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostHeatColumns = 150;
constexpr std::size_t kMostReportStates = 64;
constexpr std::size_t kMostReportNodes = 150;
constexpr std::size_t kMostReportEdges = 250;
constexpr std::size_t kMostUnfoldedSets = 48;

class ReportBuilder {
 public:
  ReportBuilder(const AnalysisView& view, const ReportOptions& options, const Run& run)
      : view_(view), analysis_(view.analysis()), options_(options), run_(run) {}

  Report build(const FateSections& chosen) && {
    report_.title = options_.model_name.empty() ? "Where the network can end up"
                                                : fmt::format("Where {} can end up", options_.model_name);
    report_.command = options_.command;
    report_.summary = report_summary(view_);
    add_attractors(report_.sections.emplace_back("Attractors"));
    if (analysis_.phenotypes) add_phenotypes(report_.sections.emplace_back("Phenotypes"));
    add_basins(report_.sections.emplace_back("Basins"));
    add_commitment(report_.sections.emplace_back("Commitment"));
    add_fate_sections(report_, view_, chosen, options_, run_);
    add_network(report_.sections.emplace_back("Network"));
    add_cards(report_, view_, options_.expressions, run_);
    return std::move(report_);
  }

 private:
  // Of too many variables, those that tell attractors apart come first.
  std::vector<LevelGroup> heat_columns(ReportSection& section) const {
    std::vector<LevelGroup> variables = whole_variables(view_.model());
    if (variables.size() <= kMostHeatColumns) return variables;
    State differing(view_.model().size());
    for (const Attractor& attractor : analysis_.attractors)
      differing |= attractor.varying | (attractor.state ^ analysis_.attractors[0].state);
    std::stable_partition(variables.begin(), variables.end(), [&](const LevelGroup& variable) {
      return std::ranges::any_of(variable.bits, [&](Variable bit) { return differing[bit]; });
    });
    section.note(
        fmt::format("The heat map has {} of the {}, first those that differ between attractors. 'catchment "
                    "plot attractors' writes them all.",
                    kMostHeatColumns, counted(variables.size(), "variable")));
    variables.resize(kMostHeatColumns);
    return variables;
  }

  IndexList table_rows(ReportSection& section, std::size_t total, std::string_view things,
                       std::string_view kind, const std::function<Count(std::size_t)>& size) const {
    if (total > options_.top) {
      section.note(
          fmt::format("The next table has the {} {}, and leaves out the other {}. Raise --top for more, or "
                      "write them all to a .csv file with 'catchment plot {}'.",
                      grouped(options_.top), things, grouped(total - options_.top), kind));
    }
    return largest_first(total, options_.top, size);
  }

  void add_attractors(ReportSection& section) {
    section.paragraph(
        "An attractor is where the network ends up: a steady state, or a set of states through which it "
        "cycles for ever. In the heat map, dark is on, light is off and yellow oscillates; numbers are "
        "levels. Click a heading to sort. Click an attractor or a set, here or in a figure, to find it "
        "everywhere and see its expression.");
    const std::vector<LevelGroup> columns = heat_columns(section);
    if (analysis_.attractors.size() > options_.top) add_attractor_groups(report_, section, view_, columns);
    const IndexList rows =
        table_rows(section, analysis_.attractors.size(), "attractors with the largest weak basins",
                   "attractors", [&](std::size_t i) { return analysis_.attractors[i].weak; });
    section.table("Attractors, their basins and their values", attractor_table(view_, rows, columns));
  }

  void add_phenotypes(ReportSection& section) {
    section.paragraph(
        "Attractors that agree on the markers have one phenotype. Its pattern gives each marker as 0, 1 or * "
        "(oscillating).");
    const Phenotypes& phenotypes = view_.phenotypes();
    const IndexList rows =
        table_rows(section, phenotypes.list.size(), "phenotypes to which most states are committed",
                   "markers", [&](std::size_t i) { return phenotypes.diagram.sets[i].size; });
    section.table("Phenotypes and their attractors", phenotype_table(view_, rows));
    section.figure(set_pie_figure(view_, Sets::Phenotype));
    add_diagram(section, Sets::Phenotype, false);
  }

  void add_basins(ReportSection& section) {
    section.paragraph(
        "A basin is the set of states that lead to an attractor. Where a state has several successors, that "
        "can be meant in three ways, each stricter than the last: weak, strong and cycle-free.");
    section.figure(basins_figure(view_, false));
    const Count largest = std::ranges::max_element(analysis_.attractors, {}, &Attractor::weak)->weak;
    if (std::ranges::any_of(analysis_.attractors, [&](const Attractor& attractor) {
          return attractor.strong.share_of(largest) < 0.002;
        })) {
      Figure figure = basins_figure(view_, true);
      figure.heading.title += ", on a logarithmic scale";
      figure.heading.caption = "The same attractors again, since some basins are too small to see above.";
      section.figure(figure);
    }
    section.figure(strong_pie_figure(view_));
  }

  void add_commitment(ReportSection& section) {
    const std::vector<Diagram::Set>& sets = analysis_.commitment.sets;
    section.paragraph(fmt::format(
        "A commitment set holds the states that can reach the same attractors. Here the states fall into {}.",
        counted(sets.size(), "such set")));
    section.figure(set_pie_figure(view_, Sets::Commitment));
    std::vector<DiagramPart> parts = diagram_parts(view_.model(), analysis_);
    const std::size_t count = parts.size();
    const bool folds = count > 4 && 2 * group_by_shape(std::move(parts), analysis_, run_).size() <= count;
    if (folds) add_diagram(section, Sets::Commitment, true);
    if (!folds || sets.size() <= kMostUnfoldedSets) add_diagram(section, Sets::Commitment, false);
    const IndexList rows = table_rows(section, sets.size(), "largest sets", "commitment-pie",
                                      [&](std::size_t i) { return sets[i].size; });
    section.table("The sets, one by one", set_table(view_, Sets::Commitment, rows));
  }

  void add_drawing(ReportSection& section, const Drawing& drawing) {
    try {
      section.figure(drawing_figure(drawing, run_));
    } catch (const ProgramError& error) {
      section.note(fmt::format("{} left out: {}.", drawing.heading.title, error.what()));
      const std::string warning = fmt::format("the report lacks its graphs: {}", error.what());
      if (std::ranges::find(report_.warnings, warning) == report_.warnings.end())
        report_.warnings.push_back(warning);
    }
  }

  void add_diagram(ReportSection& section, Sets sets, bool fold) {
    Drawing drawing = diagram_drawing(view_, sets, {.fold = fold, .flips = true}, run_);
    if (fold) drawing.heading.title += ", by shape";
    add_drawing(section, drawing);
  }

  void add_network(ReportSection& section) {
    const Drawing network = network_drawing(view_.model(), run_);
    if (network.panels[0].nodes.size() <= kMostReportNodes &&
        network.panels[0].edges.size() <= kMostReportEdges) {
      add_drawing(section, network);
    } else {
      section.note(
          "The regulatory graph is left out, since it is too large for this page. 'catchment plot network' "
          "writes it.");
    }
    if (analysis_.states <= kMostReportStates) {
      add_drawing(section, transition_drawing(view_, {}, run_));
    } else {
      section.note(
          fmt::format("The state transition graph is left out, since it has more than {} states. 'catchment "
                      "plot stg' draws up to {}, and --from or --set chooses a part.",
                      kMostReportStates, grouped(kMostDrawnNodes)));
    }
  }

  const AnalysisView& view_;
  const Analysis& analysis_;
  const ReportOptions& options_;
  const Run& run_;
  Report report_;
};

// Takes out what only the report asked for.
void drop_flips_and_refinement(Analysis& analysis) {
  analysis.options.flips = analysis.options.refine = false;
  analysis.refined.reset();
  for (Diagram::Edge& edge : analysis.commitment.edges) edge.flips.clear();
  if (!analysis.phenotypes) return;
  for (Diagram::Edge& edge : analysis.phenotypes->diagram.edges) edge.flips.clear();
}

}  // namespace

FullReport build_full_report(const Model& model, const AnalysisOptions& options, const PhenotypeNames& names,
                             const ReportOptions& contents, std::span<const std::string> with,
                             const Run& run) {
  const FateSections sections = choose_sections(model, with, !options.markers.empty());
  Analysis analysis = analyze(model, run,
                              {.cycle_free = options.cycle_free,
                               .flips = true,
                               .refine = sections.refine,
                               .markers = options.markers});
  const AnalysisView view(model, analysis, names);
  Report report = ReportBuilder(view, contents, run).build(sections);
  drop_flips_and_refinement(analysis);
  return {std::move(analysis), std::move(report)};
}

}  // namespace catchment
