#include <fmt/core.h>

#include <algorithm>

#include "io/figures/charts.hpp"
#include "io/figures/fate_figures.hpp"
#include "io/figures/pie.hpp"
#include "io/terminal/probability_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {

Figure probability_pies(const AnalysisView& view, const Probabilities& found) {
  constexpr std::size_t kMostSlices = 12;
  const Sets sets = coarsest_sets(view);
  const std::vector<Chance>& chances = chances_of(found, sets);
  std::vector<PieSlice> slices;
  double rest = 1;
  for (const std::uint32_t i : likeliest(chances, kMostSlices)) {
    if (chances[i].probability == 0) continue;
    slices.push_back({view.member(sets, i), chances[i].probability, chance_text(chances[i]),
                      fmt::format("{} ± {:.2g}", chances[i].probability, chances[i].error)});
    rest -= chances[i].probability;
  }
  const std::size_t possible =
      std::ranges::count_if(chances, [](const Chance& chance) { return chance.probability > 0; });
  if (possible > slices.size()) {
    rest = std::max(rest, 0.0);
    slices.push_back({{grouped(possible - slices.size()) + " less likely", "", {kGrey}},
                      rest,
                      fmt::format("about {:.1f}%", 100 * rest),
                      ""});
  }
  const std::string caption = fmt::format(
      "Left: the chance of each end, from a uniform start in {}, when each successor is equally likely. "
      "Right: what each state can reach; striped slices are undecided. Method: {}",
      found.options.init ? counted(found.starts, "chosen state") : "all states", method_text(found));
  return side_by_side(view.heading("What is likely, and what is possible", caption),
                      pie_figure({found.sampled ? "Estimated probabilities" : "Probabilities"}, slices),
                      set_pie_figure(view, sets, kMostSlices));
}

Table probability_table(const AnalysisView& view, const Probabilities& found, Sets sets,
                        const IndexList& rows) {
  Table table{{sets == Sets::Phenotype ? "phenotype" : "attractor", "probability", "error", "method",
               "share committed to it"}};
  for (const std::uint32_t i : rows) {
    const Chance& chance = chances_of(found, sets)[i];
    const Label label = view.member(sets, i);
    table.rows.push_back({label.key,
                          {label_cell(label), number_cell(chance_text(chance), chance.probability),
                           number_cell(fmt::format("{:.2g}", chance.error), chance.error),
                           text_cell(found.sampled ? "sampled" : "exact"),
                           share_cell(view.diagram(sets).sets[i].size, view.analysis().states)}});
  }
  return table;
}

std::string probabilities_file(const AnalysisView& view, const Probabilities& found, PlotFormat format,
                               const Run& run) {
  if (format != PlotFormat::Csv) return picture_file(probability_pies(view, found), format, run);
  const Sets sets = coarsest_sets(view);
  return table_csv(
      probability_table(view, found, sets, identity_substitution(chances_of(found, sets).size())));
}

}  // namespace catchment
