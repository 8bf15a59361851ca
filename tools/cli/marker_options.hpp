#pragma once

#include "graph/basins/analysis.hpp"
#include "graph/control/screen.hpp"
#include "io/syntax/phenotype_names.hpp"
#include "tools/cli/invocation.hpp"

// What the commands that find phenotypes have in common.
namespace catchment::cli {

Option name_option();

/// The command's own options, followed by --markers and --name.
std::vector<Option> with_marker_options(std::vector<Option> options);

/// What --markers and --no-cycle-free ask for.
AnalysisOptions analysis_options(Invocation& call);

/// Warns of each --name whose pattern no phenotype has. That is no error, since one list of names may serve
/// many mutants, but it is also what markers in the wrong order look like.
void warn_of_unused_names(Invocation& call, const PhenotypeNames& names, const Analysis& analysis);
void warn_of_unused_names(Invocation& call, const PhenotypeNames& names, const Screen& screen);

}  // namespace catchment::cli
