// A pie with a column of labels on each side. Labels that would overlap are spread about their mean, and the
// pie is turned until the lines to them cross it least.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "io/figures/canvas.hpp"
#include "io/figures/charts.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr double kPieRadius = 130;
constexpr double kElbowRadius = kPieRadius + 12;
constexpr double kLabelColumn = kPieRadius + 48;
constexpr double kPieLeading = 17;

// `turn` runs clockwise from 0 at the top to 1.
Point on_circle(double turn, double radius) {
  const double angle = 2 * std::numbers::pi * turn;
  return {radius * std::sin(angle), -radius * std::cos(angle)};
}

struct Callout {
  double turn;  // Of the middle of its slice.
  Point elbow;
  Point label;
};

void spread_callouts(std::vector<Callout*> column) {
  std::stable_sort(column.begin(), column.end(), [](auto* a, auto* b) { return a->elbow.y < b->elbow.y; });
  struct Stack {
    double sum;
    std::size_t count;
    double top() const { return sum / count - kPieLeading * count / 2; }
  };
  std::vector<Stack> stacks;
  for (const Callout* callout : column) {
    Stack stack{callout->elbow.y, 1};
    while (!stacks.empty() && stacks.back().top() + kPieLeading * stacks.back().count > stack.top()) {
      stack = {stack.sum + stacks.back().sum, stack.count + stacks.back().count};
      stacks.pop_back();
    }
    stacks.push_back(stack);
  }
  auto next = column.begin();
  for (const Stack& stack : stacks) {
    for (std::size_t i = 0; i < stack.count; ++i) (*next++)->label.y = stack.top() + kPieLeading * (i + 0.5);
  }
}

std::vector<Callout> place_callouts(const std::vector<PieSlice>& slices, double turn) {
  std::vector<Callout> callouts;
  for (const PieSlice& slice : slices) {
    const double middle = turn + slice.share / 2;
    const Point elbow = on_circle(middle, kElbowRadius);
    callouts.push_back({middle, elbow, {elbow.x < -1e-6 ? -kLabelColumn : kLabelColumn, 0}});
    turn += slice.share;
  }
  for (const bool left : {false, true}) {
    std::vector<Callout*> column;
    for (Callout& callout : callouts) {
      if ((callout.label.x < 0) == left) column.push_back(&callout);
    }
    spread_callouts(std::move(column));
  }
  return callouts;
}

// How far the lines to the labels dip towards the pie, in all.
double callout_dip(const std::vector<Callout>& callouts) {
  double dip = 0;
  for (const auto& [turn, elbow, label] : callouts) {
    const Point way{label.x - elbow.x, label.y - elbow.y};
    const double along =
        std::clamp(-(elbow.x * way.x + elbow.y * way.y) / (way.x * way.x + way.y * way.y), 0.0, 1.0);
    dip += std::max(0.0, kPieRadius + 8 - std::hypot(elbow.x + along * way.x, elbow.y + along * way.y));
  }
  return dip;
}

std::string wedge_path(double from, double to, double radius) {
  // Two arcs, since one cannot make a whole circle.
  return fmt::format("M{0}A{1},{1} 0 0 1 {2}A{1},{1} 0 0 1 {3}{4}Z", point_text(on_circle(from, radius)),
                     radius, point_text(on_circle((from + to) / 2, radius)),
                     point_text(on_circle(to, radius)), to - from < 1 ? "L0,0" : "");
}

void draw_wedge(Canvas& canvas, const PieSlice& slice, double middle) {
  const Paint& paint = slice.label.paint;
  const double from = middle - slice.share / 2;
  const double to = middle + slice.share / 2;
  const int rings = paint.size() == 1 ? 1 : 13;
  for (int ring = 0; ring < rings; ++ring) {
    canvas.path(wedge_path(from, to, kPieRadius * (rings - ring) / rings),
                {tint(paint[ring % paint.size()], rings == 1 ? 1 : 0.75)});
  }
  canvas.path(wedge_path(from, to, kPieRadius),
              {.stroke = kWhite, .stroke_width = slice.share > 0.01 ? 1.5 : 0.3});
}

}  // namespace

Figure pie_figure(Heading heading, const std::vector<PieSlice>& slices) {
  constexpr int kTurns = 24;
  std::vector<Callout> callouts = place_callouts(slices, 0);
  for (int step = 1; step < kTurns; ++step) {
    std::vector<Callout> turned = place_callouts(slices, 1.0 * step / kTurns);
    if (callout_dip(turned) < callout_dip(callouts) - 0.5) callouts = std::move(turned);
  }
  std::array<double, 2> amount_width{};
  for (std::size_t i = 0; i < slices.size(); ++i) {
    double& width = amount_width[callouts[i].label.x < 0 ? 0 : 1];
    width = std::max(width, text_width(slices[i].amount, 12, true));
  }
  Canvas pie;
  Point least{-kElbowRadius, -kElbowRadius};
  Point most{kElbowRadius, kElbowRadius};
  for (std::size_t i = 0; i < slices.size(); ++i) {
    const PieSlice& slice = slices[i];
    const auto& [turn, elbow, at] = callouts[i];
    const double side = at.x < 0 ? -1 : 1;
    const Anchor anchor = at.x < 0 ? Anchor::End : Anchor::Start;
    const double name_x = at.x + side * (amount_width[at.x < 0 ? 0 : 1] + 8);
    const double end_x = name_x + side * text_width(slice.label.text(), 12);
    pie.begin_item(slice.label.key, slice.label.text() + ": " + slice.tooltip);
    draw_wedge(pie, slice, turn);
    pie.path(fmt::format("M{}L{}L{}", point_text(on_circle(turn, kPieRadius + 1)), point_text(elbow),
                         point_text(at)),
             {.stroke = kGrey, .stroke_width = 0.8});
    pie.text({at.x + side * 5, at.y}, slice.amount, {.bold = true, .anchor = anchor});
    pie.text({name_x, at.y}, slice.label.text(), {.anchor = anchor});
    pie.end_item();
    least = {std::min(least.x, end_x), std::min(least.y, at.y - kPieLeading / 2)};
    most = {std::max(most.x, end_x), std::max(most.y, at.y + kPieLeading / 2)};
  }
  Canvas canvas;
  canvas.place({2 - least.x, 2 - least.y}, pie.finish({}, 0, 0));
  return canvas.finish(std::move(heading), most.x - least.x + 4, most.y - least.y + 4);
}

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
