#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/figures/analysis_view.hpp"
#include "io/figures/canvas.hpp"
#include "io/figures/charts.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostBars = 40;
constexpr double kAxisLength = 460;
constexpr double kBarLeading = 21;

// From the innermost.
std::vector<BasinKind> basin_kinds(const Analysis& analysis) {
  std::vector<BasinKind> kinds = {kCycleFreeBasin, kStrongBasin, kWeakBasin};
  if (!analysis.options.cycle_free) kinds.erase(kinds.begin());
  return kinds;
}

struct BarAxis {
  std::string title;
  std::function<double(const Count&)> position;  // From 0 to 1.
  std::vector<std::pair<double, std::string>> ticks;
};

BarAxis linear_axis(const Count& largest, const Count& states) {
  const double most = std::max(100 * largest.share_of(states), 1e-300);
  double step = std::pow(10, std::floor(std::log10(most / 5)));
  for (const double factor : {2.0, 2.5, 2.0}) {
    if (most / step > 7) step *= factor;
  }
  const int steps = static_cast<int>(std::ceil(most / step - 1e-9));
  BarAxis axis{"Share of all states",
               [=](const Count& size) { return 100 * size.share_of(states) / (steps * step); }};
  for (int i = 0; i <= steps; ++i) axis.ticks.emplace_back(1.0 * i / steps, fmt::format("{:g}%", i * step));
  return axis;
}

std::string power_of_ten_text(int exponent) {
  if (exponent < 4) return grouped(static_cast<std::uint64_t>(std::lround(std::pow(10, exponent))));
  const std::vector<std::string> raised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char digit : std::to_string(exponent)) text += raised[digit - '0'];
  return text;
}

BarAxis logarithmic_axis(const Count& largest) {
  const auto digits = [](const Count& size) { return size.log2() * std::log10(2.0); };
  const int needed = std::max(1, static_cast<int>(std::ceil(digits(largest))));
  const int step = (needed + 9) / 10;
  const int last = (needed + step - 1) / step * step;
  // The axis starts below 1, so that a basin of one state has a bar.
  const auto at = [=](double exponent) { return (exponent + 0.3 * step) / (last + 0.3 * step); };
  BarAxis axis{"Number of states (logarithmic)", [=](const Count& size) { return at(digits(size)); }};
  for (int exponent = 0; exponent <= last; exponent += step)
    axis.ticks.emplace_back(at(exponent), power_of_ten_text(exponent));
  return axis;
}

std::string basins_caption(std::size_t shown, std::size_t total) {
  std::string caption =
      "How many states lead to each attractor. All of an attractor's bars start at the left, since each "
      "basin lies within the next.";
  if (shown < total) {
    caption += fmt::format(" Shown are the {} of {} with the largest weak basins.", shown,
                           counted(total, "attractor"));
  }
  return caption;
}

}  // namespace

Figure basins_figure(const AnalysisView& view, bool logarithmic, std::size_t top) {
  const Analysis& analysis = view.analysis();
  const std::vector<BasinKind> kinds = basin_kinds(analysis);
  IndexList shown = largest_first(analysis.attractors.size(), top > 0 ? top : kMostBars,
                                  [&](std::size_t i) { return analysis.attractors[i].weak; });
  view.sort_by_phenotype(shown);
  const auto amount = [&](const Count& size) { return logarithmic ? grouped(size) : view.share_text(size); };
  Count largest = 1;
  double left = 0;
  double column = text_width("cycle-free", 11, true);
  for (const std::uint32_t i : shown) {
    largest = std::max(largest, analysis.attractors[i].weak);
    left = std::max(left, text_width(view.attractor(i).text(), 12));
    for (const BasinKind& kind : kinds)
      column = std::max(column, text_width(amount(analysis.attractors[i].*kind.size), 11));
  }
  const double kind_x = std::ceil(left) + 8;
  left = kind_x + 44;
  const auto column_x = [&](std::size_t kind) { return left + kAxisLength + 8 + (column + 10) * (kind + 1); };
  const double width = column_x(kinds.size() - 1) + 2;
  const double bottom = kBarLeading * (shown.size() + 1) + 3;

  Canvas canvas;
  const BarAxis axis = logarithmic ? logarithmic_axis(largest) : linear_axis(largest, analysis.states);
  for (const auto& [at, text] : axis.ticks) {
    const double x = left + kAxisLength * at;
    canvas.line({x, kBarLeading - 2}, {x, bottom}, kRule);
    canvas.text({x, bottom + 10}, text, {.size = 11, .colour = kSoftInk, .anchor = Anchor::Middle});
  }
  canvas.text({left + kAxisLength / 2, bottom + 28}, axis.title, {.anchor = Anchor::Middle});
  std::vector<Label> legend;
  for (std::size_t k = 0; k < kinds.size(); ++k) {
    canvas.text({column_x(k), kBarLeading / 2}, kinds[k].name,
                {.size = 11, .bold = true, .anchor = Anchor::End});
    legend.push_back(kinds[k].label(kSlate));
  }
  double y = kBarLeading * 1.5;
  for (const std::uint32_t i : shown) {
    const Attractor& attractor = analysis.attractors[i];
    const Label label = view.attractor(i);
    std::vector<std::string> sizes;
    sizes.reserve(kinds.size());
    for (const BasinKind& kind : kinds)
      sizes.push_back(fmt::format("{} {}", kind.name, grouped(attractor.*kind.size)));
    canvas.begin_item(label.key, label.text() + ": " + listed(sizes));
    canvas.text({0, y}, label.text());
    canvas.text({kind_x, y}, attractor.steady() ? "steady" : "cyclic", {.size = 11, .colour = kSoftInk});
    const auto bar = [&](const Count& size) {
      return Box{left, y - 7, kAxisLength * axis.position(size), 14};
    };
    for (std::size_t k = kinds.size(); k-- > 0;) {
      const Count& size = attractor.*kinds[k].size;
      canvas.box(bar(size), {tint(label.paint[0], kinds[k].strength)});
      canvas.text({column_x(k), y}, amount(size), {.size = 11, .anchor = Anchor::End});
    }
    canvas.box(bar(attractor.weak), {.stroke = label.paint[0], .stroke_width = 0.8});
    canvas.end_item();
    y += kBarLeading;
  }
  const double height = canvas.legend({0, bottom + 44}, legend, width);
  return canvas.finish(
      view.heading("Basins of attraction", basins_caption(shown.size(), analysis.attractors.size())), width,
      height);
}

}  // namespace catchment
