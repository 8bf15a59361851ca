#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/figures/figure.hpp"

namespace catchment {

/// How wide `text` is in Helvetica or Arial of that size, erring on the wide side.
double text_width(std::string_view text, double size, bool bold = false);

/// Breaks `text` at spaces into lines of at most `width`. A longer word has a line of its own.
std::vector<std::string> wrapped_lines(std::string_view text, double size, double width);

/// In pixels, with y growing downwards.
struct Point {
  double x = 0;
  double y = 0;
};
struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
};

enum class Anchor { Start, Middle, End };
struct TextStyle {
  double size = 12;
  bool bold = false;
  Colour colour = kInk;
  Anchor anchor = Anchor::Start;
  double degrees = 0;  ///< Clockwise.
};
struct ShapeStyle {
  std::optional<Colour> fill;
  std::optional<Colour> stroke;
  double stroke_width = 1;
};

/// "12.5,3.0", as in an SVG path.
std::string point_text(Point point);

/// Collects the SVG elements of a figure. All text is escaped here.
class Canvas {
 public:
  void box(Box box, const ShapeStyle& style, double corner = 0);
  /// Fills the box with one upright stripe for each colour.
  void swatch(Box area, const Paint& paint);
  void path(std::string_view commands, const ShapeStyle& style);
  void line(Point from, Point to, Colour colour);
  /// `at` is level with the middle of the letters.
  void text(Point at, std::string_view text, const TextStyle& style = {});
  /// Wraps `words` below `top_left`, and returns the y below it.
  double paragraph(Point top_left, std::string_view words, double width, const TextStyle& style = {});
  /// Sets the labels' swatches and texts in rows below `top_left`, and returns the y below them.
  double legend(Point top_left, const std::vector<Label>& labels, double width);
  void place(Point top_left, const Figure& figure);

  /// What is drawn until end_item() is one thing to point at and click. `keys` are separated by spaces.
  void begin_item(const std::string& keys, std::string_view tooltip);
  void end_item() { figure_.elements += "</g>\n"; }

  Figure finish(Heading heading, double width, double height);

 private:
  Figure figure_;
};

/// The width of the widest label, with its swatch.
double labels_width(const std::vector<Label>& labels);
/// From the left of a label's swatch to its text.
inline constexpr double kSwatchIndent = 22;
/// Draws a label's swatch and text, starting at `at`.
void draw_label(Canvas& canvas, Point at, const Label& label);

/// The SVG file, with the heading.
std::string figure_svg(const Figure& figure);
/// An <svg> element for a page, without the heading.
std::string inline_svg(const Figure& figure);

/// Two figures, each under its own title, as one.
Figure side_by_side(Heading heading, const Figure& left, const Figure& right);

}  // namespace catchment
