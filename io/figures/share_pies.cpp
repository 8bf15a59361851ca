#include <fmt/core.h>

#include <algorithm>

#include "io/figures/charts.hpp"
#include "io/figures/pie.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

// A pie that cannot show all its slices is clearer with few.
std::size_t slices_to_show(std::size_t total, std::size_t top) {
  return top > 0 ? top : total <= 40 ? total : 12;
}

PieSlice slice_of_states(const AnalysisView& view, Label label, const Count& size) {
  return {std::move(label), size.share_of(view.analysis().states), view.share_text(size),
          counted(size, "state")};
}

Label others_label(std::size_t count, std::string_view noun) {
  return {counted(count, fmt::format("other {}", noun)), "", {kGrey}};
}

}  // namespace

Figure strong_pie_figure(const AnalysisView& view, std::size_t top) {
  const std::vector<Attractor>& attractors = view.analysis().attractors;
  IndexList shown = largest_first(attractors.size(), slices_to_show(attractors.size(), top),
                                  [&](std::size_t i) { return attractors[i].strong; });
  view.sort_by_phenotype(shown);
  Count rest;
  for (const Attractor& attractor : attractors) rest += attractor.strong;
  const Count undecided = view.analysis().states - rest;
  std::vector<PieSlice> slices;
  for (const std::uint32_t i : shown) {
    slices.push_back(slice_of_states(view, view.attractor(i), attractors[i].strong));
    rest -= attractors[i].strong;
  }
  std::string caption = "Each slice holds the states from which only that attractor can be reached.";
  if (!rest.is_zero()) {
    slices.push_back(
        slice_of_states(view, others_label(attractors.size() - shown.size(), "strong basin"), rest));
  }
  if (!undecided.is_zero()) {
    slices.push_back(slice_of_states(view, {"in no strong basin", "", {kPale}}, undecided));
    caption += " From the states of the light slice, several can.";
  }
  return pie_figure(view.heading("Strong basins", caption), slices);
}

Figure set_pie_figure(const AnalysisView& view, Sets sets, std::size_t top) {
  const std::vector<Diagram::Set>& all = view.diagram(sets).sets;
  IndexList shown =
      largest_first(all.size(), slices_to_show(all.size(), top), [&](std::size_t i) { return all[i].size; });
  const auto mixed = std::stable_partition(shown.begin(), shown.end(),
                                           [&](std::uint32_t i) { return all[i].members.size() == 1; });
  std::string caption =
      fmt::format("Each slice holds the states that can reach exactly the {} named, and no other.",
                  sets == Sets::Commitment ? "attractors" : "phenotypes");
  if (mixed != shown.end()) caption += " Striped slices are still undecided between several.";
  if (sets == Sets::Commitment) {
    // The first sets are the strong basins, and have their attractors' indices.
    IndexList decided(shown.begin(), mixed);
    view.sort_by_phenotype(decided);
    std::ranges::copy(decided, shown.begin());
  }
  std::vector<PieSlice> slices;
  Count rest = view.analysis().states;
  for (const std::uint32_t i : shown) {
    slices.push_back(slice_of_states(view, view.set(sets, i), all[i].size));
    rest -= all[i].size;
  }
  if (!rest.is_zero())
    slices.push_back(slice_of_states(view, others_label(all.size() - shown.size(), "set"), rest));
  return pie_figure(view.heading(sets == Sets::Commitment ? "Commitment sets" : "Phenotype sets", caption),
                    slices);
}

}  // namespace catchment
