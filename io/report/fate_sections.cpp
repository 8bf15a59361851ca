#include "io/report/fate_sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/base/errors.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/cycles/cycles.hpp"
#include "io/figures/fate_figures.hpp"
#include "io/figures/tables.hpp"
#include "io/syntax/cover_text.hpp"
#include "io/terminal/decision_text.hpp"
#include "io/terminal/intervention_text.hpp"
#include "io/terminal/probability_text.hpp"
#include "io/text/escaping.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

void note_cut(ReportSection& section, std::size_t shown, std::size_t total, std::string_view things,
              std::string_view command) {
  if (shown < total)
    section.note(fmt::format("The table has {} of the {} {}. 'catchment {}' gives more.", grouped(shown),
                             grouped(total), things, command));
}

class FateWriter {
 public:
  FateWriter(const AnalysisView& view, const ReportOptions& options, const Run& run)
      : view_(view),
        model_(view.model()),
        analysis_(view.analysis()),
        sets_(coarsest_sets(view)),
        options_(options),
        run_(run) {}

  void add_all(Report& report, const FateSections& chosen) const {
    add(report, "Decisions", "", true, &FateWriter::decisions);
    add(report, "Probabilities", "probabilities", chosen.probabilities, &FateWriter::probabilities);
    add(report, "Interventions", "intervene", chosen.intervene, &FateWriter::interventions);
    add(report, "Mutant screen", analysis_.phenotypes ? "screen" : "screen --markers A,B", chosen.screen,
        &FateWriter::mutants);
    add(report, "Refined sets", "refine", chosen.refine, &FateWriter::refined_sets);
    add(report, "Cycles", "cycles", chosen.cycles, &FateWriter::cycles);
  }

 private:
  void add(Report& report, const char* title, std::string_view option, bool chosen,
           void (FateWriter::*fill)(ReportSection&) const) const {
    ReportSection& section = report.sections.emplace_back(title);
    if (!chosen)
      return section.note(
          fmt::format("This section takes more work, and was left out. Add '--with {}' to get it.", option));
    try {
      (this->*fill)(section);
    } catch (const LimitError& error) {
      run_.poll();
      section.note(fmt::format("This section reached a limit: {}.", error.what()));
      report.warnings.push_back(
          fmt::format("the report's section '{}' reached a limit: {}", title, error.what()));
    }
  }

  const char* noun() const { return sets_ == Sets::Phenotype ? "phenotype" : "attractor"; }
  Cell flips_cell(const std::vector<Flip>& flips) const {
    return text_cell(listed(chief_flips(model_.network(), flips, 5)));
  }

  void decisions(ReportSection& section) const {
    const Diagram& diagram = view_.diagram(sets_);
    if (diagram.edges.empty())
      return section.paragraph(
          fmt::format("No transition decides anything: each state can reach only one {}.", noun()));
    section.paragraph(
        fmt::format("A decision is a transition after which some {} can no longer be reached. It starts in "
                    "the border of an edge. Each flip is given with its share of those transitions.",
                    noun()));
    const IndexList edges = widest_edges(diagram, options_.top);
    Table table = edge_table(view_, sets_, edges);
    table.header.emplace_back("chief flips");
    for (std::size_t i = 0; i < edges.size(); ++i)
      table.rows[i].cells.push_back(flips_cell(diagram.edges[edges[i]].flips));
    section.table("The edges, and the flips that carry them", table);
    note_cut(section, edges.size(), diagram.edges.size(), "edges", "decisions");

    const auto losing = losing_flips(
        diagram, sets_ == Sets::Phenotype ? view_.phenotypes().list.size() : analysis_.attractors.size());
    const std::size_t losable =
        std::ranges::count_if(losing, [](const auto& flips) { return !flips.empty(); });
    Table lost{{noun(), "lost by"}};
    for (const std::uint32_t i :
         largest_items(losing.size(), std::min(options_.top, losable),
                       [&](std::size_t at) { return total_transitions(losing[at]); })) {
      const Label label = view_.member(sets_, i);
      lost.rows.push_back({label.key, {label_cell(label), flips_cell(losing[i])}});
    }
    section.table(fmt::format("The flips that lose each {}", noun()), lost);
    note_cut(section, lost.rows.size(), losable, "that can be lost", "decisions");
    if (options_.expressions) borders(section, diagram);
  }

  void borders(ReportSection& section, const Diagram& diagram) const {
    constexpr std::size_t kEdges = 4;
    constexpr std::size_t kTerms = 100;
    const IndexList edges = widest_edges(diagram, kEdges);
    const auto descriptions =
        describe_borders(model_, run_, analysis_, sets_ == Sets::Phenotype, edges, kTerms);
    for (const std::uint32_t i : edges) {
      if (!descriptions[i].cover) continue;
      section.paragraph(
          fmt::format("The border from {} to {}:", view_.set(sets_, diagram.edges[i].from).text(),
                      view_.set(sets_, diagram.edges[i].to).text()));
      section.code(cover_text(*descriptions[i].cover, model_.network()));
    }
    section.note(
        fmt::format("Of the {} widest borders, those of up to {} terms are written out. 'catchment decisions "
                    "--expression' gives the others.",
                    kEdges, kTerms));
  }

  void probabilities(ReportSection& section) const {
    const Probabilities found =
        find_probabilities(model_, run_, {.markers = analysis_.options.markers, .most_exact_states = 0x1p18});
    section.paragraph(
        "The sets say what is possible. If the start is uniform, and each successor of a state equally "
        "likely, every end also has a probability.");
    section.figure(probability_pies(view_, found));
    const std::vector<Chance>& chances = chances_of(found, sets_);
    const IndexList rows = likeliest(chances, options_.top);
    section.table(fmt::format("The chance of each {}", noun()), probability_table(view_, found, sets_, rows));
    note_cut(section, rows.size(), chances.size(), "ends", "probabilities");
  }

  Cell switch_cell(std::uint32_t from, std::uint32_t to, bool strong) const {
    const Interventions found =
        find_interventions(model_, run_,
                           {analysis_.attractors[from].state, InterventionStart::SomeStateOfAttractor,
                            state_expression(analysis_.attractors[to].state), strong});
    std::vector<std::string> ways;
    for (const Intervention& way : found.smallest) {
      if (ways.size() < 3) ways.push_back(intervention_text(model_.network(), found, way));
    }
    if (found.smallest.size() > ways.size())
      ways.push_back(counted(found.smallest.size() - ways.size(), "other way"));
    return text_cell(joined_text(ways, "; or "));
  }

  void interventions(ReportSection& section) const {
    constexpr std::size_t kMostPairs = 24;
    Table table{{"from", "to", "to make it reachable", "to make it the only end"}};
    std::vector<IndexList> groups;
    for (const CombinationAttractors& copy : attractors_by_combination(analysis_))
      groups.push_back(copy.by_rank());
    std::ranges::sort(groups);
    std::size_t pairs = 0;
    for (const IndexList& group : groups) {
      pairs += group.size() * (group.size() - 1);
      for (const std::uint32_t from : group) {
        for (auto to = group.begin();
             to != group.end() && table.rows.size() < std::min(kMostPairs, options_.top); ++to) {
          if (from == *to) continue;
          table.rows.push_back({"",
                                {label_cell(view_.attractor(from)), label_cell(view_.attractor(*to)),
                                 switch_cell(from, *to, false), switch_cell(from, *to, true)}});
        }
      }
    }
    if (pairs == 0)
      return section.paragraph(
          "No two attractors have the same inputs, so only a change of input leads from one to another.");
    section.paragraph(
        "The fewest variables to flip, once and together, to leave one attractor for the weak or the strong "
        "basin of another. The inputs are left alone. In a cyclic attractor, the flips are made at the best "
        "moment.");
    section.table("From one attractor to another", table);
    note_cut(section, table.rows.size(), pairs, "pairs", "intervene");
  }

  void mutants(ReportSection& section) const {
    const std::vector<Variable>& markers = analysis_.options.markers;
    const Screen screen = rank_mutants(solve_mutants(model_, run_, list_mutants(model_), markers), markers);
    section.paragraph(
        "Each variable in turn is held at each of its values, as by a knock-out or a knock-in. All shares "
        "are exact.");
    section.figure(screen_figure(model_, screen, view_.names()));
  }

  void refined_sets(ReportSection& section) const {
    const Refinement& refined = analysis_.refined.value();
    const std::vector<Diagram::Set>& sets = refined.diagram.sets;
    section.paragraph(
        fmt::format("States of one commitment set can differ in which other commitment sets they can pass "
                    "through. Split by that, the {} become {}, with {}.",
                    counted(analysis_.commitment.sets.size(), "commitment set"), grouped(sets.size()),
                    counted(refined.diagram.edges.size(), "edge")));
    if (sets.size() == analysis_.commitment.sets.size()) return;
    std::vector<IndexList> next(sets.size());
    for (const Diagram::Edge& edge : refined.diagram.edges) next[edge.from].push_back(edge.to);
    Table table{{"set", "part of", "states", "share", "can reach", "has steps into"}};
    for (const std::uint32_t i :
         largest_items(sets.size(), options_.top, [&](std::size_t at) { return sets[at].size; })) {
      const Label whole = view_.set(Sets::Commitment, refined.commitment_set[i]);
      table.rows.push_back(
          {whole.key,
           {text_cell(index_name("R", i)), label_cell(whole), count_cell(sets[i].size),
            share_cell(sets[i].size, analysis_.states), text_cell(members_text("C", sets[i].members)),
            text_cell(members_text("R", next[i]))}});
    }
    section.table("The refined sets, and their quotient graph", table);
    note_cut(section, table.rows.size(), sets.size(), "refined sets", "analyze --refine");
  }

  void cycles(ReportSection& section) const {
    const CycleAnalysis found = find_cycles(model_, run_, std::min<std::size_t>(options_.top, 20));
    section.paragraph(
        fmt::format("A cycle is a strongly connected set of states in which the network can stay for ever, "
                    "but which it can also leave. The model has {}, with {} of the states.",
                    counted(found.cycle_count, "cycle"), view_.share_text(found.cycle_states)));
    if (found.cycles.empty()) return;
    Table table{{"states", "on", "oscillating", "reaches", "left by"}};
    for (const Cycle& cycle : found.cycles) {
      const NamedValues values = name_values(model_, cycle.state, cycle.varying);
      table.rows.push_back({"",
                            {count_cell(cycle.size), text_cell(listed(values.active, 12)),
                             text_cell(listed(values.oscillating, 12)),
                             text_cell(members_text("A", cycle.attractors)), flips_cell(cycle.exits)}});
    }
    section.table("The largest cycles", table);
    note_cut(section, found.cycles.size(), found.cycle_count.saturated(), "cycles", "cycles");
  }

  const AnalysisView& view_;
  const Model& model_;
  const Analysis& analysis_;
  Sets sets_;
  const ReportOptions& options_;
  const Run& run_;
};

}  // namespace

FateSections choose_sections(const Model& model, std::span<const std::string> with, bool has_markers) {
  const double bits = model.admissible_count().log2();
  const bool small = bits <= 14;
  FateSections chosen{bits <= 36, small, small && has_markers, small, small};
  const std::map<std::string, bool*> by_name{{"probabilities", &chosen.probabilities},
                                             {"intervene", &chosen.intervene},
                                             {"screen", &chosen.screen},
                                             {"refine", &chosen.refine},
                                             {"cycles", &chosen.cycles}};
  for (const std::string& wanted : with) {
    std::vector<std::string> names{"all"};
    for (const auto& [name, flag] : by_name) {
      *flag = *flag || wanted == name || wanted == "all";
      names.push_back(name);
    }
    if (std::ranges::find(names, wanted) == names.end())
      throw InputError(
          fmt::format("--with: '{}' is none of {}.{}", wanted, listed(names), did_you_mean(wanted, names)));
    if (wanted == "screen" && !has_markers)
      throw InputError(
          "--with screen: a screen compares phenotypes. Choose their variables with --markers A,B");
  }
  chosen.screen = chosen.screen && has_markers;
  return chosen;
}

void add_fate_sections(Report& report, const AnalysisView& view, const FateSections& chosen,
                       const ReportOptions& options, const Run& run) {
  FateWriter(view, options, run).add_all(report, chosen);
}

}  // namespace catchment
