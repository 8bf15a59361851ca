#include "io/shards/checkpoint.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "engine/base/errors.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/wording.hpp"

namespace catchment {

Checkpoint::Checkpoint(std::filesystem::path folder, const Job& job) : folder_(std::move(folder)), job_(job) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (!error && access(folder_.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw InputError(fmt::format("{}: cannot use '{}' as a folder: {}. Name one that you can write to",
                                 mention("checkpoint"), folder_.string(), error.message()));
  }
}

std::filesystem::path Checkpoint::file_of(std::size_t unit) const {
  return folder_ / fmt::format("{}-{}.unit", job_.id(), unit);
}

std::string Checkpoint::header(std::size_t unit, std::string_view record) const {
  return fmt::format("catchment checkpoint format {} job {} unit {} seal {}", kRecordFormat, job_.id(), unit,
                     job_.seal(unit, record));
}

std::optional<std::string> Checkpoint::load(std::size_t unit) const {
  std::ifstream file(file_of(unit), std::ios::binary);
  std::string first_line;
  if (!std::getline(file, first_line)) return std::nullopt;
  std::ostringstream rest;
  rest << file.rdbuf();
  std::string record = std::move(rest).str();
  if (first_line != header(unit, record)) return std::nullopt;
  return record;
}

void Checkpoint::store(std::size_t unit, std::string_view record) const {
  write_file(file_of(unit), fmt::format("{}\n{}", header(unit, record), record));
}

std::vector<std::string> solve_units(const Job& job, const Run& run, std::span<const std::size_t> units,
                                     const std::optional<std::string>& folder) {
  std::optional<Checkpoint> checkpoint;
  if (folder) checkpoint.emplace(*folder, job);
  Reservation reservation(run, "the results of the finished units");
  std::vector<std::string> record_of(job.units());
  const auto hold = [&](std::size_t unit, std::string record) {
    reservation.grow(record.size());
    record_of.at(unit) = std::move(record);
  };
  std::vector<std::size_t> missing;
  for (const std::size_t unit : units) {
    run.poll();
    if (auto kept = checkpoint ? checkpoint->load(unit) : std::nullopt) {
      hold(unit, std::move(*kept));
    } else {
      missing.push_back(unit);
    }
  }
  if (missing.size() < units.size()) {
    run.warn(fmt::format("resuming: the checkpoint has {} of {} {}", grouped(units.size() - missing.size()),
                         grouped(units.size()), job.unit_name()));
  }
  job.solve(run, missing, [&](std::size_t unit, std::string record, bool lasting) {
    if (checkpoint && lasting) checkpoint->store(unit, record);
    hold(unit, std::move(record));
  });
  std::vector<std::string> records;
  records.reserve(units.size());
  for (const std::size_t unit : units) records.push_back(std::move(record_of[unit]));
  return records;
}

}  // namespace catchment
