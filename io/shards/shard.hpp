#pragma once

#include <map>
#include <ostream>

#include "io/shards/job.hpp"

namespace catchment {

/// One of `count` shares of a job's units. `index` starts at 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  /// From "K/N". Throws InputError.
  static Shard parse(std::string_view text);
  std::vector<std::size_t> units(const Job& job) const;
};

/// The options that choose how a result is printed, by name, with their values. They are no part of a job.
using PrintOptions = std::map<std::string, std::vector<std::string>, std::less<>>;

/// The shard's JSON. `records` are those of shard.units(job).
void write_shard(std::ostream& out, const Job& job, Shard shard, std::span<const std::string> records,
                 const PrintOptions& print);

struct MergedShards {
  std::unique_ptr<Job> job;
  std::vector<std::string> records;  ///< Of all its units.
  PrintOptions print;                ///< As the shard with index 1 has them.
};

/// Throws InputError if a file is damaged, or if a shard is missing, repeated or of another job.
MergedShards merge_shards(std::span<const std::string> paths, const Run& run);

}  // namespace catchment
