#include "io/figures/plot_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "io/figures/canvas.hpp"
#include "io/figures/programs.hpp"
#include "io/text/wording.hpp"

namespace catchment {

PlotFormat plot_format_of(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  // In the order of PlotFormat.
  const std::vector<std::string> known = {".svg", ".pdf", ".png", ".dot", ".graphml", ".csv"};
  const auto found = std::ranges::find(known, extension == ".gv" ? ".dot" : extension);
  if (found != known.end()) return static_cast<PlotFormat>(found - known.begin());
  throw InputError(fmt::format("{}: the file's extension must tell its format. Use one of {}", file.string(),
                               listed(known)));
}

std::string picture_file(const Picture& picture, PlotFormat format, const Run& run) {
  if (const auto* drawing = std::get_if<Drawing>(&picture)) {
    if (is_picture(format)) return picture_file(drawing_figure(*drawing, run), format, run);
    return format == PlotFormat::Dot ? drawing_dot(*drawing) : drawing_graphml(*drawing);
  }
  if (!is_picture(format)) throw InputError(std::string(kNotAGraph));
  const auto& figure = std::get<Figure>(picture);
  std::string svg = figure_svg(figure);
  if (format == PlotFormat::Svg) return svg;
  if (format == PlotFormat::Pdf) return run_svg_converter({"--format=pdf"}, svg, run);
  // About 300 pixels to the inch, as far as the image stays of a size that viewers open.
  const double zoom = std::min(3.0, 8000 / std::max({figure.width, figure.height, 1.0}));
  return run_svg_converter({"--format=png", fmt::format("--zoom={:.3f}", zoom)}, svg, run);
}

}  // namespace catchment
