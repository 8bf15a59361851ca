#pragma once

#include <ostream>
#include <span>
#include <string>

#include "graph/basins/target_basins.hpp"
#include "graph/checking/model_check.hpp"
#include "graph/trap_spaces/trap_solver.hpp"

// The results of check, basins and trap-spaces, without the model's summary. Lists are cut after `rows`
// items.
namespace catchment {

void print_check(std::ostream& out, const Model& model, const CheckResult& result,
                 const CheckOptions& options, std::size_t rows);

/// `label(i)` says what target i is.
void print_target_basins(std::ostream& out, const Model& model, const Basins& basins,
                         const std::function<std::string(std::size_t)>& label, std::size_t rows);

void print_trap_spaces(std::ostream& out, const Model& model, std::span<const Subspace> spaces,
                       std::size_t rows);

}  // namespace catchment
