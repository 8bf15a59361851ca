#include "io/shards/job.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/shards/stored_values.hpp"
#include "io/units/analysis_job.hpp"
#include "io/units/screen_job.hpp"

namespace catchment {

Job::Job(Model model, std::string_view kind, std::string_view options) : model_(std::move(model)) {
  RecordWriter record;
  store_model(record.number(kRecordFormat).text(kind), model_);
  description_ = record.take().append(options);
  id_ = checksum(description_);
}

std::unique_ptr<Job> Job::parse(std::string_view description) {
  RecordReader record(description);
  if (record.index(UINT32_MAX) != kRecordFormat)
    throw InputError("the job comes from a later version of Catchment; install that version here too");
  const std::string kind = record.text();
  Model model = load_model(record);
  if (kind != AnalysisJob::kKind && kind != ScreenJob::kKind)
    throw InputError("this version of Catchment does not know the job's kind; install a later one");
  const auto parse_options = kind == AnalysisJob::kKind ? AnalysisJob::parse : ScreenJob::parse;
  std::unique_ptr<Job> job = parse_options(std::move(model), record);
  // Its seals must hold even if this version would simplify the rules further.
  job->description_ = description;
  job->id_ = checksum(description);
  return job;
}

std::string Job::seal(std::size_t unit, std::string_view record) const {
  return checksum(fmt::format("{} {} {}", id_, unit, checksum(record)));
}

}  // namespace catchment
