#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "io/figures/canvas.hpp"
#include "io/figures/drawing.hpp"
#include "io/figures/layout.hpp"
#include "io/text/escaping.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr double kGraphLeading = 14;
constexpr double kStripHeight = 7;
constexpr double kPanelPadding = 12;
constexpr double kPanelGap = 10;

double lines_width(const std::vector<std::string>& lines, bool first_is_name) {
  double width = 0;
  for (const std::string& line : lines) {
    const bool name = first_is_name && &line == lines.data();
    width = std::max(width, text_width(line, name ? 12 : 11, name));
  }
  return width;
}

bool has_strip(const Drawing::Node& node) { return !node.paint.empty() && !node.solid; }

Layout measure_panel(const Drawing::Panel& panel) {
  Layout layout{.sideways = panel.sideways};
  for (const Drawing::Node& node : panel.nodes) {
    layout.nodes.push_back({0, 0, std::max(36.0, lines_width(node.lines, true) + 14),
                            kGraphLeading * node.lines.size() + 9 + (has_strip(node) ? kStripHeight : 0)});
  }
  for (const Drawing::Edge& edge : panel.edges) {
    const double width = edge.lines.empty() ? 0 : lines_width(edge.lines, false) + 4;
    layout.edges.push_back({edge.from, edge.to, {0, 0, width, kGraphLeading * edge.lines.size() + 4}});
  }
  return layout;
}

void draw_node(Canvas& canvas, const Drawing::Node& node, Box box) {
  canvas.begin_item(node.keys, "");
  const Colour fill = node.paint.size() == 1 ? tint(node.paint[0], node.solid ? 1 : 0.2) : kWhite;
  canvas.box(box, {fill});
  if (has_strip(node)) canvas.swatch({box.x, box.y, box.width, kStripHeight}, node.paint);
  canvas.box(box, {.stroke = node.marked ? kInk : kSoftInk, .stroke_width = node.marked ? 2.5 : 0.8}, 1);
  double y = box.y + box.height - 4 - kGraphLeading * (node.lines.size() - 0.5);
  for (const std::string& line : node.lines) {
    const bool name = &line == node.lines.data();
    canvas.text({box.x + box.width / 2, y}, line,
                {.size = name ? 12.0 : 11.0, .bold = name, .colour = ink_on(fill), .anchor = Anchor::Middle});
    y += kGraphLeading;
  }
  canvas.end_item();
}

void draw_edge(Canvas& canvas, const Drawing::Edge& edge, const std::vector<Point>& curve) {
  const Point end = curve.back();
  const auto before = std::find_if(curve.rbegin(), curve.rend() - 1, [&](Point point) {
    return std::hypot(point.x - end.x, point.y - end.y) > 0.5;
  });
  const double angle = std::atan2(end.y - before->y, end.x - before->x);
  // A point of the head, `along` the edge from its end and `across` it.
  const auto at = [&](double along, double across) {
    return point_text({end.x + along * std::cos(angle) - across * std::sin(angle),
                       end.y + along * std::sin(angle) + across * std::cos(angle)});
  };
  std::string line = "M" + point_text(curve[0]) + "C";
  for (std::size_t i = 1; i < curve.size(); ++i) line += point_text(curve[i]) + " ";
  canvas.path(line + "L" + at(3, 0), {.stroke = edge.colour, .stroke_width = 1.1});
  std::vector<std::string> head;
  switch (edge.head) {
    case Drawing::Head::Arrow:
      head = {at(0, -3.3), at(kArrowLength, 0), at(0, 3.3)};
      break;
    case Drawing::Head::Bar:
      head = {at(3, -5), at(5.2, -5), at(5.2, 5), at(3, 5)};
      break;
    case Drawing::Head::Diamond:
      head = {at(-2, 0), at(3, -4), at(kArrowLength, 0), at(3, 4)};
      break;
  }
  canvas.path("M" + joined_text(head, "L") + "Z", {edge.colour});
}

Figure draw_graph(const Drawing::Panel& panel, const Layout& layout) {
  Canvas canvas;
  for (std::size_t i = 0; i < panel.edges.size(); ++i)
    draw_edge(canvas, panel.edges[i], layout.edges[i].curve);
  for (std::size_t i = 0; i < panel.edges.size(); ++i) {
    const Box box = layout.edges[i].label;
    if (box.width == 0) continue;
    canvas.box(box, {kWhite}, 3);
    double y = box.y + 2 + kGraphLeading / 2;
    for (const std::string& line : panel.edges[i].lines) {
      canvas.text({box.x + box.width / 2, y}, line,
                  {.size = 11, .colour = kSoftInk, .anchor = Anchor::Middle});
      y += kGraphLeading;
    }
  }
  for (std::size_t i = 0; i < panel.nodes.size(); ++i) draw_node(canvas, panel.nodes[i], layout.nodes[i]);
  return canvas.finish({}, layout.width, layout.height);
}

struct PanelPicture {
  Figure graph;
  std::vector<std::string> heading;
  double width;  // With the padding.

  double heading_height() const { return heading.empty() ? 0 : kGraphLeading * heading.size() + 12; }
  double height() const { return heading_height() + graph.height + 2 * kPanelPadding; }
};

PanelPicture picture_of(const Drawing::Panel& panel, const Layout& layout) {
  PanelPicture picture{draw_graph(panel, layout)};
  // A list of input combinations reads best with a line for each.
  const double limit = std::max(layout.width, panel.heading.size() > 2 ? 440.0 : 150.0);
  for (const std::string& text : panel.heading) {
    for (std::string& line : wrapped_lines(text, 11, limit)) picture.heading.push_back(std::move(line));
  }
  picture.width = std::max(layout.width, lines_width(picture.heading, false)) + 2 * kPanelPadding;
  return picture;
}

void draw_panel(Canvas& canvas, const PanelPicture& picture, Box frame, double heading_height) {
  if (!picture.heading.empty()) {
    canvas.box({frame.x, frame.y, frame.width, heading_height}, {kPale});
    canvas.box(frame, {.stroke = kRule}, 2);
  }
  for (std::size_t i = 0; i < picture.heading.size(); ++i) {
    canvas.text({frame.x + kPanelPadding, frame.y + 6 + kGraphLeading * (i + 0.5)}, picture.heading[i],
                {.size = 11});
  }
  canvas.place({frame.x + (frame.width - picture.graph.width) / 2,
                frame.y + (heading_height + frame.height - picture.graph.height) / 2},
               picture.graph);
}

// Sets the panels in rows that are stretched to one width, and returns the corner opposite the origin.
Point draw_panels(Canvas& canvas, const std::vector<PanelPicture>& pictures) {
  double widest = 0;
  double total = -kPanelGap;
  for (const PanelPicture& picture : pictures) {
    widest = std::max(widest, picture.width);
    total += picture.width + kPanelGap;
  }
  const double width = std::max(widest, std::min(total, 1060.0));
  double y = 1;
  for (auto first = pictures.begin(); first != pictures.end();) {
    auto last = first;
    double used = -kPanelGap;
    double heading_height = 0;
    double body_height = 0;
    for (; last != pictures.end() && used + kPanelGap + last->width <= width + 0.01; ++last) {
      used += kPanelGap + last->width;
      heading_height = std::max(heading_height, last->heading_height());
      body_height = std::max(body_height, last->height() - last->heading_height());
    }
    const double spare = (width - used) / static_cast<double>(last - first);
    for (double x = 1; first != last; ++first) {
      draw_panel(canvas, *first, {x, y, first->width + spare, heading_height + body_height}, heading_height);
      x += first->width + spare + kPanelGap;
    }
    y += heading_height + body_height + kPanelGap;
  }
  return {width + 2, y - kPanelGap + 1};
}

}  // namespace

Figure drawing_figure(const Drawing& drawing, const Run& run) {
  std::size_t nodes = 0;
  std::size_t edges = 0;
  for (const Drawing::Panel& panel : drawing.panels) {
    nodes += panel.nodes.size();
    edges += panel.edges.size();
  }
  if (nodes > kMostDrawnNodes || edges > kMostDrawnEdges) {
    throw LimitError(fmt::format(
        "the graph has {} and {}, but at most {} and {} can be drawn. Write it as .dot or .graphml",
        counted(nodes, "node"), counted(edges, "edge"), grouped(kMostDrawnNodes), grouped(kMostDrawnEdges)));
  }
  std::vector<Layout> layouts;
  for (const Drawing::Panel& panel : drawing.panels) layouts.push_back(measure_panel(panel));
  lay_out(layouts, run);
  std::vector<PanelPicture> pictures;
  for (std::size_t i = 0; i < layouts.size(); ++i)
    pictures.push_back(picture_of(drawing.panels[i], layouts[i]));

  Canvas panels;
  const Point corner = draw_panels(panels, pictures);
  const double width =
      drawing.legend.empty() ? corner.x : std::max({corner.x, 520.0, labels_width(drawing.legend)});
  Canvas canvas;
  canvas.place({(width - corner.x) / 2, 0}, panels.finish({}, 0, 0));
  const double height =
      drawing.legend.empty() ? corner.y : canvas.legend({0, corner.y + 8}, drawing.legend, width);
  return canvas.finish(drawing.heading, width, height);
}

}  // namespace catchment
