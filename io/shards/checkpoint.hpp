#pragma once

#include <filesystem>
#include <optional>

#include "io/shards/job.hpp"

namespace catchment {

/// A folder with one file for each finished unit. Files are named by their job, so several jobs, and several
/// processes of one job, may share a folder. `job` must outlive the checkpoint.
class Checkpoint {
 public:
  /// Makes the folder. Throws InputError if it cannot be written.
  Checkpoint(std::filesystem::path folder, const Job& job);

  /// The unit's record, or nothing if its file is missing, cut off, changed, or of another job.
  std::optional<std::string> load(std::size_t unit) const;
  void store(std::size_t unit, std::string_view record) const;

 private:
  std::filesystem::path file_of(std::size_t unit) const;
  std::string header(std::size_t unit, std::string_view record) const;

  std::filesystem::path folder_;
  const Job& job_;
};

/// The records of `units`, in that order. With a `folder`, those that it keeps are not solved again, and each
/// other is kept there as it finishes.
std::vector<std::string> solve_units(const Job& job, const Run& run, std::span<const std::size_t> units,
                                     const std::optional<std::string>& folder);

}  // namespace catchment
