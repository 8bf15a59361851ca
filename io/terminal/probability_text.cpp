#include "io/terminal/probability_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "io/terminal/marker_text.hpp"

namespace catchment {

ProbabilityMethod parse_probability_method(std::string_view name) {
  if (name == "auto") return ProbabilityMethod::Auto;
  if (name == "exact") return ProbabilityMethod::Exact;
  if (name == "sampled") return ProbabilityMethod::Sampled;
  throw InputError(fmt::format("--method: '{}' is none of auto, exact and sampled", name));
}

std::string chance_text(const Chance& chance) {
  const double value = 100 * chance.probability;
  if (chance.error > kProbabilityBound) {
    const int digits = std::max(1, static_cast<int>(std::ceil(-std::log10(100 * chance.error) + 0.5)));
    const double unit = std::pow(10, -digits);
    return fmt::format("{:.{}f}% ± {:.{}f}", value, digits, std::ceil(100 * chance.error / unit) * unit,
                       digits);
  }
  if (value > 0 && value < 0.0001) return "<0.0001%";
  if (value >= 99.995 && chance.probability + kProbabilityBound < 1) return ">99.99%";
  return fmt::format("{:.4g}%", value);
}

std::string method_text(const Probabilities& found) {
  if (found.undecided.is_zero())
    return "exact. Each start state can reach only one attractor, so they were counted.";
  const std::string undecided =
      fmt::format("The {} of the start states that can reach several attractors were",
                  percent(found.undecided, found.starts));
  if (!found.sampled)
    return fmt::format("exact, to within 1e-9. {} solved numerically, and the others counted.", undecided);
  return fmt::format(
      "sampled, so these are estimates. {} sampled by {} (seed {}), and the others counted. After ± stands "
      "half of a 95% interval, in percentage points.",
      undecided, counted(found.options.walks, "walk"), found.options.seed);
}

IndexList likeliest(const std::vector<Chance>& chances, std::size_t most) {
  return largest_items(chances.size(), most, [&](std::size_t i) {
    return static_cast<std::uint64_t>(std::ldexp(chances[i].probability, 63));
  });
}

void print_probabilities(std::ostream& out, const Model& model, const Probabilities& found,
                         const PhenotypeNames& names, std::size_t rows) {
  const Analysis& analysis = *found.analysis;
  print_model_summary(out, model, analysis.states);
  if (analysis.phenotypes) print_markers(out, model, analysis.phenotypes->markers);
  out << fmt::format(
      "Start:    uniform over {}\n",
      found.options.init ? "the " + counted(found.starts, "state") + " of --init" : "all states");
  print_wrapped(out, "Method:   ", method_text(found));

  out << "\nThe chance of ending in each attractor, when each successor is equally likely\n";
  std::vector<std::vector<std::string>> table;
  for (const std::uint32_t i : likeliest(found.attractors, rows)) {
    const Attractor& attractor = analysis.attractors[i];
    const NamedValues values = name_values(model, attractor.state, attractor.varying);
    std::string text = "on: " + (values.active.empty() ? "none" : listed(values.active, 5));
    if (!attractor.steady()) text += "; oscillating: " + listed(values.oscillating, 3);
    table.push_back({index_name("A", i), chance_text(found.attractors[i]), text});
  }
  print_table(out, "lrl", table);
  print_cut_note(out, table.size(), found.attractors.size(), "less likely attractors");
  if (!analysis.phenotypes) return;

  out << "\nThe chance of each phenotype, beside the share of all states that can reach no other\n";
  table = {{"", "chance", "committed"}};
  for (const std::uint32_t i : likeliest(found.phenotypes, rows)) {
    const std::string& pattern = analysis.phenotypes->list[i].pattern;
    table.push_back({phenotype_text(names, pattern), chance_text(found.phenotypes[i]),
                     percent(analysis.phenotypes->diagram.sets[i].size, analysis.states)});
  }
  print_table(out, "lrr", table);
  print_cut_note(out, table.size() - 1, found.phenotypes.size(), "less likely phenotypes");
}

}  // namespace catchment
