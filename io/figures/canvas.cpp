#include "io/figures/canvas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "io/text/escaping.hpp"

namespace catchment {
namespace {

// Helvetica's advances for ' ' to '~', in thousandths of the font size.
constexpr std::array<short, 95> kAdvances = {
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333,  278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667,  611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278,  556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500,  500, 334, 260, 334, 584};

}  // namespace

double text_width(std::string_view text, double size, bool bold) {
  double thousandths = 0;
  for (const unsigned char c : text) {
    if (c >= ' ' && c <= '~') {
      thousandths += kAdvances[c - ' '];
    } else if (std::countl_one(c) != 1) {
      thousandths += c < 0xe0 ? 750 : 1050;
    }
  }
  return thousandths / 1000 * size * (bold ? 1.11 : 1.03);
}

std::vector<std::string> wrapped_lines(std::string_view text, double size, double width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string word(text.substr(0, text.find(' ')));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (lines.empty() || text_width(lines.back() + ' ' + word, size) > width) {
      lines.push_back(word);
    } else {
      lines.back() += ' ' + word;
    }
  }
  return lines;
}

namespace {

std::string shape_attributes(const ShapeStyle& style) {
  std::string text = fmt::format("fill=\"{}\"", style.fill ? colour_text(*style.fill) : "none");
  if (style.stroke) {
    text += fmt::format(R"( stroke="{}" stroke-width="{}" stroke-linejoin="round")",
                        colour_text(*style.stroke), style.stroke_width);
  }
  return text;
}

double label_width(const Label& label) {
  return (label.paint.empty() ? 0 : kSwatchIndent) + text_width(label.text(), 12);
}

std::string svg_element(const Figure& figure, std::string_view attributes) {
  return fmt::format(
      "<svg {0} width=\"{1}\" height=\"{2}\" viewBox=\"0 0 {1} {2}\" role=\"img\" aria-label=\"{3}\" "
      "font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\">\n{4}</svg>\n",
      attributes, std::ceil(figure.width), std::ceil(figure.height), xml_text(figure.heading.title),
      figure.elements);
}

}  // namespace

std::string point_text(Point point) { return fmt::format("{:.1f},{:.1f}", point.x, point.y); }

void Canvas::box(Box box, const ShapeStyle& style, double corner) {
  figure_.elements += fmt::format(
      "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\"{} {}/>\n", box.x, box.y, box.width,
      box.height, corner > 0 ? fmt::format(" rx=\"{}\"", corner) : "", shape_attributes(style));
}

void Canvas::swatch(Box area, const Paint& paint) {
  // Each stripe runs to the right edge, under the next, so that no seam shows.
  for (std::size_t i = 0; i < paint.size(); ++i) {
    const double left = area.width * i / paint.size();
    box({area.x + left, area.y, area.width - left, area.height}, {paint[i]});
  }
}

void Canvas::path(std::string_view commands, const ShapeStyle& style) {
  figure_.elements += fmt::format("<path d=\"{}\" {}/>\n", commands, shape_attributes(style));
}

void Canvas::line(Point from, Point to, Colour colour) {
  path("M" + point_text(from) + "L" + point_text(to), {.stroke = colour});
}

void Canvas::text(Point at, std::string_view text, const TextStyle& style) {
  if (text.empty()) return;
  std::string more = style.bold ? " font-weight=\"bold\"" : "";
  if (style.anchor != Anchor::Start) {
    more += style.anchor == Anchor::End ? " text-anchor=\"end\"" : " text-anchor=\"middle\"";
  }
  if (style.degrees != 0) more += fmt::format(" transform=\"rotate({},{})\"", style.degrees, point_text(at));
  figure_.elements +=
      fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"{}\" fill=\"{}\"{}>{}</text>\n", at.x,
                  at.y + 0.35 * style.size, style.size, colour_text(style.colour), more, xml_text(text));
}

double Canvas::paragraph(Point top_left, std::string_view words, double width, const TextStyle& style) {
  const double leading = style.size * 1.4;
  double y = top_left.y;
  for (const std::string& row : wrapped_lines(words, style.size, width)) {
    text({top_left.x, y + leading / 2}, row, style);
    y += leading;
  }
  return y;
}

double Canvas::legend(Point top_left, const std::vector<Label>& labels, double width) {
  constexpr double kLeading = 20;
  double x = 0;
  double y = top_left.y;
  for (const Label& label : labels) {
    if (x == 0 || x + label_width(label) > width) {
      x = 0;
      y += kLeading;
    }
    begin_item(label.key, "");
    draw_label(*this, {top_left.x + x, y - kLeading / 2}, label);
    end_item();
    x += label_width(label) + 18;
  }
  return y;
}

void Canvas::place(Point top_left, const Figure& figure) {
  figure_.elements += fmt::format("<g transform=\"translate({:.0f},{:.0f})\">\n{}</g>\n", top_left.x,
                                  top_left.y, figure.elements);
  figure_.keys.insert(figure_.keys.end(), figure.keys.begin(), figure.keys.end());
}

void Canvas::begin_item(const std::string& keys, std::string_view tooltip) {
  figure_.elements += keys.empty() ? "<g>" : fmt::format("<g data-key=\"{}\">", xml_text(keys));
  if (!tooltip.empty()) figure_.elements += fmt::format("<title>{}</title>", xml_text(tooltip));
  // A click selects the first key.
  if (!keys.empty()) figure_.keys.push_back(keys.substr(0, keys.find(' ')));
}

Figure Canvas::finish(Heading heading, double width, double height) {
  figure_.heading = std::move(heading);
  figure_.width = width;
  figure_.height = height;
  return std::move(figure_);
}

double labels_width(const std::vector<Label>& labels) {
  double width = 0;
  for (const Label& label : labels) width = std::max(width, label_width(label));
  return width;
}

void draw_label(Canvas& canvas, Point at, const Label& label) {
  if (!label.paint.empty()) {
    const Box area{at.x + 0.5, at.y - 6, kSwatchIndent - 6, 12};
    canvas.swatch(area, label.paint);
    canvas.box(area, {.stroke = kSoftInk, .stroke_width = 0.4});
    at.x += kSwatchIndent;
  }
  canvas.text(at, label.text());
}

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
