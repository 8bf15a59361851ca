#pragma once

#include <array>

#include "graph/control/screen.hpp"
#include "io/shards/job.hpp"
#include "tools/cli/invocation.hpp"
#include "tools/cli/output_file.hpp"

// What the commands that can be cut into units share with `merge`.
namespace catchment::cli {

/// The options that a shard hands on to `merge`.
inline constexpr std::array kPrintOptions = {"--json",       "--name",      "--rows", "--all",
                                             "--expression", "--max-terms", "--list"};

/// `options`, followed by --shard and --checkpoint.
std::vector<Option> with_unit_options(std::vector<Option> options);

inline bool runs_in_units(const Invocation& call) { return call.has("--shard") || call.has("--checkpoint"); }

/// The records of all the job's units. Under --shard it prints the shard instead, and gives nothing.
std::optional<std::vector<std::string>> run_job(Invocation& call, const Job& job);

/// The last step of `analyze` and of `screen`.
void print_analysis_result(Invocation& call, const Model& model, const Analysis& analysis);
void print_screen_result(Invocation& call, const Model& model, const Screen& screen,
                         const FigureOutput& output);

}  // namespace catchment::cli
