#include "io/terminal/reach_text.hpp"

#include <fmt/core.h>

#include <set>

#include "io/terminal/analysis_text.hpp"
#include "io/terminal/decision_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

void print_named_attractors(std::ostream& out, const Model& model, const Analysis& analysis,
                            const std::set<std::uint32_t>& named, std::size_t rows) {
  if (named.empty()) return;
  out << fmt::format("\nAttractors named above ({} of {})\n", grouped(named.size()),
                     grouped(analysis.attractors.size()));
  const std::size_t width = index_name("A", *named.rbegin()).size();
  std::size_t shown = 0;
  for (auto index = named.begin(); index != named.end() && shown < rows; ++index, ++shown) {
    print_wrapped(out, fmt::format("  {:{}}  ", index_name("A", *index), width),
                  attractor_text(model, analysis.attractors[*index]));
  }
  print_cut_note(out, shown, named.size(), "attractors");
}

std::string exit_words(const Network& network, const std::vector<Flip>& exits, std::size_t most) {
  std::vector<std::string> items;
  items.reserve(exits.size());
  for (const Flip& flip : ranked_flips(exits))
    items.push_back(fmt::format("{} ({})", flip_text(network, flip), grouped(flip.transitions)));
  return listed(items, most);
}

}  // namespace

void print_cycles(std::ostream& out, const Model& model, const CycleAnalysis& result, std::size_t rows) {
  const Analysis& analysis = result.analysis;
  print_model_summary(out, model, analysis.states);
  out << '\n';
  print_wrapped(
      out, "",
      fmt::format("{}: {}, {} that can be left, and {} on no cycle",
                  counted(result.components, "strongly connected component"),
                  counted(analysis.attractors.size(), "attractor"), counted(result.cycle_count, "cycle"),
                  counted(result.components - result.cycle_count - analysis.attractors.size(), "state")));
  if (result.cycle_count.is_zero()) return;
  out << fmt::format("Cycles that can be left hold {} ({}).\n", counted(result.cycle_states, "state"),
                     percent(result.cycle_states, analysis.states));
  if (!result.cycles.empty())
    out << "\nCycles, largest first (in brackets: the transitions that leave with each flip)\n";
  std::set<std::uint32_t> named;
  const std::size_t width = std::to_string(result.cycles.size()).size();
  for (std::size_t i = 0; i < result.cycles.size(); ++i) {
    const Cycle& cycle = result.cycles[i];
    const std::string indent(width + 5, ' ');
    print_wrapped(
        out, fmt::format("  {:{}}.  ", i + 1, width),
        counted(cycle.size, "state") + "; " + values_text(name_values(model, cycle.state, cycle.varying)));
    print_wrapped(out, indent + "reaches ", members_text("A", cycle.attractors, rows));
    print_wrapped(out, indent + "left by ", exit_words(model.network(), cycle.exits, rows));
    named.insert(cycle.attractors.begin(), cycle.attractors.end());
  }
  if (result.cycle_count > result.cycles.size()) {
    out << fmt::format("  ... and {}: --top N lists the first N\n",
                       counted(result.cycle_count - result.cycles.size(), "more cycle"));
  }
  print_named_attractors(out, model, analysis, named, rows);
}

void print_labels(std::ostream& out, const Model& model, const Labelling& labelling, std::size_t rows) {
  print_model_summary(out, model, labelling.analysis.states);
  std::set<std::uint32_t> named;
  for (const auto& [state, attractors] : labelling.labels) {
    out << '\n';
    print_wrapped(out, "State ",
                  state_text(state) + "; " + values_text(name_values(model, state, State(model.size()))));
    print_wrapped(out, attractors.size() == 1 ? "  is committed to " : "  is undecided, and can reach ",
                  members_text("A", attractors, rows));
    named.insert(attractors.begin(), attractors.end());
  }
  print_named_attractors(out, model, labelling.analysis, named, rows);
}

}  // namespace catchment
