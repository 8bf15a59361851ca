#include "io/text/description_text.hpp"

#include <fmt/core.h>

#include "io/text/analysis_text.hpp"
#include "io/text/cover_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {

std::string state_in_words(const Model& model, const State& state) {
  return state_text(state) + ", " + subspace_in_words(model, {state, State(state.size())});
}

std::string subspace_in_words(const Model& model, const Subspace& space) {
  return values_text(name_values(model, space.state, space.varying), "free");
}

void print_descriptions_heading(std::ostream& out, const DescriptionOptions& options) {
  out << (options.expression ? "\nExpressions\n" : "\nStates\n");
}

void print_description(std::ostream& out, const Model& model, std::string_view label, const Count& size,
                       const SetDescription& description, const DescriptionOptions& options) {
  out << fmt::format("  {} ({})", label, counted(size, "state"));
  if (options.expression && description.cover) {
    out << ": " << cover_text(*description.cover, model.network());
  } else if (options.expression) {
    out << fmt::format(": no expression of at most {} was found; {} raises the limit",
                       counted(options.max_terms, "term"), mention("max_terms"));
  }
  out << '\n';
  for (const State& state : description.states) print_wrapped(out, "    ", state_in_words(model, state));
  if (options.list > 0 && size > description.states.size()) {
    out << fmt::format("    ... and {} more\n", grouped(size - description.states.size()));
  }
}

ChosenSets shown_sets(const Analysis& analysis, std::size_t rows) {
  return {shown_attractors(analysis, rows), largest_sets(analysis.commitment, rows),
          analysis.phenotypes ? largest_sets(analysis.phenotypes->diagram, rows) : IndexList(), true};
}

void print_descriptions(std::ostream& out, const Model& model, const Analysis& analysis,
                        const ChosenSets& selection, const AnalysisDescriptions& descriptions,
                        const DescriptionOptions& options) {
  if (!options.any()) return;
  print_descriptions_heading(out, options);
  const auto print = [&](const std::vector<SetDescription>& list, std::size_t i, const std::string& label,
                         const Count& size) {
    if (i < list.size()) print_description(out, model, label, size, list[i], {true, options.max_terms, 0});
  };
  for (const std::uint32_t i : selection.attractors) {
    const Attractor& attractor = analysis.attractors[i];
    const std::string name = index_name("A", i);
    print_description(out, model, name, attractor.size, descriptions.attractors[i], options);
    print(descriptions.weak, i, "weak basin of " + name, attractor.weak);
    print(descriptions.strong, i, "strong basin of " + name, attractor.strong);
    print(descriptions.cycle_free, i, "cycle-free basin of " + name, attractor.cycle_free);
  }
  for (const std::uint32_t i : selection.commitment_sets) {
    print(descriptions.commitment_sets, i, index_name("C", i), analysis.commitment.sets[i].size);
  }
  if (!analysis.phenotypes) return;
  for (const std::uint32_t i : selection.phenotype_sets) {
    print(descriptions.phenotype_sets, i, index_name("P", i), analysis.phenotypes->diagram.sets[i].size);
  }
}

}  // namespace catchment
