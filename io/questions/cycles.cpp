#include <fmt/core.h>

#include "graph/basins/decisions.hpp"
#include "graph/cycles/cycles.hpp"
#include "io/questions/questions.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

std::string exit_words(const Network& network, const std::vector<Flip>& exits, std::size_t most) {
  std::vector<std::string> items;
  items.reserve(exits.size());
  for (const Flip& flip : ranked_flips(exits))
    items.push_back(fmt::format("{} ({})", flip_text(network, flip), grouped(flip.transitions)));
  return listed(items, most);
}

struct CyclesAnswer : Answer {
  using Answer::Answer;

  CycleAnalysis result;

  void write_fields(JsonWriter& json) const override {
    write_analysis(json, model.network(), result.analysis);
    json.field("components", result.components)
        .field("cycle_count", result.cycle_count)
        .field("cycle_states", result.cycle_states);
    json.key("cycles").begin_array();
    for (const Cycle& cycle : result.cycles) {
      json.begin_object()
          .field("pattern", cycle.pattern())
          .field("state", state_text(cycle.state))
          .field("size", cycle.size);
      json.field("attractors", cycle.attractors);
      write_flips(json, model.network(), cycle.exits);
      json.end_object();
    }
    json.end_array();
  }

  void print(std::ostream& out, std::size_t rows) const override {
    const Analysis& found = result.analysis;
    print_model_summary(out, model, found.states);
    out << '\n';
    print_wrapped(
        out, "",
        fmt::format("{}: {}, {} that can be left, and {} on no cycle",
                    counted(result.components, "strongly connected component"),
                    counted(found.attractors.size(), "attractor"), counted(result.cycle_count, "cycle"),
                    counted(result.components - result.cycle_count - found.attractors.size(), "state")));
    if (result.cycle_count.is_zero()) return;
    out << fmt::format("Cycles that can be left hold {} ({}).\n", counted(result.cycle_states, "state"),
                       percent(result.cycle_states, found.states));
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
      out << fmt::format("  ... and {}: {} lists more\n",
                         counted(result.cycle_count - result.cycles.size(), "more cycle"),
                         "a larger " + mention("top"));
    }
    print_named_attractors(out, model, found, named, rows);
  }

  Table table() const override {
    Table table{{"states", "on", "oscillating", "reaches", "left by"}};
    for (const Cycle& cycle : result.cycles) {
      const NamedValues values = name_values(model, cycle.state, cycle.varying);
      table.add({count_cell(cycle.size),
                 {listed(values.active, 12), listed(values.active)},
                 {listed(values.oscillating, 12), listed(values.oscillating)},
                 {members_text("A", cycle.attractors), members_text("A", cycle.attractors, SIZE_MAX)},
                 text_cell(listed(chief_flips(model.network(), cycle.exits, 5)))});
    }
    return table;
  }

  void fill_section(ReportSection& section, std::size_t /*rows*/) const override {
    section.paragraph(
        fmt::format("A cycle is a strongly connected set of states in which the network can stay for ever, "
                    "but which it can also leave. The model has {}, with {} of the states.",
                    counted(result.cycle_count, "cycle"), percent(result.cycle_states, states)));
    section.table("The largest cycles", table());
    section.note_cut(result.cycles.size(), result.cycle_count.saturated(), "cycles",
                     mention_question("cycles"));
  }
};

SharedAnswer answer_cycles(const Request& request, const Run& run) {
  auto answer = std::make_shared<CyclesAnswer>(request);
  answer->result = find_cycles(request.model, run, request.number("top", request.rows()));
  answer->states = answer->result.analysis.states;
  return answer;
}

}  // namespace

Question cycles_question() {
  return {"cycles",
          "Cycles that can be left: what they reach, and by which flips",
          {{Takes::Value, "top", "N", "Keep only the N largest cycles; all are still counted", false,
            mention("top") + " keeps only the largest cycles"}},
          answer_cycles};
}

}  // namespace catchment
