#include "io/figures/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/figures/canvas.hpp"
#include "io/figures/text_width.hpp"
#include "io/text/escaping.hpp"

namespace catchment {
namespace {

std::string svg_element(const Figure& figure, std::string_view attributes) {
  return fmt::format(
      "<svg {0} width=\"{1}\" height=\"{2}\" viewBox=\"0 0 {1} {2}\" role=\"img\" aria-label=\"{3}\" "
      "font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\">\n{4}</svg>\n",
      attributes, std::ceil(figure.width), std::ceil(figure.height), xml_text(figure.heading.title),
      figure.elements);
}

}  // namespace

std::string figure_svg(const Figure& figure) {
  constexpr double kMargin = 24;
  const Heading& heading = figure.heading;
  const double width = std::max({figure.width, 520.0, text_width(heading.title, 17, true)});
  const double text_limit = std::min(width, 900.0);
  Canvas canvas;
  canvas.text({kMargin, kMargin + 8}, heading.title, {.size = 17, .bold = true});
  double y =
      canvas.paragraph({kMargin, kMargin + 26}, heading.caption, text_limit, {.colour = kSoftInk}) + 16;
  canvas.place({kMargin + (width - figure.width) / 2, y}, figure);
  y = canvas.paragraph({kMargin, y + figure.height + 14}, heading.scope, text_limit,
                       {.size = 11, .colour = kSoftInk});
  Figure page = canvas.finish(heading, width + 2 * kMargin, y + kMargin - 6);
  page.elements.insert(0, "<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n");
  return svg_element(page, "xmlns=\"http://www.w3.org/2000/svg\"");
}

std::string inline_svg(const Figure& figure) {
  // A page may shrink a figure to fit, but only as far as it can still be read.
  return svg_element(figure, fmt::format("style=\"min-width:{:.0f}px\"", figure.width * 0.6));
}

Figure side_by_side(Heading heading, const Figure& left, const Figure& right) {
  constexpr double kGap = 36;
  constexpr double kTitleHeight = 30;
  const double height = std::max(left.height, right.height);
  Canvas canvas;
  double x = 0;
  for (const Figure* figure : {&left, &right}) {
    const double width = std::max(figure->width, text_width(figure->heading.title, 14, true));
    canvas.text({x + width / 2, 9}, figure->heading.title,
                {.size = 14, .bold = true, .anchor = Anchor::Middle});
    canvas.place({x + (width - figure->width) / 2, kTitleHeight + (height - figure->height) / 2}, *figure);
    x += width + kGap;
  }
  return canvas.finish(std::move(heading), x - kGap, kTitleHeight + height);
}

}  // namespace catchment
