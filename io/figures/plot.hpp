#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/figures/analysis_view.hpp"
#include "io/figures/plot_format.hpp"

// Every kind of figure in every file format, by name.
namespace catchment {

enum class PlotKind {
  Basins,
  StrongPie,
  CommitmentPie,
  PhenotypePie,
  Commitment,
  Phenotypes,
  Transitions,
  Network,
  Attractors,
  Markers
};

/// "basins, strong-pie, ...".
std::string plot_kind_names();
/// Throws InputError with the choices.
PlotKind parse_plot_kind(std::string_view name);

struct PlotRequest {
  PlotKind kind;
  PlotFormat format = PlotFormat::Svg;
  bool logarithmic = false;
  bool fold = false;
  /// Show this many of the largest attractors or sets. 0: as many as a picture can show, and all in a file.
  std::size_t top = 0;
  /// Colour the transition graph by this attractor's basins.
  std::optional<std::size_t> attractor;
};

/// The bytes of the file, from findings that are at hand.
std::string plot(const AnalysisView& view, const PlotRequest& request, const Run& run);

/// The same, after as much analysis as the figure needs. What cannot succeed, for a missing program or a
/// graph that is too large, is refused before that. `analysed` sees the analysis, if one is needed.
std::string plot(const Model& model, AnalysisOptions options, const PhenotypeNames& names,
                 const PlotRequest& request, const Run& run,
                 const std::function<void(const Analysis&)>& analysed = {});

}  // namespace catchment
