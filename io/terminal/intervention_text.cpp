#include "io/terminal/intervention_text.hpp"

#include <fmt/core.h>

#include "io/text/wording.hpp"

namespace catchment {
namespace {

std::string start_text(const Model& model, const Interventions& found) {
  std::string values = values_text(name_values(model, found.question.state - found.varying, found.varying));
  if (found.varying.none()) return values;
  const bool every = found.question.start == InterventionStart::EveryStateOfAttractor;
  return fmt::format("{} state of the attractor with {}", every ? "every" : "some", values);
}

}  // namespace

std::string intervention_text(const Network& network, const Interventions& found,
                              const Intervention& intervention) {
  std::vector<std::string> items;
  for (const Variable v : intervention.flips) {
    const bool unknown = found.varying[v] && found.question.start == InterventionStart::EveryStateOfAttractor;
    const char* const direction = intervention.from[v] ? " off" : " on";
    items.push_back(network.name(v) + (unknown ? " flipped" : direction));
  }
  return listed(items);
}

void print_interventions(std::ostream& out, const Model& model, const Count& states,
                         const Interventions& found, std::size_t rows) {
  print_model_summary(out, model, states);
  print_wrapped(out, "Start:    ", start_text(model, found));
  out << (found.question.strong
              ? "Goal:     the target's strong basin, where it stays reachable whatever happens\n\n"
              : "Goal:     the target's weak basin, from which it can be reached\n\n");
  if (found.smallest.empty()) {
    out << "No flips lead there. "
        << (found.question.genes.empty() ? "Inputs are flipped only if --genes names them.\n"
                                         : "Only the variables of --genes were flipped.\n");
    return;
  }
  if (found.distance() == 0) {
    out << "No flip is needed: the start already lies in that basin.\n";
    return;
  }
  out << fmt::format("{} at the least, in {}\n", counted(*found.distance(), "flip"),
                     counted(found.smallest.size(), "way"));
  const std::size_t shown = std::min(rows, found.smallest.size());
  for (const Intervention& intervention : std::span(found.smallest).first(shown)) {
    std::string text = intervention_text(model.network(), found, intervention);
    if (found.varying.any() && found.question.start == InterventionStart::SomeStateOfAttractor) {
      std::vector<Variable> oscillating;
      for_each_on(found.varying, [&](Variable v) { oscillating.push_back(v); });
      text += fmt::format(" (for example when {})",
                          listed(assignments_text(model, oscillating, intervention.from)));
    }
    print_wrapped(out, "  ", text);
  }
  print_cut_note(out, shown, found.smallest.size(), "ways");
}

}  // namespace catchment
