#include "python/native/files.hpp"

#include "io/figures/plot.hpp"
#include "io/formats/write_model.hpp"
#include "io/report/report.hpp"

namespace catchment::python {

Bytes draw_plot(const Run& run, const Model& model, const std::optional<Answer>& found,
                const std::string& kind, const std::string& path, const Texts& markers, const Texts& names,
                bool cycle_free, const PlotStyle& style) {
  const PlotRequest request{
      parse_plot_kind(kind), plot_format_of(path), style.logarithmic, style.fold, style.top, style.attractor};
  const AnalysisOptions options = options_for(model, markers, names, cycle_free);
  const PhenotypeNames named(names, options.markers.size());
  if (found && found->analysis) return {plot(AnalysisView(model, *found->analysis, named), request, run)};
  return {plot(model, options, named, request, run)};
}

Bytes draw_own_figure(const Run& run, const Answer& found, const std::string& path) {
  return {found.figure(path, run)};
}

std::pair<std::string, Texts> make_report(const Run& run, const Model& model, const Texts& markers,
                                          const Texts& names, bool cycle_free, const std::string& title,
                                          const std::string& call, std::size_t top, bool expressions,
                                          const Texts& sections) {
  const AnalysisOptions options = options_for(model, markers, names, cycle_free);
  const PhenotypeNames named(names, options.markers.size());
  const Report report =
      build_full_report(model, options, named, {title, call, top, expressions}, sections, run).report;
  return {report_html(report), report.warnings};
}

std::pair<std::string, Texts> convert_model(const Model& model, const std::string& path) {
  WrittenModel written = write_model(model, output_format(path));
  return {std::move(written.text), std::move(written.notes)};
}

}  // namespace catchment::python
