#pragma once

#include <span>

#include "io/shards/job.hpp"

namespace catchment {

/// `own`, followed by "shard" and "checkpoint".
std::vector<Parameter> with_job_parameters(std::vector<Parameter> own);

/// Solves the job's units as "shard" and "checkpoint" ask. The answer of one shard is a file for
/// merge_shards.
SharedAnswer solve_job(std::unique_ptr<const Job> job, const Request& request, const Run& run);

struct MergedShards {
  std::shared_ptr<const Job> job;
  Texts records;      ///< Of all its units.
  Arguments display;  ///< How the first shard was asked to show its result.
};

/// `parse` is given each job's description. Throws InputError if a file is damaged, or if a shard is missing,
/// repeated or of another job.
MergedShards merge_shards(std::span<const std::string> paths,
                          std::unique_ptr<Job> (*parse)(std::string_view description), const Run& run);

}  // namespace catchment
