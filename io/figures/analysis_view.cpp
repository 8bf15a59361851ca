#include "io/figures/analysis_view.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/escaping.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostStripes = 4;

Paint striped_paint(Paint colours) {
  if (colours.size() == 1) return colours;
  Paint distinct;
  for (const Colour colour : colours) {
    if (std::ranges::find(distinct, colour) == distinct.end()) distinct.push_back(colour);
  }
  if (distinct.size() > kMostStripes) distinct = {kSlate};
  if (distinct.size() == 1) distinct.push_back(tint(distinct[0], 0.4));
  return distinct;
}

std::string held_values_text(const Model& model, const std::vector<Assignment>& assignments) {
  std::vector<Variable> variables;
  variables.reserve(assignments.size());
  for (const Assignment assignment : assignments) variables.push_back(assignment.variable);
  std::ranges::sort(variables);
  return listed(fixed_values(model, variables));
}

}  // namespace

AnalysisView::AnalysisView(const Model& model, const Analysis& analysis, PhenotypeNames names)
    : model_(model),
      analysis_(analysis),
      names_(std::move(names)),
      phenotype_of_(analysis.attractors.size()) {
  if (analysis.states.is_zero())
    throw InputError(mention("from") +
                     " holds in no state, so there is nothing to show. Widen it, or drop it");
  if (!analysis.phenotypes) return;
  phenotype_of_ = phenotype_of_attractors(*analysis.phenotypes);
  // A named phenotype keeps its colour even where others are missing, as in a mutant.
  const auto& named = names_.given();
  std::size_t next_colour = named.size();
  for (const Phenotypes::Phenotype& phenotype : analysis.phenotypes->list) {
    const auto name = named.find(phenotype.pattern);
    phenotype_colours_.push_back(
        category_colour(name == named.end() ? next_colour++ : std::distance(named.begin(), name)));
  }
}

const Phenotypes& AnalysisView::phenotypes() const {
  if (!analysis_.phenotypes)
    throw InputError("phenotypes need markers. Choose them with " + mention("markers", "A,B"));
  return *analysis_.phenotypes;
}

const Diagram& AnalysisView::diagram(Sets sets) const {
  return sets == Sets::Commitment ? analysis_.commitment : phenotypes().diagram;
}

Label AnalysisView::attractor(std::size_t index) const {
  const std::string name = index_name("A", index);
  if (!analysis_.phenotypes) return {name, "", {category_colour(index)}, name};
  const Label kind = phenotype(phenotype_of_[index]);
  return {name, kind.name, kind.paint, name};
}

Label AnalysisView::phenotype(std::size_t index) const {
  const std::string& pattern = phenotypes().list[index].pattern;
  const std::string name = names_.of(pattern);
  return {name, name == pattern ? "" : pattern, {phenotype_colours_[index]}, index_name("P", index)};
}

Label AnalysisView::set(Sets sets, std::size_t index) const {
  const IndexList& members = diagram(sets).sets[index].members;
  Paint colours;
  for (const std::uint32_t at : members) colours.push_back(member(sets, at).paint[0]);
  const Paint paint = striped_paint(std::move(colours));
  if (sets == Sets::Commitment) {
    const std::string name = index_name("C", index);
    const std::string detail = members.size() == 1 ? attractor(members[0]).text()
                                                   : members_text("A", members, members.size() == 4 ? 4 : 3);
    return {name, detail, paint, name, true};
  }
  const std::size_t shown = members.size() <= 5 ? members.size() : 4;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < shown; ++i) names.push_back(phenotype(members[i]).name);
  if (shown < members.size()) names.push_back(fmt::format("{} more", members.size() - shown));
  return {joined_text(names, " + "), "", paint, index_name("S", index)};
}

void AnalysisView::sort_by_phenotype(IndexList& attractors) const {
  std::ranges::stable_sort(attractors, {}, [&](std::uint32_t attractor) { return phenotype_of_[attractor]; });
}

std::string AnalysisView::inputs_of(std::size_t attractor) const {
  return listed(assignments_text(model_, model_.open_inputs(), analysis_.attractors[attractor].state));
}

Heading AnalysisView::heading(std::string title, std::string caption) const {
  std::string scope =
      fmt::format("{} under {}.", counted(analysis_.states, "state"), conditions_phrase(model_));
  if (analysis_.phenotypes) {
    scope += fmt::format(" Markers, in the order of a phenotype's pattern: {}.",
                         markers_text(model_.network(), phenotypes().markers));
  }
  return {std::move(title), std::move(caption), scope};
}

std::string AnalysisView::share_text(const Count& states) const { return percent(states, analysis_.states); }

std::string conditions_phrase(const Model& model) {
  const Conditions& conditions = model.conditions();
  std::string text = fmt::format("{} update", update_name(model.update()));
  if (!conditions.set.empty()) text += ", with the inputs " + held_values_text(model, conditions.set);
  if (conditions.other_inputs) {
    text += fmt::format(", with every {}input at {:d}", conditions.set.empty() ? "" : "other ",
                        *conditions.other_inputs);
  }
  if (!conditions.mutate.empty()) text += ", in the mutant " + held_values_text(model, conditions.mutate);
  if (conditions.from) text += ", as far as they are reachable from the chosen start";
  return text;
}

std::string inputs_heading(const Model& model, const State& state) {
  std::vector<std::string> values = assignments_text(model, model.open_inputs(), state);
  if (values.size() <= 2) return listed(values);
  std::erase_if(values, [](const std::string& value) { return value.ends_with("=0"); });
  if (values.empty()) return "All inputs off";
  for (std::string& value : values) {
    if (value.ends_with("=1") && model.network().find(value.substr(0, value.size() - 2)))
      value.resize(value.size() - 2);
  }
  return "On: " + listed(values);
}

}  // namespace catchment
